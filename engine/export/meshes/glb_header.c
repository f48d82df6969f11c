/* Writes the part of a GLB file that comes before its buffer. The JSON there has one primitive for each material and
 * one buffer view for each attribute. */
#include <assert.h>
#include <string.h>

#include "engine/objects/paint.h"

#include "engine/core/emit.h"
#include "engine/export/meshes/glb.h"

enum {
    HEADER_SIZE = 12,
    CHUNK_HEADER_SIZE = 8,
    GLTF_ARRAY_BUFFER = 34962,
    GLTF_ELEMENT_ARRAY_BUFFER = 34963,
};

static const char scene[] = "\"asset\":{\"version\":\"2.0\",\"generator\":\"Worldwell\"},"
                            "\"scene\":0,\"scenes\":[{\"nodes\":[0]}],\"nodes\":[{\"name\":\"world\",\"mesh\":0}]";

static const char extensions[] = "[\"EXT_meshopt_compression\",\"KHR_mesh_quantization\"]";

static size_t count_items(const Mesh *mesh, GlbViewName name)
{
    return name == GLB_INDICES ? 3 * mesh->triangle_count : mesh->vertex_count;
}

/* Returns a view's offset in bytes: in the file's buffer or, if `unpacked`, in the buffer that a reader decompresses
 * into. */
static size_t view_offset(const Mesh *mesh, const GlbView *views, GlbViewName name, bool unpacked)
{
    size_t offset = 0;

    for (GlbViewName before = 0; before < name; before++) {
        const GlbView *view = &views[before];
        offset += view->packed && !unpacked ? view->packed_size : view->item_size * count_items(mesh, before);
        offset += -offset % GLB_ALIGNMENT;
    }
    return offset;
}

static size_t buffer_size(const Mesh *mesh, const GlbView *views, bool unpacked)
{
    return view_offset(mesh, views, glb_count_views(mesh), unpacked);
}

/* glTF requires the exact minimum and maximum of the positions, with Y up. */
static Box gltf_bounds(const Mesh *mesh, const MeshPart *part)
{
    Box own = mesh_part_bounds(mesh, part);

    return box_around(vec_widen(gltf_from_world(vec_narrow(own.min))), vec_widen(gltf_from_world(vec_narrow(own.max))),
                      0);
}

static void emit_meshes(Emitter *json, const Mesh *mesh, const GlbView *views)
{
    emit_array(json, "meshes");
    emit_object(json, NULL);
    emit_array(json, "primitives");
    for (int64_t i = 0, accessor = 0; i < (int64_t)mesh->part_count; i++, accessor += glb_count_views(mesh)) {
        emit_object(json, NULL);
        emit_object(json, "attributes");
        for (GlbViewName view = 0; view < glb_count_views(mesh); view++)
            if (views[view].attribute)
                emit_integer(json, views[view].attribute, accessor + view);
        emit_object_end(json);
        emit_integer(json, "indices", accessor + GLB_INDICES);
        emit_integer(json, "material", i);
        emit_integer(json, "mode", GLTF_TRIANGLES);
        if (mesh->parts[i].objects)
            emit_raw(json, "extras", "{\"objects\":true}");
        emit_object_end(json);
    }
    emit_array_end(json);
    emit_object_end(json);
    emit_array_end(json);
}

/* The materials are one-sided, so that a viewer outside a tunnel sees in through the near wall. */
static void emit_materials(Emitter *json, const Mesh *mesh)
{
    emit_array(json, "materials");
    for (const MeshPart *part = mesh->parts; part < mesh->parts + mesh->part_count; part++) {
        emit_object(json, NULL);
        emit_string(json, "name", part->material.name);
        emit_object(json, "pbrMetallicRoughness");
        emit_array(json, "baseColorFactor");
        for (int i = 0; i < 4; i++)
            emit_decimal(json, NULL, i < 3 ? linear_of_srgb(part->material.colour[i]) : 1, 4);
        emit_array_end(json);
        emit_integer(json, "metallicFactor", 0);
        emit_decimal(json, "roughnessFactor", material_roughness(&part->material), 2);
        emit_object_end(json);
        if (strcmp(part->material.name, paints[PAINT_LAMP].name) == 0)
            emit_raw(json, "emissiveFactor", "[1,0.9,0.67]");
        emit_object_end(json);
    }
    emit_array_end(json);
}

static void emit_exact_point(Emitter *json, const char *key, Vec3 point)
{
    emit_array(json, key);
    emit_exact(json, NULL, point.x);
    emit_exact(json, NULL, point.y);
    emit_exact(json, NULL, point.z);
    emit_array_end(json);
}

