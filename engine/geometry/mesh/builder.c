#include "engine/geometry/mesh/builder.h"

#include <assert.h>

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
    MeshPart part = {material, (uint32_t)mesh->vertex_count, 0, (uint32_t)mesh->triangle_count, 0};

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
