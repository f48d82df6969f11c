/* A spatial index of the axis samples of a finished network. It finds the samples near a point. */
#ifndef ENGINE_TUNNEL_LAYOUT_AXIS_INDEX_H
#define ENGINE_TUNNEL_LAYOUT_AXIS_INDEX_H

#include "engine/geometry/point_grid.h"
#include "engine/tunnel/layout/network.h"

typedef struct AxisIndex {
    PointGrid grid;
    Indices found;
    Run *run;
} AxisIndex;

/* Each search will find the samples within `range` metres plus the reach of the widest tunnel. */
bool axis_index_build(const Network *network, double range, Run *run, AxisIndex *axis_index);

/* Returns the numbers of the samples near a point, or none if the run has failed. The index owns the list, and the next
 * search overwrites it. */
const Indices *axis_index_near(AxisIndex *axis_index, Vec3 place);

void axis_index_free(AxisIndex *axis_index);

#endif
