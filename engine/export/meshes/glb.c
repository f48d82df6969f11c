/* mesh.glb: binary glTF with the mesh's exact numbers, rotated so that Y is up. */
#include "engine/export/meshes/glb.h"

#include "engine/export/formats.h"
#include "engine/export/progress.h"

const GlbView glb_plain_views[GLB_VIEW_COUNT] = {
    [GLB_POSITIONS] = {"POSITION", "VEC3", GLTF_FLOAT, .item_size = sizeof(Vec3f)},
    [GLB_NORMALS] = {"NORMAL", "VEC3", GLTF_FLOAT, .item_size = sizeof(Vec3f)},
    [GLB_INDICES] = {NULL, "SCALAR", GLTF_UNSIGNED_INT, .item_size = sizeof(uint32_t)},
    [GLB_COLOURS] = {"COLOR_0", "VEC4", GLTF_UNSIGNED_BYTE, .item_size = 4},
};

static bool write_vectors(const Vec3f *vectors, size_t count, Run *run, Output *output)
{
    Vec3f y_up[BATCH];

    for (size_t first = 0; first < count && poll_progress(run, first, count); first += BATCH) {
        size_t size = batch_size(first, count);

        for (size_t i = 0; i < size; i++)
            y_up[i] = gltf_from_world(vectors[first + i]);
        output_bytes(output, y_up, size * sizeof *y_up);
    }
    return !run->failed;
}

/* Each part is a glTF primitive, whose indices count from the part's first vertex. */
static bool write_indices(const Mesh *mesh, Run *run, Output *output)
{
    Triangle local[BATCH];

    for (const MeshPart *part = mesh->parts; part < mesh->parts + mesh->part_count; part++) {
        for (size_t first = 0; first < part->triangle_count; first += BATCH) {
            const Triangle *triangles = &mesh->triangles[part->first_triangle + first];
            size_t size = batch_size(first, part->triangle_count);

            for (size_t i = 0; i < size; i++)
                for (int corner = 0; corner < 3; corner++)
                    local[i].corners[corner] = triangles[i].corners[corner] - part->first_vertex;
            output_bytes(output, local, size * sizeof *local);
            if (!run_poll(run, (double)(part->first_triangle + first) / (double)mesh->triangle_count))
                return false;
        }
    }
    return true;
}

static bool write_colours(const Mesh *mesh, Run *run, Output *output)
{
    for (size_t first = 0; mesh->tints && first < mesh->vertex_count && poll_cancel(run, first); first += BATCH)
        output_bytes(output, &mesh->tints[first], batch_size(first, mesh->vertex_count) * sizeof *mesh->tints);
    return !run->failed;
}

bool export_glb(const World *world, Run *run, Output *output)
{
    const Mesh *mesh = &world->mesh;

    return export_stage(run, 0.25) && glb_write_header(mesh, glb_plain_views, run, output)
        && write_vectors(mesh->positions, mesh->vertex_count, run, output) && export_stage(run, 0.5)
        && write_vectors(mesh->normals, mesh->vertex_count, run, output) && export_stage(run, 1)
        && write_indices(mesh, run, output) && write_colours(mesh, run, output);
}