static void emit_accessor(Emitter *json, const Mesh *mesh, const MeshPart *part, const GlbView *view, GlbViewName name)
{
    size_t first = name == GLB_INDICES ? 3 * (size_t)part->first_triangle : part->first_vertex;

    emit_object(json, NULL);
    emit_integer(json, "bufferView", name);
    emit_integer(json, "byteOffset", (int64_t)(view->item_size * first));
    emit_integer(json, "componentType", view->component);
    emit_string(json, "type", view->type);
    emit_integer(json, "count", name == GLB_INDICES ? 3 * (int64_t)part->triangle_count : part->vertex_count);
    if (view->component == GLTF_BYTE || view->component == GLTF_UNSIGNED_BYTE)
        emit_boolean(json, "normalized", true);
    if (name == GLB_POSITIONS) {
        Box bounds = gltf_bounds(mesh, part);
        emit_exact_point(json, "min", bounds.min);
        emit_exact_point(json, "max", bounds.max);
    }
    emit_object_end(json);
}

static void emit_packing(Emitter *json, const Mesh *mesh, const GlbView *views, GlbViewName name)
{
    emit_object(json, "extensions");
    emit_object(json, "EXT_meshopt_compression");
    emit_integer(json, "buffer", 0);
    emit_integer(json, "byteOffset", (int64_t)view_offset(mesh, views, name, false));
    emit_integer(json, "byteLength", (int64_t)views[name].packed_size);
    emit_integer(json, "byteStride", (int64_t)views[name].item_size);
    emit_integer(json, "count", (int64_t)count_items(mesh, name));
    emit_string(json, "mode", name == GLB_INDICES ? "TRIANGLES" : "ATTRIBUTES");
    if (views[name].filter)
        emit_string(json, "filter", views[name].filter);
    emit_object_end(json);
    emit_object_end(json);
}

static void emit_view(Emitter *json, const Mesh *mesh, const GlbView *views, GlbViewName name)
{
    emit_object(json, NULL);
    emit_integer(json, "buffer", views[name].packed ? 1 : 0);
    emit_integer(json, "byteOffset", (int64_t)view_offset(mesh, views, name, true));
    emit_integer(json, "byteLength", (int64_t)(views[name].item_size * count_items(mesh, name)));
    if (name != GLB_INDICES)
        emit_integer(json, "byteStride", (int64_t)views[name].item_size);
    emit_integer(json, "target", name == GLB_INDICES ? GLTF_ELEMENT_ARRAY_BUFFER : GLTF_ARRAY_BUFFER);
    if (views[name].packed)
        emit_packing(json, mesh, views, name);
    emit_object_end(json);
}

static void emit_buffers(Emitter *json, const Mesh *mesh, const GlbView *views)
{
    emit_array(json, "accessors");
    for (size_t i = 0; i < mesh->part_count; i++)
        for (GlbViewName name = 0; name < glb_count_views(mesh); name++)
            emit_accessor(json, mesh, &mesh->parts[i], &views[name], name);
    emit_array_end(json);

    emit_array(json, "bufferViews");
    for (GlbViewName name = 0; name < glb_count_views(mesh); name++)
        emit_view(json, mesh, views, name);
    emit_array_end(json);

    emit_array(json, "buffers");
    for (int unpacked = 0; unpacked <= (views->packed != NULL); unpacked++) {
        emit_object(json, NULL);
        emit_integer(json, "byteLength", (int64_t)buffer_size(mesh, views, unpacked));
        if (unpacked)
            emit_raw(json, "extensions", "{\"EXT_meshopt_compression\":{\"fallback\":true}}");
        emit_object_end(json);
    }
    emit_array_end(json);
}

/* The JSON chunk is built in memory, because its length must be written before it. */
static bool write_json(const Mesh *mesh, const GlbView *views, Output *text)
{
    Emitter json = {.output = text};

    emit_object(&json, NULL);
    emit_members(&json, scene);
    emit_meshes(&json, mesh, views);
    emit_materials(&json, mesh);
    emit_buffers(&json, mesh, views);
    if (views->packed) {
        emit_raw(&json, "extensionsUsed", extensions);
        emit_raw(&json, "extensionsRequired", extensions);
    }
    emit_object_end(&json);
    output_bytes(text, "   ", -text->size % GLB_ALIGNMENT);
    return output_finish(text);
}

/* MAX_TRIANGLES keeps the lengths far below 32 bits. */
bool glb_write_header(const Mesh *mesh, const GlbView *views, Run *run, Output *output)
{
    Output text = output_to_memory(run);
    size_t size = buffer_size(mesh, views, false);

    for (GlbViewName name = 0; name < glb_count_views(mesh); name++)
        assert(!views[name].packed == !views->packed);
    if (!write_json(mesh, views, &text))
        return false;
    output_u32(output, tag_of("glTF"));
    output_u32(output, GLB_VERSION);
    output_u32(output, (uint32_t)(HEADER_SIZE + CHUNK_HEADER_SIZE + text.size + CHUNK_HEADER_SIZE + size));

    output_u32(output, (uint32_t)text.size);
    output_u32(output, tag_of("JSON"));
    output_bytes(output, text.bytes, text.size);

    output_u32(output, (uint32_t)size);
    output_u32(output, tag_of("BIN"));
    return true;
}
