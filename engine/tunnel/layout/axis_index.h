/* Finding the samples of a finished network's axes by place. */
#ifndef ENGINE_TUNNEL_LAYOUT_AXIS_INDEX_H
#define ENGINE_TUNNEL_LAYOUT_AXIS_INDEX_H

#include "engine/geometry/point_grid.h"
#include "engine/tunnel/layout/network.h"

typedef struct AxisIndex {
    PointGrid grid;
    Indices found;
    Run *run;
} AxisIndex;

/* A search will find the samples within `range` plus the widest tunnel's reach. */
bool axis_index_build(const Network *network, double range, Run *run, AxisIndex *axis_index);

/* Valid until the next search. Empty if the run has failed. */
const Indices *axis_index_near(AxisIndex *axis_index, Vec3 place);

void axis_index_free(AxisIndex *axis_index);

#endif
