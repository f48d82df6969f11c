#include "engine/tunnel/layout/axis_index.h"

bool axis_index_build(const Network *network, double range, Run *run, AxisIndex *axis_index)
{
    *axis_index = (AxisIndex){.grid.range = range + network_widest_reach(network), .run = run};
    for (uint32_t i = 0; i < network->samples.count; i++)
        if (!point_grid_add(&axis_index->grid, network->samples.items[i].position, i, run))
            return false;
    return true;
}

const Indices *axis_index_near(AxisIndex *axis_index, Vec3 place)
{
    if (!point_grid_near(&axis_index->grid, place, &axis_index->found, axis_index->run))
        axis_index->found.count = 0;
    return &axis_index->found;
}

void axis_index_free(AxisIndex *axis_index)
{
    point_grid_free(&axis_index->grid, axis_index->run);
    run_free(axis_index->run, axis_index->found.items);
}
