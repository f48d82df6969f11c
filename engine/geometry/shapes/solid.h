/* The few convex shapes that buildings and objects are made of. */
#ifndef ENGINE_GEOMETRY_SHAPES_SOLID_H
#define ENGINE_GEOMETRY_SHAPES_SOLID_H

#include "engine/geometry/mesh/builder.h"
#include "engine/geometry/shapes/footprint.h"

#define SOLID_FLAT 0.01 /* m: no robot is stopped by a solid this low */

/* Each shape fits inside its solid's box. These values are stored in files, so never renumber one. */
typedef enum Shape {
    SHAPE_BOX = 0,
    SHAPE_POST = 1,  /* an upright cylinder */
    SHAPE_PIPE = 2,  /* a cylinder along its local x axis */
    SHAPE_WEDGE = 3, /* a ramp that rises along its local x axis */
    SHAPE_ROCK = 4,  /* a stump with uneven facets and a slanted top */
    SHAPE_BLOCK = 5, /* such a stump, tumbled: a piece of broken rock */
    SHAPE_COUNT,
} Shape;

/* These values are stored in files too. */
typedef enum Role {
    ROLE_OBSTACLE = 0,
    ROLE_WALL = 1,
    ROLE_OVERHEAD = 2, /* a lintel, the ceiling, or anything else that the robot passes under */
    ROLE_LOW = 3,      /* the robot drives over it */
    ROLE_FLUSH = 4,    /* water, or so nearly level with a surface that colliders leave it out */
    ROLE_COUNT,
} Role;

typedef struct Solid {
    Footprint footprint; /* its centre's z is the solid's bottom */
    double height;
    Shape shape;
    Role role;
    uint8_t colour[3];    /* sRGB */
    uint8_t variant;      /* the seed of a rock's shape */
    uint8_t paint, label; /* see engine/objects. A stored building does not keep them */
} Solid;

typedef ARRAY(Solid) Solids;

/* Returns whether the solid is an ellipse as seen from above, rather than a rectangle. A rock counts as the ellipse
 * that encloses it. */
static inline bool solid_is_round(const Solid *solid)
{
    return solid->shape == SHAPE_POST || solid->shape == SHAPE_ROCK || solid->shape == SHAPE_BLOCK;
}

/* Returns the signed distance to the solid as seen from above, which is negative inside. It is exact at the outline,
 * and never larger than the true distance outside. */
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

/* Writes the corners whose convex hull is the solid, and returns their number. */
size_t solid_corners(const Solid *solid, Vec3 corners[SOLID_MAX_CORNERS]);

/* Adds the solid's faces to a mesh, except those that reach no higher than a level `floor`, which may be -INFINITY. */
void solid_add_faces(const Solid *solid, double floor, unsigned material, MeshBuilder *builder);

/* Returns the number of triangles in all of the solid's faces. */
size_t solid_count_triangles(const Solid *solid);

#endif
