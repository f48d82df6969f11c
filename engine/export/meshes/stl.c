/* mesh.stl: binary STL, Z up. */
#include "engine/export/binary.h"
#include "engine/export/formats.h"
#include "engine/export/progress.h"

typedef struct __attribute__((packed)) StlFacet {
    Vec3f normal, corners[3];
    uint16_t attributes;
} StlFacet;

bool export_stl(const World *world, Run *run, Output *output)
{
    /* The header must not begin with "solid", or readers would take the file for text STL. */
    static const char header[80] = "Worldwell: metres, Z up, faces toward the air";
    const Mesh *mesh = &world->mesh;

    output_bytes(output, header, sizeof header);
    output_u32(output, (uint32_t)mesh->triangle_count);
    export_stage(run, 1);
    for (size_t i = 0; i < mesh->triangle_count && poll_progress(run, i, mesh->triangle_count); i++) {
        StlFacet facet = {vec_narrow(vec_unit(mesh_face_normal(mesh, i))), .attributes = 0};

        for (int corner = 0; corner < 3; corner++)
            facet.corners[corner] = mesh->positions[mesh->triangles[i].corners[corner]];
        output_bytes(output, &facet, sizeof facet);
    }
    return !run->failed;
}
