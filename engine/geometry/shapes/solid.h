/* The few convex shapes that buildings and furniture are made of. */
#ifndef ENGINE_GEOMETRY_SHAPES_SOLID_H
#define ENGINE_GEOMETRY_SHAPES_SOLID_H

#include "engine/geometry/mesh/builder.h"
#include "engine/geometry/shapes/footprint.h"

#define SOLID_FLAT 0.01 /* m: no robot is stopped by a solid this low */

/* Each fits in its solid's box. They are stored: never renumber one. */
typedef enum Shape {
    SHAPE_BOX = 0,
    SHAPE_POST = 1,  /* an upright cylinder */
    SHAPE_PIPE = 2,  /* a cylinder along its own x */
    SHAPE_WEDGE = 3, /* rising along its own x */
    SHAPE_ROCK = 4,  /* a stump with uneven facets and a slanted top */
    SHAPE_COUNT,
} Shape;

/* Also stored. */
typedef enum Role {
    ROLE_FURNITURE = 0,
    ROLE_WALL = 1,
    ROLE_OVERHEAD = 2, /* a lintel or the ceiling */
    ROLE_COUNT,
} Role;

typedef struct Solid {
    Footprint footprint; /* its centre's z is the solid's bottom */
    double height;
    Shape shape;
    Role role;
    uint8_t colour[3]; /* sRGB */
    uint8_t variant;   /* tells rocks apart */
} Solid;

typedef ARRAY(Solid) Solids;

/* Whether it is an ellipse from above, rather than a rectangle. A rock counts as the ellipse that holds it. */
static inline bool solid_is_round(const Solid *solid)
{
    return solid->shape == SHAPE_POST || solid->shape == SHAPE_ROCK;
}

/* From above, negative inside. Exact at the outline, and never too large outside it. */
static inline double solid_plan_distance(const Solid *solid, Vec3 point)
{
    Vec3 local = footprint_to_local(&solid->footprint, point);
    double width = solid->footprint.half_width, depth = solid->footprint.half_depth;

    if (solid_is_round(solid))
        return (hypotenuse(local.x / width, local.y / depth) - 1) * lesser(width, depth);
    return greater(fabs(local.x) - width, fabs(local.y) - depth);
}

enum {
    SOLID_MAX_CORNERS = 16
};

/* The solid is their convex hull. Returns their number. */
size_t solid_corners(const Solid *solid, Vec3 corners[SOLID_MAX_CORNERS]);

/* Leaves out a face that lies on the floor. */
void solid_add_faces(const Solid *solid, unsigned material, MeshBuilder *builder);

#endif
