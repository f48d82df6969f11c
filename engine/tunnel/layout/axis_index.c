#include "engine/tunnel/layout/axis_index.h"

bool nearby_begin(const Network *network, double range, Run *run, Nearby *nearby)
{
    *nearby = (Nearby){.grid.range = range + network_widest_reach(network), .run = run};
    for (uint32_t i = 0; i < network->samples.count; i++)
        if (!point_grid_add(&nearby->grid, network->samples.items[i].position, i, run))
            return false;
    return true;
}

const Indices *nearby_find(Nearby *nearby, Vec3 place)
{
    if (!point_grid_near(&nearby->grid, place, &nearby->found, nearby->run))
        nearby->found.count = 0;
    return &nearby->found;
}

void nearby_end(Nearby *nearby)
{
    point_grid_free(&nearby->grid, nearby->run);
    run_free(nearby->run, nearby->found.items);
}
