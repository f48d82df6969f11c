/* Finding the samples of a finished network's axes by place. */
#ifndef ENGINE_TUNNEL_LAYOUT_AXIS_INDEX_H
#define ENGINE_TUNNEL_LAYOUT_AXIS_INDEX_H

#include "engine/geometry/point_grid.h"
#include "engine/tunnel/layout/network.h"

typedef struct Nearby {
    PointGrid grid;
    Indices found;
    Run *run;
} Nearby;

/* A search will find the samples within `range` plus the widest tunnel's reach. */
bool nearby_begin(const Network *network, double range, Run *run, Nearby *nearby);

/* Valid until the next search. Empty if the run has failed. */
const Indices *nearby_find(Nearby *nearby, Vec3 place);

void nearby_end(Nearby *nearby);

#endif
