/* One cube of voxels while it is being covered with slabs. Lengths are in steps of the lattice. A cell is the space
 * between eight points, and is named by its lowest corner. Failures are recorded in the run. */
#ifndef ENGINE_GEOMETRY_COVER_CUBE_H
#define ENGINE_GEOMETRY_COVER_CUBE_H

#include "engine/geometry/cover/slabs.h"
#include "engine/geometry/cover/voxels.h"

enum {
    CUBE_MARGIN = 3,                        /* points on each side that a neighbouring cube is responsible for */
    CUBE_STRIDE = VOXELS - 2 * CUBE_MARGIN, /* points from one cube to the next */
    SHELL_DEPTH = 3, /* steps: how far from the surface the sealed cells reach; at most the margin */
};

typedef struct Cube {
    Voxels voxels;
    SlabLimits limits;
    Slabs *slabs; /* where new slabs go */
    Run *run;
    VoxelBits filled[3];           /* for each axis, the cells that lie inside a slab along it */
    float heights[VOXELS][VOXELS]; /* the levels of the newest slab's top, by [v][u] */
} Cube;

/* The columns from (u, v) to (last_u, last_v), seen in one direction. */
typedef struct Window {
    int direction;
    int u, v, last_u, last_v;
} Window;

/* Returns the levels from `first` up to, but not including, `end`, as bits. Both must be less than 64. */
static inline uint64_t levels_between(int first, int end)
{
    return (UINT64_MAX << first) & ~(UINT64_MAX << end);
}

/* Returns the lowest level of the unbroken run of `levels` that holds `level`, or level + 1 if there is no such run. */
static inline int run_start(uint64_t levels, int level)
{
    uint64_t gaps = ~levels & levels_between(0, level + 1);

    return gaps ? VOXELS - __builtin_clzll(gaps) : 0;
}

/* Returns the levels at which the whole window is in the rock. */
static inline uint64_t cube_rock_levels(const Cube *cube, Window window)
{
    uint64_t air = 0;

    for (int v = window.v; v <= window.last_v; v++)
        for (int u = window.u; u <= window.last_u; u++)
            air |= cube->voxels.air[window.direction].columns[v][u];
    return ~air;
}

/* Moves each side of a window out by up to `steps` columns, as far as it stays in the rock at `level`. */
Window cube_widen(const Cube *cube, Window window, int level, int steps);

/* Adds the slab that stands on a window, which must be in the rock at `level`. The slab reaches down as far as the
 * window stays in the rock, and up to the air, but not much past `top`. If `held` is not NULL, it is a cell in that
 * rock, seen in the window's direction, that the slab must hold. Returns the level of the slab's base. */
int cube_add_slab(Cube *cube, Window window, int level, float top, const Vec3f *held);

/* The two steps of covering a cube. */
void cube_fit(Cube *cube);
void cube_seal(Cube *cube);

#endif
