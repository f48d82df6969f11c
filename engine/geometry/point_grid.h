/* A spatial hash that finds the points near a place. Points are removed in the reverse order of their addition, which
 * suits a search that backtracks. */
#ifndef ENGINE_GEOMETRY_POINT_GRID_H
#define ENGINE_GEOMETRY_POINT_GRID_H

#include "engine/geometry/cell_table.h"

typedef struct GridPoint {
    Vec3 position;
    uint32_t item;
    uint32_t chain;   /* the index in `chains` of the point's cell */
    uint32_t earlier; /* the previous point in the same cell, or NO_INDEX */
} GridPoint;

/* Set `range` and leave the rest zero. */
typedef struct PointGrid {
    double range; /* m: the search radius */
    CellTable cells;
    Indices chains; /* each cell's newest point */
    ARRAY(GridPoint) points;
} PointGrid;

bool point_grid_add(PointGrid *grid, Vec3 position, uint32_t item, Run *run);

void point_grid_free(PointGrid *grid, Run *run);

/* Forgets all but the first `count` points. */
void point_grid_truncate(PointGrid *grid, size_t count);

/* Replaces `found` with the items within the grid's range of a place. */
bool point_grid_near(const PointGrid *grid, Vec3 place, Indices *found, Run *run);

#endif
