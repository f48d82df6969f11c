#include "engine/tunnel/layout/grid.h"

#include <inttypes.h>

#include "engine/tunnel/resolve.h"

#define USUAL_SPACING 25.0 /* m; the radius changes it only if there would be no pillars */

static bool draw_line(TunnelSpec *spec, int64_t first, int64_t step, int64_t count, Run *run)
{
    Chain line = {.radius = {NAN, NAN}, .roughness = {NAN, NAN}, .profile = {SPEC_ABSENT, NAN, NAN}};

    for (int64_t i = 0; i < count; i++)
        if (!array_push(run, &line.nodes, first + i * step))
            return false;
    return count < 2 || array_push(run, &spec->drawing.chains, line);
}

static double count_passages(const GridSpec *grid)
{
    return (double)(2 * grid->rows * grid->columns - grid->rows - grid->columns);
}

/* Returns the least spacing that leaves pillars, in metres. */
static double least_spacing(const TunnelSpec *spec)
{
    Profile profile = tunnel_generated_profile(spec);

    return 1.1
         * (2 * (profile.sized ? profile.section.half_width + profile.swell : profile.reach) + tunnel_least_wall(spec));
}

/* Chooses the largest grid that is no longer than the spec's `length`. An open spacing then makes up the rest. */
static void fit_to_length(GridSpec *grid, double length, double spacing)
{
    int64_t *sides[] = {&grid->columns, &grid->rows};
    bool open[] = {grid->columns == SPEC_ABSENT, grid->rows == SPEC_ABSENT};

    choose_integer(&grid->rows, 2);
    choose_integer(&grid->columns, 2);
    for (int side = !open[0]; open[side] && grid->rows * grid->columns < MAX_DRAWN_NODES;
         side = open[!side] ? !side : side) {
        ++*sides[side];
        if (count_passages(grid) * spacing > length) {
            --*sides[side];
            break;
        }
    }
    choose_number(&grid->spacing, greater(length / greater(count_passages(grid), 1), open[0] || open[1] ? spacing : 0));
}

bool grid_draw(TunnelSpec *spec, Run *run)
{
    GridSpec *grid = &spec->grid;
    int64_t side = 3 + (int64_t)round(0.4 * spec->common.difficulty);

    if (!grid_is_asked(spec))
        return true;
    if (spec->drawing.nodes.count || spec->drawing.chains.count)
        return run_fail(run, WW_BAD_SPEC, "/grid", "draws the nodes and tunnels itself; leave out either it or those");

    double spacing =
        spec->common.fitted && least_spacing(spec) > USUAL_SPACING ? ceil(1.2 * least_spacing(spec)) : USUAL_SPACING;
    if (!isnan(spec->length))
        fit_to_length(grid, spec->length, isnan(grid->spacing) ? spacing : grid->spacing);
    choose_integer(&grid->rows, side);
    choose_integer(&grid->columns, side);
    choose_number(&grid->spacing, spacing);
    if (grid->rows * grid->columns < 2 || grid->rows * grid->columns > MAX_DRAWN_NODES)
        return run_fail(run, WW_BAD_SPEC, "/grid/rows",
                        "rows times columns is %" PRId64 "; change either to bring that between 2 and %d",
                        grid->rows * grid->columns, MAX_DRAWN_NODES);

    /* Start new lists. The empty ones belong to the parsed spec, so this run must not resize them. */
    spec->drawing.nodes = (Points){0};
    spec->drawing.chains = (typeof(spec->drawing.chains)){0};
    for (int64_t row = 0; row < grid->rows; row++) {
        for (int64_t column = 0; column < grid->columns; column++)
            array_push(run, &spec->drawing.nodes,
                       (Vec3){(double)column * grid->spacing, (double)row * grid->spacing, 0});
        draw_line(spec, row * grid->columns, 1, grid->columns, run);
    }
    for (int64_t column = 0; column < grid->columns; column++)
        draw_line(spec, column, grid->columns, grid->rows, run);
    return !run->failed;
}

bool grid_check(const TunnelSpec *spec, Run *run, double *length)
{
    const GridSpec *grid = &spec->grid;
    double needed = least_spacing(spec);

    *length = grid->spacing * count_passages(grid);
    if (grid->spacing < needed)
        return run_fail(run, WW_BAD_SPEC, "/grid/spacing",
                        "%g m leaves no pillars; use at least %.1f, or lower %s or roughness", grid->spacing,
                        ceil(10 * needed) / 10, isnan(spec->profile.width) ? "radius" : "profile.width");
    return *length <= MAX_NETWORK_LENGTH
        || run_fail(run, WW_BAD_SPEC, "/grid/rows",
                    "the mine would be %.1f km long, and the limit is %g km; lower rows, columns or spacing",
                    *length / 1e3, MAX_NETWORK_LENGTH / 1e3);
}
