#include "engine/geometry/mesh/mesh.h"

#include "engine/core/quad.h"

bool mesh_allocate(Mesh *mesh, Run *run)
{
    mesh->positions = run_alloc_raw(run, mesh->vertex_count, sizeof(Vec3f));
    mesh->normals = run_alloc_raw(run, mesh->vertex_count, sizeof(Vec3f));
    mesh->triangles = run_alloc_raw(run, mesh->triangle_count, sizeof(Triangle));
    return mesh->positions && mesh->normals && mesh->triangles;
}

Mesh mesh_shell(const Mesh *mesh)
{
    Mesh shell = *mesh;

    while (shell.part_count && shell.parts[shell.part_count - 1].objects) {
        const MeshPart *part = &shell.parts[--shell.part_count];

        shell.vertex_count = part->first_vertex;
        shell.triangle_count = part->first_triangle;
    }
    return shell;
}

double mesh_area(const Mesh *mesh, size_t stride)
{
    double sum = 0, count = 0;

    for (size_t i = 0; i < mesh->triangle_count; i += stride, count++)
        sum += vec_length(mesh_face_normal(mesh, i)) / 2;
    return sum / count * (double)mesh->triangle_count;
}

bool mesh_set_material(Mesh *mesh, Material material, Run *run)
{
    MeshPart whole = {material, .vertex_count = (uint32_t)mesh->vertex_count,
                      .triangle_count = (uint32_t)mesh->triangle_count};

    mesh->parts = run_copy(run, &whole, 1, sizeof whole);
    mesh->part_count = 1;
    return mesh->parts;
}

/* Four points fill exactly three SIMD vectors, so each lane holds the same axis in every group of four points. */
static Box bounds_of(const Vec3f *points, size_t count)
{
    Floats lows[3] = {0}, highs[3] = {0}, fours[3];
    Vec3f extremes[8];
    Box bounds = box_empty();
    size_t done = 0;

    for (; done + 4 <= count; done += 4) {
        memcpy(fours, &points[done], sizeof fours);
#pragma GCC unroll 3
        for (int i = 0; i < 3; i++) {
            lows[i] = done ? lanes_min(lows[i], fours[i]) : fours[i];
            highs[i] = done ? lanes_max(highs[i], fours[i]) : fours[i];
        }
    }
    if (done) {
        memcpy(&extremes[0], lows, sizeof lows);
        memcpy(&extremes[4], highs, sizeof highs);
        for (size_t i = 0; i < COUNT_OF(extremes); i++)
            bounds = box_include(bounds, vec_widen(extremes[i]));
    }
    for (; done < count; done++)
        bounds = box_include(bounds, vec_widen(points[done]));
    return bounds;
}

Box mesh_bounds(const Mesh *mesh)
{
    return bounds_of(mesh->positions, mesh->vertex_count);
}

Box mesh_part_bounds(const Mesh *mesh, const MeshPart *part)
{
    return bounds_of(&mesh->positions[part->first_vertex], part->vertex_count);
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

Vec3 part_colour(const Mesh *mesh, const MeshPart *part)
{
    Material mean = part->material;

    for (int channel = 0; mesh->tints && channel < 3; channel++) {
        uint64_t sum = 0;

        for (size_t i = 0; i < part->vertex_count; i++)
            sum += mesh->tints[part->first_vertex + i][channel];
        mean.colour[channel] = srgb_of_linear((double)sum / 255 / part->vertex_count);
    }
    return material_colour(&mean);
}
