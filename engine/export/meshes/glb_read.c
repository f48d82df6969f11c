/* Reads a stored mesh.glb. It follows the file's own accessors, so the writer is free to change its layout. */
#include <assert.h>
#include <errno.h>

#include "engine/export/meshes/glb.h"
#include "engine/export/progress.h"
#include "engine/spec/document.h"

enum {
    MAX_JSON_SIZE = 1 << 20 /* bytes; parsed JSON is many times larger, and the run's limit does not count it */
};

/* Where a primitive's arrays lie in the file. */
typedef struct Layout {
    Input positions, normals, indices, tints;
} Layout;

typedef struct Element {
    const char *type;
    json_int_t component, size;
} Element;

static const Element VECTOR = {"VEC3", GLTF_FLOAT, sizeof(Vec3f)},
                     INDEX = {"SCALAR", GLTF_UNSIGNED_INT, sizeof(uint32_t)}, COLOUR = {"VEC4", GLTF_UNSIGNED_BYTE, 4};

static bool refuse(Run *run, const char *reason)
{
    return run_fail(run, WW_DAMAGED, NULL, "the stored mesh.glb is damaged: %s", reason);
}

static Input take_chunk(Input *file, const char type[4])
{
    uint32_t size = input_u32(file);

    file->damaged |= input_u32(file) != tag_of(type);
    return input_take(file, size);
}

static bool split(Input file, Run *run, Input *text, Input *buffer)
{
    size_t size = file.size;

    if (input_u32(&file) != tag_of("glTF") || input_u32(&file) != GLB_VERSION)
        return refuse(run, "it is not binary glTF 2.0");
    if (input_u32(&file) != size)
        return refuse(run, "its length is not the one in its header");
    *text = take_chunk(&file, "JSON");
    *buffer = take_chunk(&file, "BIN");
    return (!file.damaged && !file.size && text->size <= MAX_JSON_SIZE) || refuse(run, "its chunks are malformed");
}

/* Finds the bytes of the accessor at `index`. Returns false unless it has exactly `wanted` elements of the given type,
 * with no gaps between them, inside the buffer. */
static bool locate(json_t *gltf, json_int_t index, Element element, uint64_t wanted, Input buffer, Input *found)
{
    json_t *accessor = json_array_get(json_object_get(gltf, "accessors"), (size_t)index);
    json_int_t view, component, count, skipped = 0, source, offset = 0, size, stride = 0;
    const char *type;

    if (json_unpack(accessor, "{sI sI sI ss s?I}", "bufferView", &view, "componentType", &component, "count", &count,
                    "type", &type, "byteOffset", &skipped)
        || json_unpack(json_array_get(json_object_get(gltf, "bufferViews"), (size_t)view), "{sI sI s?I s?I}", "buffer",
                       &source, "byteLength", &size, "byteOffset", &offset, "byteStride", &stride))
        return false;
    if (component != element.component || strcmp(type, element.type) != 0 || source != 0
        || (stride && stride != element.size) || (uint64_t)count != wanted)
        return false;

    input_take(&buffer, (uint64_t)offset);
    Input viewed = input_take(&buffer, (uint64_t)size);
    input_take(&viewed, (uint64_t)skipped);
    *found = input_take(&viewed, wanted * (uint64_t)element.size);
    return !found->damaged;
}

static bool find_layout(json_t *gltf, json_t *primitive, const MeshPart *part, Input buffer, Layout *layout)
{
    json_int_t positions, normals, indices, tints = -1, mode = GLTF_TRIANGLES;

    return !json_unpack(primitive, "{s{sI sI s?I} sI s?I}", "attributes", "POSITION", &positions, "NORMAL", &normals,
                        "COLOR_0", &tints, "indices", &indices, "mode", &mode)
        && mode == GLTF_TRIANGLES && locate(gltf, positions, VECTOR, part->vertex_count, buffer, &layout->positions)
        && locate(gltf, normals, VECTOR, part->vertex_count, buffer, &layout->normals)
        && locate(gltf, indices, INDEX, 3 * (uint64_t)part->triangle_count, buffer, &layout->indices)
        && (tints < 0 || locate(gltf, tints, COLOUR, part->vertex_count, buffer, &layout->tints));
}

static Layout *find_layouts(Input text, Input buffer, const Mesh *mesh, Run *run)
{
    json_t *gltf = json_read((const char *)text.bytes, text.size, 0, run, NULL), *primitives = NULL;
    Layout *layouts = run_alloc(run, mesh->part_count, sizeof *layouts);
    bool found = layouts && !json_unpack(gltf, "{s[{so}!]}", "meshes", "primitives", &primitives)
              && json_array_size(primitives) == mesh->part_count
              && mesh->vertex_count * 2 * sizeof(Vec3f) + mesh->triangle_count * sizeof(Triangle) <= buffer.size;

    for (size_t i = 0; found && i < mesh->part_count; i++)
        found = find_layout(gltf, json_array_get(primitives, i), &mesh->parts[i], buffer, &layouts[i])
             && !layouts[i].tints.size == !layouts[0].tints.size;
    if (!found && errno == ENOMEM) /* json_read cleared errno, and json_unpack allocates */
        run_fail(run, WW_NO_MEMORY, NULL, "the system is out of memory");
    json_decref(gltf);
    return found || refuse(run, "it does not describe this world's mesh") ? layouts : NULL;
}

static bool read_vectors(Input input, Run *run, Vec3f *vectors)
{
    for (size_t i = 0; i < input.size / sizeof(Vec3f) && poll_cancel(run, i); i++) {
        Vec3f vector;

        memcpy(&vector, input.bytes + i * sizeof vector, sizeof vector);
        if (!isfinite(vector.x) || !isfinite(vector.y) || !isfinite(vector.z))
            return refuse(run, "a vertex is not finite");
        vectors[i] = gltf_to_world(vector);
    }
    return !run->failed;
}

static bool read_triangles(Input input, const MeshPart *part, Run *run, Triangle *triangles)
{
    for (size_t i = 0; i < part->triangle_count && poll_progress(run, i, part->triangle_count); i++) {
        memcpy(&triangles[i], input.bytes + i * sizeof(Triangle), sizeof(Triangle));
        for (int corner = 0; corner < 3; corner++) {
            if (triangles[i].corners[corner] >= part->vertex_count)
                return refuse(run, "a triangle names a vertex that does not exist");
            triangles[i].corners[corner] += part->first_vertex;
        }
    }
    return !run->failed;
}

bool glb_read(Input file, Run *run, Mesh *mesh)
{
    Input text = {0}, buffer = {0};
    const Layout *layouts = split(file, run, &text, &buffer) ? find_layouts(text, buffer, mesh, run) : NULL;

    assert(mesh->part_count > 0);
    if (!layouts || !run_stage(run, "loading", 0.9) || !mesh_allocate(mesh, run)
        || (layouts[0].tints.size && !(mesh->tints = run_alloc_raw(run, mesh->vertex_count, sizeof *mesh->tints))))
        return false;
    for (size_t i = 0; i < mesh->part_count; i++) {
        const MeshPart *part = &mesh->parts[i];
        if (!read_vectors(layouts[i].positions, run, &mesh->positions[part->first_vertex])
            || !read_vectors(layouts[i].normals, run, &mesh->normals[part->first_vertex])
            || !read_triangles(layouts[i].indices, part, run, &mesh->triangles[part->first_triangle]))
            return false;
        if (mesh->tints && layouts[i].tints.size)
            memcpy(&mesh->tints[part->first_vertex], layouts[i].tints.bytes, layouts[i].tints.size);
    }
    return true;
}
