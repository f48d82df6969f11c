/* mesh.ply: the Stanford polygon format, binary, Z up, with the mesh's exact 32-bit numbers. */
#include "engine/export/binary.h"
#include "engine/export/formats.h"
#include "engine/export/progress.h"

typedef struct PlyVertex {
    Vec3f position, normal;
    uint8_t colour[3]; /* sRGB; left out if the whole mesh is one colour */
} PlyVertex;

typedef struct __attribute__((packed)) PlyFace {
    uint8_t corner_count;
    Triangle triangle;
} PlyFace;

static bool is_coloured(const Mesh *mesh)
{
    return mesh->tints || mesh->part_count > 1;
}

void ply_write_vertex_header(size_t vertex_count, Output *output)
{
    output_format(output,
                  "ply\n"
                  "format binary_little_endian 1.0\n"
                  "comment Worldwell: metres, Z up, faces toward the air\n"
                  "element vertex %zu\n"
                  "property float x\nproperty float y\nproperty float z\n"
                  "property float nx\nproperty float ny\nproperty float nz\n",
                  vertex_count);
}

static void write_header(const Mesh *mesh, Output *output)
{
    ply_write_vertex_header(mesh->vertex_count, output);
    if (is_coloured(mesh))
        output_text(output, "property uchar red\nproperty uchar green\nproperty uchar blue\n");
    output_text(output, "element face ");
    output_integer(output, (int64_t)mesh->triangle_count);
    /* More readers support signed indices than unsigned ones. Within MAX_TRIANGLES, both have the same bytes. */
    output_text(output, "\nproperty list uchar int vertex_indices\n"
                        "end_header\n");
}

static bool write_vertices(const Mesh *mesh, Run *run, Output *output)
{
    size_t size = offsetof(PlyVertex, colour) + (is_coloured(mesh) ? 3 : 0);
    uint8_t levels[UINT8_MAX + 1];

    for (int i = 0; i <= UINT8_MAX; i++)
        levels[i] = srgb_of_linear(i / 255.0);
    for (const MeshPart *part = mesh->parts; part < mesh->parts + mesh->part_count; part++) {
        for (size_t i = part->first_vertex;
             i < part->first_vertex + part->vertex_count && poll_progress(run, i, mesh->vertex_count); i++) {
            PlyVertex vertex = {mesh->positions[i], .normal = mesh->normals[i]};
            for (int channel = 0; channel < 3; channel++)
                vertex.colour[channel] = mesh->tints ? levels[mesh->tints[i][channel]] : part->material.colour[channel];
            output_bytes(output, &vertex, size);
        }
    }
    return !run->failed;
}

static bool write_faces(const Mesh *mesh, Run *run, Output *output)
{
    for (size_t i = 0; i < mesh->triangle_count && poll_progress(run, i, mesh->triangle_count); i++)
        output_bytes(output, &(PlyFace){3, mesh->triangles[i]}, sizeof(PlyFace));
    return !run->failed;
}

bool export_ply(const World *world, Run *run, Output *output)
{
    write_header(&world->mesh, output);
    return export_stage(run, 0.5) && write_vertices(&world->mesh, run, output) && export_stage(run, 1)
        && write_faces(&world->mesh, run, output);
}
