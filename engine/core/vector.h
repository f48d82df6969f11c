/* Points and directions in space. */
#ifndef ENGINE_CORE_VECTOR_H
#define ENGINE_CORE_VECTOR_H

#include "engine/core/array.h"
#include "engine/core/maths.h"

typedef struct Vec3 {
    double x, y, z;
} Vec3;

/* A single-precision vector, for storage in meshes. Convert it to Vec3 to compute with it. */
typedef struct Vec3f {
    float x, y, z;
} Vec3f;

typedef struct Box {
    Vec3 min, max;
} Box;

typedef ARRAY(Vec3) Points;

/* A vector as three arguments, for a format such as "%g %g %g". */
#define XYZ(vector) (vector).x, (vector).y, (vector).z

static inline Vec3 vec_widen(Vec3f a)
{
    return (Vec3){a.x, a.y, a.z};
}

static inline Vec3f vec_narrow(Vec3 a)
{
    return (Vec3f){(float)a.x, (float)a.y, (float)a.z};
}

static inline Vec3 vec_add(Vec3 a, Vec3 b)
{
    return (Vec3){a.x + b.x, a.y + b.y, a.z + b.z};
}

static inline Vec3 vec_sub(Vec3 a, Vec3 b)
{
    return (Vec3){a.x - b.x, a.y - b.y, a.z - b.z};
}

static inline Vec3 vec_scale(Vec3 a, double factor)
{
    return (Vec3){a.x * factor, a.y * factor, a.z * factor};
}

/* a + direction * distance */
static inline Vec3 vec_step(Vec3 a, Vec3 direction, double distance)
{
    return vec_add(a, vec_scale(direction, distance));
}

static inline Vec3 vec_mix(Vec3 a, Vec3 b, double share)
{
    return vec_step(a, vec_sub(b, a), share);
}

static inline double vec_dot(Vec3 a, Vec3 b)
{
    return a.x * b.x + a.y * b.y + a.z * b.z;
}

static inline Vec3 vec_cross(Vec3 a, Vec3 b)
{
    return (Vec3){a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x};
}

static inline double vec_length(Vec3 a)
{
    return sqrt(vec_dot(a, a));
}

static inline double vec_distance(Vec3 a, Vec3 b)
{
    return vec_length(vec_sub(a, b));
}

/* Scales a vector to length 1. The zero vector stays zero. */
static inline Vec3 vec_unit(Vec3 a)
{
    double length = vec_length(a);
    return length > 0 ? vec_scale(a, 1 / length) : a;
}

/* Returns the level unit vector that points to the left of a direction. */
static inline Vec3 vec_left_of(Vec3 direction)
{
    return vec_unit((Vec3){-direction.y, direction.x, 0});
}

/* The largest magnitude among the coordinates. */
static inline double vec_largest(Vec3 a)
{
    return greater(fabs(a.x), greater(fabs(a.y), fabs(a.z)));
}

/* Projects a vector onto the plane z = 0. */
static inline Vec3 vec_flat(Vec3 a)
{
    return (Vec3){a.x, a.y, 0};
}

static inline Vec3 vec_raise(Vec3 a, double height)
{
    return (Vec3){a.x, a.y, a.z + height};
}

static inline Vec3 vec_thousandths(Vec3 a)
{
    return (Vec3){thousandths(a.x), thousandths(a.y), thousandths(a.z)};
}

/* Finds the point of a segment that is nearest to `point`. Returns its position, from 0 at `from` to 1 at `to`. */
static inline double segment_share(Vec3 from, Vec3 to, Vec3 point)
{
    Vec3 along = vec_sub(to, from);
    double length_squared = vec_dot(along, along);
    return length_squared > 0 ? clamp(vec_dot(vec_sub(point, from), along) / length_squared, 0, 1) : 0;
}

static inline double segment_distance(Vec3 from, Vec3 to, Vec3 point)
{
    return vec_distance(vec_mix(from, to, segment_share(from, to, point)), point);
}

static inline Box box_empty(void)
{
    return (Box){{INFINITY, INFINITY, INFINITY}, {-INFINITY, -INFINITY, -INFINITY}};
}

static inline Box box_include(Box box, Vec3 a)
{
    return (Box){{lesser(box.min.x, a.x), lesser(box.min.y, a.y), lesser(box.min.z, a.z)},
                 {greater(box.max.x, a.x), greater(box.max.y, a.y), greater(box.max.z, a.z)}};
}

static inline bool box_holds(const Box *box, Vec3 point)
{
    return point.x >= box->min.x && point.x <= box->max.x && point.y >= box->min.y && point.y <= box->max.y
        && point.z >= box->min.z && point.z <= box->max.z;
}

static inline bool boxes_overlap(Box a, Box b)
{
    return a.min.x <= b.max.x && b.min.x <= a.max.x && a.min.y <= b.max.y && b.min.y <= a.max.y && a.min.z <= b.max.z
        && b.min.z <= a.max.z;
}

static inline Vec3 box_clamp(Box box, Vec3 point)
{
    return (Vec3){clamp(point.x, box.min.x, box.max.x), clamp(point.y, box.min.y, box.max.y),
                  clamp(point.z, box.min.z, box.max.z)};
}

/* Returns the bounding box of two points, widened by `margin` on every side. */
static inline Box box_around(Vec3 a, Vec3 b, double margin)
{
    Box box = box_include((Box){a, a}, b);
    Vec3 pad = {margin, margin, margin};
    return (Box){vec_sub(box.min, pad), vec_add(box.max, pad)};
}

#endif
