#include "engine/geometry/mesh.h"

#include "engine/core/sets.h"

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

Vec3f *mesh_sum_face_normals(const Mesh *mesh, Run *run)
{
    Vec3f *sums = run_alloc(run, mesh->vertex_count, sizeof *sums);

    for (size_t i = 0; sums && i < mesh->triangle_count && run_heed(run, i); i++) {
        Vec3f normal = vec_narrow(mesh_face_normal(mesh, i));
        for (int corner = 0; corner < 3; corner++) {
            Vec3f *sum = &sums[mesh->triangles[i].corners[corner]];
            *sum = (Vec3f){sum->x + normal.x, sum->y + normal.y, sum->z + normal.z};
        }
    }
    return run->failed ? NULL : sums;
}

bool mesh_smooth_normals(Mesh *mesh, Run *run)
{
    mesh->normals = mesh_sum_face_normals(mesh, run);
    for (size_t i = 0; mesh->normals && i < mesh->vertex_count; i++)
        mesh->normals[i] = vec_narrow(vec_unit(vec_widen(mesh->normals[i])));
    return mesh->normals;
}

uint32_t *mesh_find_pieces(const Mesh *mesh, Run *run, size_t *count)
{
    uint32_t *sets = sets_create(run, mesh->vertex_count);

    *count = mesh->vertex_count;
    for (size_t i = 0; sets && i < mesh->triangle_count && run_heed(run, i); i++) {
        const uint32_t *corners = mesh->triangles[i].corners;
        *count -= sets_join(sets, corners[0], corners[1]);
        *count -= sets_join(sets, corners[0], corners[2]);
    }
    return run->failed ? NULL : sets;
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
