/* Building a mission's route, and checking that the robot can follow it. */
#ifndef ENGINE_WORLD_ROUTE_H
#define ENGINE_WORLD_ROUTE_H

#include "engine/geometry/mesh/index.h"
#include "engine/geometry/point_grid.h"
#include "engine/world/world.h"

/* Appends a point, rounded to the millimetre as in world.json. First inserts points as needed to keep consecutive
 * points within ROUTE_SPACING. */
bool route_extend(Points *route, Vec3 point, Run *run);

/* Returns the floor under a point that is about `depth` metres above it. Over a hole, that is where the floor should
 * be. */
Vec3 route_floor_under(const MeshIndex *index, Vec3 point, double depth);

/* Sets the mission's start, goal and yaw from its route, which must have two points or more. */
void mission_set_ends(Mission *mission);

double route_length(const Points *route);

/* Adds a mission between two nodes of the graph, and records both nodes and the route's length in its `facts`. */
bool mission_add_between(World *world, Mission mission, uint32_t start, uint32_t goal, Run *run);

typedef struct RouteFault {
    const char *what; /* static text such as "a wall is in the way", or NULL if there is no fault */
    Vec3 place;
    size_t point; /* the index of the route point */
} RouteFault;

/* Moves the robot along the route, and finds the first thing that stops it. False means that the run has failed. */
bool route_check(const Mission *mission, const Robot *robot, const MeshIndex *index, Run *run, RouteFault *fault);

/* Like route_check, but on a height field. It keeps a margin, so that the route also passes the check on the ground's
 * mesh. */
bool route_check_on_ground(const Mission *mission, const Robot *robot, const Ground *ground, Run *run,
                           RouteFault *fault);

/* Finds the first place where a route touches a mesh of objects. The floor is not tested. */
RouteFault route_check_objects(const Mission *mission, const Robot *robot, const MeshIndex *objects);

/* Returns whether the robot can stand at a point on the ground without its body touching the ground. */
bool route_fits_on_ground(const Robot *robot, const Ground *ground, Vec3 point);

/* Returns whether the robot's body fits at a point, by the rules that routes are checked with. The world must have
 * its mesh and its index. */
bool route_body_fits(const World *world, Travel travel, Vec3 point);

/* Returns whether a triangle stays out of the robot's way on its move to a route point from the one before. */
bool route_clears(const Mission *mission, const Robot *robot, size_t point, const Vec3 corners[3]);

/* Decides which triangles may replace part of a surface during simplification without breaking a route. */
typedef struct RouteGuard {
    const World *world;
    double error;   /* m: how far the new surface may lie from the old one */
    PointGrid grid; /* all route points; each item is an index into `places` */
    ARRAY(struct RoutePlace) places;
    Run *run;
} RouteGuard;

bool route_guard_create(const World *world, double error, Run *run, RouteGuard *guard);

/* Returns whether a triangle leaves every route passable. It may be called from many threads at once. */
bool route_guard_allows(const RouteGuard *guard, const Vec3 corners[3]);

#endif
