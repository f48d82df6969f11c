#include "engine/geometry/mesh.h"

bool mesh_allocate(Mesh *mesh, Run *run)
{
    mesh->positions = run_alloc_raw(run, mesh->vertex_count, sizeof(Vec3f));
    mesh->normals = run_alloc_raw(run, mesh->vertex_count, sizeof(Vec3f));
    mesh->triangles = run_alloc_raw(run, mesh->triangle_count, sizeof(Triangle));
    return mesh->positions && mesh->normals && mesh->triangles;
}

bool mesh_set_material(Mesh *mesh, Material material, Run *run)
{
    MeshPart whole = {material, 0, (uint32_t)mesh->vertex_count, 0, (uint32_t)mesh->triangle_count};

    mesh->parts = run_copy(run, &whole, 1, sizeof whole);
    mesh->part_count = 1;
    return mesh->parts;
}

Box mesh_bounds(const Mesh *mesh)
{
    Box bounds = box_empty();

    for (size_t i = 0; i < mesh->vertex_count; i++)
        bounds = box_include(bounds, vec_widen(mesh->positions[i]));
    return bounds;
}

void mesh_free(Mesh *mesh, Run *run)
{
    run_free(run, mesh->positions);
    run_free(run, mesh->normals);
    run_free(run, mesh->tints);
    run_free(run, mesh->uvs);
    run_free(run, mesh->triangles);
    run_free(run, mesh->parts);
    *mesh = (Mesh){0};
}
