/* A rotated rectangle on the floor. It may climb along its x axis. What stands on it is then sheared, not tilted:
 * uprights stay upright, and the pieces of a pipe meet without gaps. */
#ifndef ENGINE_GEOMETRY_SHAPES_FOOTPRINT_H
#define ENGINE_GEOMETRY_SHAPES_FOOTPRINT_H

#include "engine/core/vector.h"

typedef struct Footprint {
    Vec3 centre;
    Vec3 along;                    /* its local x axis. It has unit length as seen from above, and its z is a grade */
    double half_width, half_depth; /* m, along its local x and y */
} Footprint;

/* Returns the horizontal unit vector at a yaw in degrees. It is exact at multiples of 90 degrees, so that furniture
 * stays exactly parallel to the walls. */
static inline Vec3 heading_of(double yaw)
{
    Vec3 heading = {cosine(radians(yaw)), sine(radians(yaw)), 0};

    return yaw == 90 * round(yaw / 90) ? (Vec3){round(heading.x), round(heading.y), 0} : heading;
}

static inline Vec3 footprint_to_world(const Footprint *footprint, Vec3 local)
{
    Vec3 along = footprint->along;

    return vec_add(footprint->centre, (Vec3){along.x * local.x - along.y * local.y,
                                             along.y * local.x + along.x * local.y, along.z * local.x + local.z});
}

static inline Vec3 footprint_to_local(const Footprint *footprint, Vec3 point)
{
    Vec3 along = footprint->along, offset = vec_sub(point, footprint->centre);
    double ahead = along.x * offset.x + along.y * offset.y;

    return (Vec3){ahead, along.x * offset.y - along.y * offset.x, offset.z - along.z * ahead};
}

/* Returns how far the rectangle extends from its centre along a horizontal unit vector. */
static inline double footprint_extent(const Footprint *footprint, Vec3 direction)
{
    Vec3 along = footprint->along;

    return footprint->half_width * fabs(along.x * direction.x + along.y * direction.y)
         + footprint->half_depth * fabs(along.x * direction.y - along.y * direction.x);
}

static inline Box footprint_bounds(const Footprint *footprint, double margin)
{
    Vec3 reach = {footprint_extent(footprint, (Vec3){1, 0, 0}) + margin,
                  footprint_extent(footprint, (Vec3){0, 1, 0}) + margin, 0};

    return (Box){vec_sub(footprint->centre, reach), vec_add(footprint->centre, reach)};
}

/* Returns the squared distance to a point as seen from above, or 0 if the point is inside. */
static inline double footprint_distance_squared(const Footprint *footprint, Vec3 point)
{
    Vec3 local = footprint_to_local(footprint, point);

    return square(greater(0, fabs(local.x) - footprint->half_width))
         + square(greater(0, fabs(local.y) - footprint->half_depth));
}

/* The separating axis test. Rectangles that only touch do not overlap. */
static inline bool footprints_overlap(const Footprint *a, const Footprint *b)
{
    Vec3 offset = vec_sub(b->centre, a->centre);
    Vec3 axes[] = {a->along, {-a->along.y, a->along.x, 0}, b->along, {-b->along.y, b->along.x, 0}};

    for (size_t i = 0; i < COUNT_OF(axes); i++)
        if (fabs(vec_dot(offset, axes[i])) >= footprint_extent(a, axes[i]) + footprint_extent(b, axes[i]) - 1e-9)
            return false;
    return true;
}

#endif
