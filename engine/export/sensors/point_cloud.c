/* cloud.ply: the tunnel paper's rings of points, with normals, as binary PLY. */
#include "engine/export/formats.h"
#include "engine/geometry/mesh/index.h"
#include "engine/world/axes.h"

static bool find_wall(const void *index, Vec3 origin, Vec3 direction, double reach, SurfacePoint *wall)
{
    Hit hit = mesh_index_cast(index, origin, vec_step(origin, direction, reach));

    if (hit.from_air)
        *wall = (SurfacePoint){vec_narrow(vec_step(origin, direction, hit.distance)), vec_narrow(vec_unit(hit.normal))};
    return hit.from_air;
}

bool export_cloud(const World *world, Run *run, Output *output)
{
    double narrowest = INFINITY;
    MeshIndex index;
    PointCloud cloud;

    for (size_t i = 0; i < world->axes.count; i++)
        narrowest = lesser(narrowest, world->axes.items[i].radius);

    /* Rings are AXIS_SPACING apart. In narrow tunnels they are up to 8 times closer, so that four fit in the smallest
     * radius. */
    double spacing = AXIS_SPACING / clamp(ceil(4 * AXIS_SPACING / narrowest), 1, 8);
    if (!export_stage(run, 1) || !mesh_index_build(&world->mesh, run, &index)
        || !axes_cast_rings(world, spacing, find_wall, &index, run, &cloud))
        return false;
    ply_write_vertex_header(cloud.count, output);
    output_text(output, "end_header\n");
    output_bytes(output, cloud.items, cloud.count * sizeof *cloud.items);
    return !run->failed;
}
