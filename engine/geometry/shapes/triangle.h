/* Measures of one triangle, and distances to it. */
#ifndef ENGINE_GEOMETRY_SHAPES_TRIANGLE_H
#define ENGINE_GEOMETRY_SHAPES_TRIANGLE_H

#include "engine/core/vector.h"

/* Returns a normal whose length is twice the triangle's area. */
static inline Vec3 triangle_normal(const Vec3 corners[3])
{
    return vec_cross(vec_sub(corners[1], corners[0]), vec_sub(corners[2], corners[0]));
}

static inline Vec3 triangle_centre(const Vec3 corners[3])
{
    return vec_scale(vec_add(vec_add(corners[0], corners[1]), corners[2]), 1.0 / 3);
}

static inline Box triangle_box(const Vec3 corners[3])
{
    return box_include(box_around(corners[0], corners[1], 0), corners[2]);
}

/* Returns the triangle's smallest height, which is measured from its longest side. */
static inline double triangle_width(const Vec3 corners[3])
{
    double longest = greater(vec_distance(corners[0], corners[1]),
                             greater(vec_distance(corners[1], corners[2]), vec_distance(corners[2], corners[0])));
    return longest > 0 ? vec_length(triangle_normal(corners)) / longest : 0;
}

/* Returns the distance along a ray of unit direction, or infinity if the ray misses. A ray through a shared edge hits
 * both triangles. */
double triangle_ray_distance(const Vec3 corners[3], Vec3 origin, Vec3 direction, bool *hits_front);

/* Returns whether two triangles pass through each other, apart from any corners that they share. Two that share a side
 * count as crossing if they are folded onto each other, to within 25 degrees. */
bool triangles_cross(const Vec3 first[3], const Vec3 second[3]);

double triangle_distance(const Vec3 corners[3], Vec3 point);

/* Returns the horizontal distance from a point to the part of the triangle between two heights, or infinity if the
 * triangle has no such part. */
double triangle_plan_distance(const Vec3 corners[3], Vec3 point, double low, double high);

#endif
