/* mesh.obj and collision.obj: Wavefront OBJ, Z up. Both have normals, because Gazebo's physics crashes without them. */
#include "engine/export/meshes/obj.h"

#include <assert.h>

#include "engine/export/formats.h"
#include "engine/export/meshes/number_lists.h"
#include "engine/export/progress.h"
#include "engine/world/collider.h"

/* Writes one corner of a face backwards from `end`, and returns where its text starts. The text is " 7/7/7" (the
 * indices of the position, texture coordinates and normal), or " 7//7" if there is no texture. */
static char *prepend_corner(char *end, uint32_t number, bool textured)
{
    for (int copy = 0; copy < 3; copy++) {
        for (uint32_t rest = number; rest && (textured || copy != 1); rest /= 10)
            *--end = (char)('0' + rest % 10);
        *--end = copy < 2 ? '/' : ' ';
    }
    return end;
}

/* Faces are most of the file, so for speed each line is written with one call. `all` is the range of the mesh that the
 * file holds. OBJ's indices start at 1. */
static bool write_faces(const Mesh *mesh, const MeshPart *part, const MeshPart *all, Output *output)
{
    char line[3 * sizeof " 4294967295/4294967295/4294967295"], *end = line + sizeof line;

    end[-1] = '\n';
    for (size_t i = part->first_triangle; i < part->first_triangle + part->triangle_count
                                          && poll_progress(output->run, i - all->first_triangle, all->triangle_count);
         i++) {
        char *start = end - 1;

        for (int corner = 2; corner >= 0; corner--)
            start = prepend_corner(start, mesh->triangles[i].corners[corner] - all->first_vertex + 1, mesh->uvs);
        *--start = 'f';
        output_bytes(output, start, (size_t)(end - start));
    }
    return !output->run->failed;
}

static bool write_vertices(const Mesh *mesh, const MeshPart *all, bool centimetres, Output *output)
{
    VectorStyle position = {"v ", " ", "\n", "", POSITION_DECIMALS - 2 * centimetres, centimetres ? 100 : 1};
    VectorStyle normal = {"vn ", " ", "\n", "", NORMAL_DECIMALS, 1};
    size_t first = all->first_vertex, count = all->vertex_count;

    if (!export_stage(output->run, 0.3) || !write_vectors_as_text(&mesh->positions[first], count, position, output))
        return false;
    for (size_t i = 0; mesh->uvs && i < count && poll_cancel(output->run, i); i++)
        output_format(output, "vt %.4f %.4f\n", mesh->uvs[first + i].u, mesh->uvs[first + i].v);
    return export_stage(output->run, 0.6) && write_vectors_as_text(&mesh->normals[first], count, normal, output);
}

bool obj_write(const Mesh *mesh, ObjOptions options, Output *output)
{
    const MeshPart whole = {.vertex_count = (uint32_t)mesh->vertex_count,
                            .triangle_count = (uint32_t)mesh->triangle_count};
    const MeshPart *all = options.only_part ? options.only_part : &whole;

    assert(!options.only_part || (all >= mesh->parts && all < mesh->parts + mesh->part_count));
    output_format(output, "# Worldwell: %s, Z up, faces toward the air\n",
                  options.centimetres ? "centimetres" : "metres");
    if (options.material_file)
        output_format(output, "mtllib %s\n", options.material_file);
    output_text(output, "o world\n");
    if (!write_vertices(mesh, all, options.centimetres, output) || !export_stage(output->run, 1))
        return false;
    for (const MeshPart *part = mesh->parts; part < mesh->parts + mesh->part_count; part++) {
        if (options.only_part && part != options.only_part)
            continue;
        output_format(output, options.material_file ? "usemtl %s\n" : "g %s\n", part->material.name);
        if (!write_faces(mesh, part, all, output))
            return false;
    }
    return true;
}

bool export_obj(const World *world, Run *run, Output *output)
{
    (void)run;
    return obj_write(&world->mesh, (ObjOptions){0}, output);
}

bool export_collision_obj(const World *world, Run *run, Output *output)
{
    CollapseError error = collider_error(world);
    Scope whole = run->scope;
    Mesh collider;

    run_narrow_scope(run, whole, 0.95);
    if (!world_collider(world, run, &collider))
        return false;
    run_narrow_scope(run, whole, 1);
    output_format(output, "# Each vertex of mesh.obj is within %.3f m of this surface; on floors, within %.3f m\n",
                  error.elsewhere, error.floors);
    bool written = obj_write(&collider, (ObjOptions){0}, output);
    mesh_free(&collider, run);
    return written;
}
