#include "engine/geometry/cover/cube.h"

#include <assert.h>

/* In levels; see height_limit. */
#define MAX_RISE 2.0f
#define TIGHT_BEND 1.0f /* for exact floors */
#define LOOSE_BEND 8.0f

Window cube_widen(const Cube *cube, Window window, int level, int steps)
{
    int *const edges[] = {&window.u, &window.v, &window.last_u, &window.last_v};

    for (int i = 0; i < 4 * steps; i++) {
        int side = i % 4, next = *edges[side] + (side < 2 ? -1 : 1);
        Window strip = window;

        if (side % 2)
            strip.v = strip.last_v = next;
        else
            strip.u = strip.last_u = next;
        if (next >= 0 && next < VOXELS && cube_rock_levels(cube, strip) >> level & 1)
            *edges[side] = next;
    }
    return window;
}

static inline float least(float a, float b)
{
    return a < b ? a : b;
}

static inline float most(float a, float b)
{
    return a > b ? a : b;
}

/* Where a column is much higher than its neighbour, as at the foot of a wall, the ramp between them would stick out
 * into the air. So a height may be only a "bend" above the line that comes from the two columns before it. A slab in
 * another direction covers what this cuts off. `step` leads to the neighbour, and the window has `room` columns that
 * way. */
static inline float height_limit(const float *height, ptrdiff_t step, int room)
{
    if (room == 0)
        return INFINITY;
    return height[step] + (room == 1 ? 1 : least(most(height[step] - height[2 * step], 0), MAX_RISE));
}

static void find_heights(Cube *cube, Window window, int base, float top)
{
    float surface[VOXELS * VOXELS], bend = cube->limits.exact_floors ? TIGHT_BEND : LOOSE_BEND;

    for (int v = window.v; v <= window.last_v; v++) {
        for (int u = window.u; u <= window.last_u; u++) {
            float level = voxels_surface(&cube->voxels, window.direction, u, v, base);

            /* Stalactites face sideways, but only a ceiling's slab can hold them. So `top` does not cut them off. */
            surface[v * VOXELS + u] =
                window.direction == DIRECTION_DOWN && level < VOXELS - 1 ? level : least(level, top);
        }
    }
    for (int v = window.v; v <= window.last_v; v++) {
        for (int u = window.u; u <= window.last_u; u++) {
            const float *height = &surface[v * VOXELS + u];
            float limit = least(
                least(height_limit(height, -1, u - window.u), height_limit(height, 1, window.last_u - u)),
                least(height_limit(height, -VOXELS, v - window.v), height_limit(height, VOXELS, window.last_v - v)));

            cube->heights[v][u] = least(*height, limit + bend);
        }
    }
}

static void mark_filled(Cube *cube, Window window, int base)
{
    for (int v = window.v; v < window.last_v; v++) {
        for (int u = window.u; u < window.last_u; u++) {
            int top = (int)least(least(cube->heights[v][u], cube->heights[v][u + 1]),
                                 least(cube->heights[v + 1][u], cube->heights[v + 1][u + 1]));

            cube->filled[window.direction / 2].columns[v][u] |=
                window.direction % 2 ? levels_between(VOXELS - 1 - top, VOXELS - 1 - base) : levels_between(base, top);
        }
    }
}

static Vec3 unit_along(int axis)
{
    return (Vec3){axis % 3 == 0, axis % 3 == 1, axis % 3 == 2};
}

int cube_add_slab(Cube *cube, Window window, int level, float top, const Vec3f *held)
{
    int axis = window.direction / 2, against = window.direction % 2,
        base = run_start(cube_rock_levels(cube, window), level);
    double spacing = cube->voxels.spacing;
    Slab slab = {vec_step(cube->voxels.origin, unit_along(axis), spacing * (against ? VOXELS - 1 - base : base)),
                 vec_scale(unit_along(axis + 1), spacing),
                 vec_scale(unit_along(axis + 2), spacing),
                 vec_scale(unit_along(axis), against ? -1 : 1),
                 .columns = window.last_u - window.u + 1,
                 .rows = window.last_v - window.v + 1};

    assert(base <= level);
    find_heights(cube, window, base, top);
    for (int i = 0; held && i < 4; i++) {
        float *height = &cube->heights[(int)held->y + i / 2][(int)held->x + i % 2];
        *height = most(*height, floorf(held->z) + 1);
    }
    mark_filled(cube, window, base);

    slab.origin = vec_step(vec_step(slab.origin, slab.column_step, window.u), slab.row_step, window.v);
    slab.heights = run_alloc_raw(cube->run, (size_t)slab.columns * (size_t)slab.rows, sizeof(float));
    for (int row = 0; slab.heights && row < slab.rows; row++)
        for (int column = 0; column < slab.columns; column++)
            slab.heights[row * slab.columns + column] =
                (cube->heights[window.v + row][window.u + column] - (float)base) * (float)spacing;
    array_push(cube->run, cube->slabs, slab);
    return base;
}
