/* A cube of lattice points in a closed surface: which points are in the air, and where the surface passes between
 * them. Lengths here are in steps of the lattice, from the cube's lowest corner. */
#ifndef ENGINE_GEOMETRY_COVER_VOXELS_H
#define ENGINE_GEOMETRY_COVER_VOXELS_H

#include "engine/geometry/mesh/mesh.h"

enum {
    VOXELS = 64, /* points along each side, so that a column of them is one word */

    /* The cube is seen in six directions. Direction 2 a looks along axis a, and 2 a + 1 looks against it. In either, a
     * column is at (u, v) on the axes a + 1 and a + 2, and its levels count in the direction of view. */
    DIRECTIONS = 6,
    DIRECTION_UP = 4,
    DIRECTION_DOWN = 5,
};

/* Bit `level` of columns[v][u]. */
typedef struct VoxelBits {
    uint64_t columns[VOXELS][VOXELS];
} VoxelBits;

/* A place where the surface crosses a column, from the rock to the air, in the direction that it faces most. */
typedef struct Crossing {
    float at[3]; /* x, y, z */
    uint8_t direction;
} Crossing;

typedef ARRAY(Crossing) Crossings;

typedef struct Voxels {
    Vec3 origin;    /* m */
    double spacing; /* m */
    VoxelBits air[DIRECTIONS];

    /* [axis][v][u][i], for the step from point i to i + 1: how far the surface is from the step's rock end, in 256ths.
     * It is 0 where the surface is nearly parallel to the axis. */
    uint8_t depths[3][VOXELS][VOXELS][VOXELS];
    Crossings crossings; /* only those at least `margin` inside the cube */
} Voxels;

/* Fills in all but the origin and the spacing. `triangles` must include all that touch the cube. `rise` is how many
 * levels the cube has moved straight up since the last call, with no surface in between. It is infinite if the cube's
 * bottom is all in the rock. False means that the run has failed. */
bool voxels_fill(Voxels *voxels, const Mesh *mesh, const Indices *triangles, double rise, int margin, Run *run);

/* Converts x, y, z to u, v and the level in a direction. */
static inline Vec3f voxels_view(const float at[3], int direction)
{
    int axis = direction / 2;

    return (Vec3f){at[(axis + 1) % 3], at[(axis + 2) % 3], direction % 2 ? VOXELS - 1 - at[axis] : at[axis]};
}

/* Returns the level at which a column first meets the air after `base`, which must be in the rock. The result is
 * VOXELS - 1 if there is no air. */
static inline float voxels_surface(const Voxels *voxels, int direction, int u, int v, int base)
{
    uint64_t air = voxels->air[direction].columns[v][u] >> base;

    if (!air)
        return VOXELS - 1;
    int level = base + __builtin_ctzll(air) - 1;
    uint8_t depth = voxels->depths[direction / 2][v][u][direction % 2 ? VOXELS - 2 - level : level];
    return (float)level + (float)depth / 256;
}

#endif
