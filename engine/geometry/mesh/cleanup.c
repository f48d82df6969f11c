#include "engine/geometry/mesh/cleanup.h"

#include <string.h>

#include "engine/core/sets.h"
#include "engine/geometry/mesh/components.h"

/* Removes the vertices whose root is not `kept`, and their triangles. Overwrites `roots` with the new vertex
 * indices. */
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

static bool keep_largest(Mesh *mesh, uint32_t *roots, Run *run)
{
    uint32_t *sizes = run_alloc(run, mesh->vertex_count, sizeof *sizes), largest = 0;

    if (!sizes)
        return false;
    for (uint32_t i = 0; i < mesh->vertex_count; i++) {
        roots[i] = sets_root(roots, i);
        if (++sizes[roots[i]] > sizes[largest])
            largest = roots[i];
    }
    run_free(run, sizes);
    keep_only(mesh, roots, largest);
    return true;
}

static void sum_normals(const Span *span, NormalSums *sums)
{
    memset(sums, 0, sizeof *sums);
    for (size_t i = 0; i < span->triangle_count; i++)
        span_add_normal(span, &span->triangles[i], sums);
}

static void clean_up_span(void *components, const Span *span)
{
    const double min_cosine = 0.3;
    Vec3f *normals = &span->mesh->normals[span->first];
    NormalSums sums;

    components_add_span(components, span);
    sum_normals(span, &sums);
    for (uint32_t i = 0; i < span->count; i++) {
        Vec3 sum = normal_sum_at(&sums, i);
        double along = vec_dot(sum, vec_widen(normals[i]));
        if (along * fabs(along) < square(min_cosine) * vec_dot(sum, sum))
            normals[i] = vec_narrow(vec_unit(sum));
    }
}

bool mesh_clean_up(Mesh *mesh, Run *run)
{
    Components components;

    if (!components_begin(&components, mesh, run) || !mesh_visit_spans(mesh, run, clean_up_span, &components))
        return false;
    components_finish(&components, mesh, run);

    bool done = components.count <= 1 || keep_largest(mesh, components.parents, run);
    run_free(run, components.parents);
    return done && run_poll(run, 0);
}

static void smooth_span(void *context, const Span *span)
{
    Vec3f *normals = (Vec3f *)context + span->first;
    NormalSums sums;

    sum_normals(span, &sums);
    for (uint32_t i = 0; i < span->count; i++)
        normals[i] = vec_narrow(vec_unit(normal_sum_at(&sums, i)));
}

bool mesh_smooth_normals(Mesh *mesh, Run *run)
{
    mesh->normals = run_alloc_raw(run, mesh->vertex_count, sizeof(Vec3f));
    return mesh->normals && mesh_visit_spans(mesh, run, smooth_span, mesh->normals);
}
