#include "engine/geometry/mesh/builder.h"

#include <assert.h>
#include <string.h>

#include "engine/core/parallel.h"
#include "engine/geometry/shapes/triangle.h"

enum {
    ITEMS_PER_PIECE = 512
};

typedef struct Assembly {
    FaceSource *source;
    const void *context;
    Mesh *mesh;
    MeshPart *sections; /* a range of the mesh for each piece of the parallel loop and each material */
    size_t material_count;
} Assembly;

void mesh_add_face(MeshBuilder *builder, unsigned material, const Vec3 *corners, const Vec3 *normals, unsigned count)
{
    MeshPart *part = &builder->parts[material];
    Mesh *mesh = builder->mesh;

    assert(count >= 3);
    if (mesh->triangles) {
        uint32_t first = part->first_vertex + part->vertex_count;
        Triangle *triangles = &mesh->triangles[part->first_triangle + part->triangle_count];
        Vec3 flat = vec_unit(triangle_normal(corners));
        for (unsigned i = 0; i < count; i++) {
            mesh->positions[first + i] = vec_narrow(corners[i]);
            mesh->normals[first + i] = vec_narrow(normals ? normals[i] : flat);
            if (i >= 2)
                triangles[i - 2] = (Triangle){{first, first + i - 1, first + i}};
        }
    }
    part->vertex_count += count;
    part->triangle_count += count - 2;
}

static void add_items(void *context, size_t begin, size_t end)
{
    const Assembly *assembly = context;
    MeshBuilder builder = {assembly->mesh, &assembly->sections[begin / ITEMS_PER_PIECE * assembly->material_count]};

    for (size_t item = begin; item < end; item++)
        assembly->source(assembly->context, item, &builder);
}

/* Appends one material's part to the mesh. Gives each of the material's sections its start, and resets the section's
 * counts for the second pass. */
static void place_sections(const Assembly *assembly, size_t pieces, size_t index, Material material)
{
    Mesh *mesh = assembly->mesh;
    MeshPart part = {material, .first_vertex = (uint32_t)mesh->vertex_count,
                     .first_triangle = (uint32_t)mesh->triangle_count};

    for (size_t piece = 0; piece < pieces; piece++) {
        MeshPart *section = &assembly->sections[piece * assembly->material_count + index], counted = *section;
        *section = (MeshPart){.first_vertex = part.first_vertex + part.vertex_count,
                              .first_triangle = part.first_triangle + part.triangle_count};
        part.vertex_count += counted.vertex_count;
        part.triangle_count += counted.triangle_count;
    }
    mesh->vertex_count += part.vertex_count;
    mesh->triangle_count += part.triangle_count;
    if (part.triangle_count)
        mesh->parts[mesh->part_count++] = part;
}

bool mesh_build(const Material *materials, size_t material_count, FaceSource *source, const void *context,
                size_t item_count, Run *run, Mesh *mesh)
{
    size_t pieces = (item_count + ITEMS_PER_PIECE - 1) / ITEMS_PER_PIECE;
    Assembly assembly = {source, context, mesh, run_alloc(run, pieces * material_count, sizeof(MeshPart)),
                         material_count};

    *mesh = (Mesh){.parts = run_alloc(run, material_count, sizeof(MeshPart))};
    if (!mesh->parts || !assembly.sections || !parallel_for(run, item_count, ITEMS_PER_PIECE, add_items, &assembly))
        return false;
    for (size_t i = 0; i < material_count; i++)
        place_sections(&assembly, pieces, i, materials[i]);

    bool done = mesh_allocate(mesh, run) && parallel_for(run, item_count, ITEMS_PER_PIECE, add_items, &assembly);
    run_free(run, assembly.sections);
    return done;
}

static bool resize(Run *run, void *array, size_t count, size_t size)
{
    void *larger = run_resize(run, *(void **)array, count, size);

    return larger && (*(void **)array = larger);
}

/* Gives the part's colour to its vertices, as a mesh with tints has white materials. */
static void tint_part(Mesh *mesh, MeshPart *part)
{
    uint8_t tint[4] = {0, 0, 0, 255};

    for (int channel = 0; channel < 3; channel++) {
        tint[channel] = (uint8_t)(255 * linear_of_srgb(part->material.colour[channel]) + 0.5);
        part->material.colour[channel] = 255;
    }
    for (size_t i = 0; i < part->vertex_count; i++)
        memcpy(mesh->tints[part->first_vertex + i], tint, sizeof tint);
}

bool mesh_append_objects(Mesh *mesh, const Mesh *objects, Run *run)
{
    uint32_t vertices = (uint32_t)mesh->vertex_count, triangles = (uint32_t)mesh->triangle_count;

    if (!objects->triangle_count)
        return true;
    mesh->vertex_count += objects->vertex_count;
    mesh->triangle_count += objects->triangle_count;
    if (!resize(run, &mesh->positions, mesh->vertex_count, sizeof(Vec3f))
        || !resize(run, &mesh->normals, mesh->vertex_count, sizeof(Vec3f))
        || !resize(run, &mesh->triangles, mesh->triangle_count, sizeof(Triangle))
        || !resize(run, &mesh->parts, mesh->part_count + objects->part_count, sizeof(MeshPart))
        || (mesh->tints && !resize(run, &mesh->tints, mesh->vertex_count, sizeof *mesh->tints))
        || (mesh->uvs && !resize(run, &mesh->uvs, mesh->vertex_count, sizeof(Uv))))
        return false;
    memcpy(&mesh->positions[vertices], objects->positions, objects->vertex_count * sizeof(Vec3f));
    memcpy(&mesh->normals[vertices], objects->normals, objects->vertex_count * sizeof(Vec3f));
    if (mesh->uvs)
        memset(&mesh->uvs[vertices], 0, objects->vertex_count * sizeof(Uv));
    for (size_t i = 0; i < objects->triangle_count; i++)
        for (int corner = 0; corner < 3; corner++)
            mesh->triangles[triangles + i].corners[corner] = vertices + objects->triangles[i].corners[corner];
    for (size_t i = 0; i < objects->part_count; i++) {
        MeshPart *part = &mesh->parts[mesh->part_count++];

        *part = objects->parts[i];
        part->first_vertex += vertices;
        part->first_triangle += triangles;
        part->objects = true;
        if (mesh->tints)
            tint_part(mesh, part);
    }
    return true;
}
