/* Covers the rock round a closed surface with a few height fields, for physics engines that have no concave meshes. */
#ifndef ENGINE_GEOMETRY_COVER_SLABS_H
#define ENGINE_GEOMETRY_COVER_SLABS_H

#include "engine/core/random.h"
#include "engine/geometry/mesh/mesh.h"

/* A solid height field. It stands on a rectangle in the rock, and may point along any axis, either way. */
typedef struct Slab {
    Vec3 origin;                /* the corner of the rectangle that is under the first height */
    Vec3 column_step, row_step; /* m from one height to the next, each along an axis */
    Vec3 up;                    /* a unit vector */
    int columns, rows;
    float *heights; /* m above the rectangle, row by row */
} Slab;

typedef ARRAY(Slab) Slabs;

static inline Vec3 slab_point(const Slab *slab, int column, int row)
{
    return vec_step(vec_step(vec_step(slab->origin, slab->column_step, column), slab->row_step, row), slab->up,
                    slab->heights[row * slab->columns + column]);
}

static inline bool slab_is_right_handed(const Slab *slab)
{
    return vec_dot(vec_cross(slab->column_step, slab->row_step), slab->up) > 0;
}

/* Returns the least and the greatest height. */
Range slab_height_range(const Slab *slab);

typedef struct SlabLimits {
    double spacing; /* m between heights */

    /* Wheels and feet need every floor, however small, and a clean corner at the foot of a wall. That takes more slabs,
     * and on rough rock many more. */
    bool exact_floors;
} SlabLimits;

/* The mesh must be closed, with the air inside. The slabs leave no way out, and belong to the run. This function
 * reports its progress as that of the current stage. False means that the run has failed. */
bool slabs_cover(const Mesh *mesh, SlabLimits limits, Run *run, Slabs *slabs);

#endif
