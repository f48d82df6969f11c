#include "engine/geometry/tidy.h"

#include "engine/core/sets.h"

/* Drops the vertices whose root is not `kept`, and their triangles. Reuses `roots` for the new numbers. */
static void keep_only(Mesh *mesh, uint32_t *roots, uint32_t kept)
{
    uint32_t vertex_count = 0;
    size_t triangle_count = 0;

    for (size_t i = 0; i < mesh->vertex_count; i++) {
        roots[i] = roots[i] == kept ? vertex_count++ : NO_INDEX;
        if (roots[i] != NO_INDEX) {
            mesh->positions[roots[i]] = mesh->positions[i];
            mesh->normals[roots[i]] = mesh->normals[i];
        }
    }
    for (size_t i = 0; i < mesh->triangle_count; i++) {
        const uint32_t *corners = mesh->triangles[i].corners;
        if (roots[corners[0]] != NO_INDEX)
            mesh->triangles[triangle_count++] = (Triangle){{roots[corners[0]], roots[corners[1]], roots[corners[2]]}};
    }
    mesh->vertex_count = vertex_count;
    mesh->triangle_count = triangle_count;
}

bool mesh_keep_largest(Mesh *mesh, Run *run)
{
    size_t pieces;
    uint32_t *roots = mesh_find_pieces(mesh, run, &pieces), largest = 0;

    if (!roots)
        return false;
    if (pieces > 1) {
        uint32_t *sizes = run_alloc(run, mesh->vertex_count, sizeof *sizes);
        if (!sizes)
            return false;
        for (uint32_t i = 0; i < mesh->vertex_count; i++) {
            roots[i] = sets_root(roots, i);
            if (++sizes[roots[i]] > sizes[largest])
                largest = roots[i];
        }
        run_free(run, sizes);
        keep_only(mesh, roots, largest);
    }
    run_free(run, roots);
    return run_poll(run, 0);
}

bool mesh_mend_normals(Mesh *mesh, Run *run)
{
    const double least_cosine = 0.3;
    Vec3f *sums = mesh_sum_face_normals(mesh, run);

    if (!sums)
        return false;
    for (size_t i = 0; i < mesh->vertex_count; i++) {
        Vec3 sum = vec_widen(sums[i]);
        double along = vec_dot(sum, vec_widen(mesh->normals[i]));
        if (along * fabs(along) < square(least_cosine) * vec_dot(sum, sum))
            mesh->normals[i] = vec_narrow(vec_unit(sum));
    }
    run_free(run, sums);
    return run_poll(run, 0);
}
