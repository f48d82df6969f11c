/* Cells are twice as wide as the range, so a search visits two of them along each axis. */
#include "engine/geometry/point_grid.h"

bool point_grid_add(PointGrid *grid, Vec3 position, uint32_t item, Run *run)
{
    uint32_t *chain = cell_table_put(&grid->cells, cell_at(position, 2 * grid->range), run);

    if (!chain)
        return false;
    if (*chain == NO_INDEX) {
        *chain = (uint32_t)grid->chains.count;
        if (!array_push(run, &grid->chains, NO_INDEX))
            return false;
    }
    if (!array_push(run, &grid->points, (GridPoint){position, item, *chain, grid->chains.items[*chain]}))
        return false;
    grid->chains.items[*chain] = (uint32_t)grid->points.count - 1;
    return true;
}

void point_grid_free(PointGrid *grid, Run *run)
{
    run_free(run, grid->cells.slots);
    run_free(run, grid->chains.items);
    run_free(run, grid->points.items);
    *grid = (PointGrid){.range = grid->range};
}

void point_grid_truncate(PointGrid *grid, size_t count)
{
    while (grid->points.count > count) {
        const GridPoint *last = &grid->points.items[--grid->points.count];
        grid->chains.items[last->chain] = last->earlier;
    }
}

bool point_grid_near(const PointGrid *grid, Vec3 place, Indices *found, Run *run)
{
    Cell lowest = cell_at(box_around(place, place, grid->range).min, 2 * grid->range);

    found->count = 0;
    for (int corner = 0; corner < 8; corner++) {
        uint32_t chain = cell_table_get(&grid->cells, cell_offset(lowest, corner & 1, corner >> 1 & 1, corner >> 2));
        if (chain == NO_INDEX)
            continue;
        for (uint32_t i = grid->chains.items[chain]; i != NO_INDEX; i = grid->points.items[i].earlier) {
            Vec3 offset = vec_sub(grid->points.items[i].position, place);
            if (vec_dot(offset, offset) <= square(grid->range) && !array_push(run, found, grid->points.items[i].item))
                return false;
        }
    }
    return true;
}
