#include "engine/tunnel/layout/grid.h"

#include <inttypes.h>

#include "engine/tunnel/resolve.h"

#define USUAL_SPACING 25.0 /* m; independent of the radius, because the radius must not change the graph */

static bool draw_line(TunnelSpec *spec, int64_t first, int64_t step, int64_t count, Run *run)
{
    DrawnTunnel line = {.radius = {NAN, NAN}, .roughness = {NAN, NAN}};

    for (int64_t i = 0; i < count; i++)
        if (!array_push(run, &line.nodes, first + i * step))
            return false;
    return count < 2 || array_push(run, &spec->tunnels, line);
}

bool grid_draw(TunnelSpec *spec, Run *run)
{
    GridSpec *grid = &spec->grid;
    int64_t side = 3 + (int64_t)round(0.4 * spec->common.difficulty);

    if (!grid_is_asked(spec))
        return true;
    if (spec->nodes.count || spec->tunnels.count)
        return run_fail(run, WW_BAD_SPEC, "/grid", "draws the nodes and tunnels itself; leave out either it or those");
    choose_integer(&grid->rows, side);
    choose_integer(&grid->columns, side);
    choose_number(&grid->spacing, USUAL_SPACING);
    if (grid->rows * grid->columns < 2 || grid->rows * grid->columns > MAX_DRAWN_NODES)
        return run_fail(run, WW_BAD_SPEC, "/grid/rows",
                        "rows times columns is %" PRId64 "; change either to bring that between 2 and %d",
                        grid->rows * grid->columns, MAX_DRAWN_NODES);

    /* Start new lists. The empty ones belong to the parsed spec, so this run must not resize them. */
    spec->nodes = (Points){0};
    spec->tunnels = (DrawnTunnels){0};
    for (int64_t row = 0; row < grid->rows; row++) {
        for (int64_t column = 0; column < grid->columns; column++)
            array_push(run, &spec->nodes, (Vec3){(double)column * grid->spacing, (double)row * grid->spacing, 0});
        draw_line(spec, row * grid->columns, 1, grid->columns, run);
    }
    for (int64_t column = 0; column < grid->columns; column++)
        draw_line(spec, column, grid->columns, grid->rows, run);
    return !run->failed;
}

bool grid_check(const TunnelSpec *spec, Run *run, double *length)
{
    const GridSpec *grid = &spec->grid;
    double needed = 1.1 * (2 * spec->radius.max * (1 + spec->roughness.max) + tunnel_least_wall(spec));

    *length = grid->spacing * (double)(2 * grid->rows * grid->columns - grid->rows - grid->columns);
    if (grid->spacing < needed)
        return run_fail(run, WW_BAD_SPEC, "/grid/spacing",
                        "%g m leaves no pillars; use at least %.1f, or lower radius or roughness", grid->spacing,
                        ceil(10 * needed) / 10);
    return *length <= MAX_NETWORK_LENGTH
        || run_fail(run, WW_BAD_SPEC, "/grid/rows",
                    "the mine would be %.1f km long, and the limit is %g km; lower rows, columns or spacing",
                    *length / 1e3, MAX_NETWORK_LENGTH / 1e3);
}
