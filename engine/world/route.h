/* Laying a mission's route, and proving on the mesh that the robot can follow it. */
#ifndef ENGINE_WORLD_ROUTE_H
#define ENGINE_WORLD_ROUTE_H

#include "engine/geometry/mesh/index.h"
#include "engine/geometry/point_grid.h"
#include "engine/world/world.h"

/* Appends a point, rounded as world.json will show it, after as many others as keep ROUTE_SPACING. */
bool route_extend(Points *route, Vec3 point, Run *run);

/* Sets the mission's start, goal and yaw from its route, which must have two points or more. */
void mission_take_ends(Mission *mission);

double route_length(const Points *route);

/* Adds a mission that runs between two nodes of the graph, and notes them and its length among its facts. */
bool mission_add_between(World *world, Mission mission, uint32_t start, uint32_t goal, Run *run);

typedef struct RouteFault {
    const char *what; /* such as "a wall is in the way"; NULL if the route is sound */
    Vec3 place;
    size_t point; /* of the route */
} RouteFault;

/* Moves the robot along the route, and finds the first thing that stops it. False means that the run has failed. */
bool route_check(const Mission *mission, const Robot *robot, const MeshIndex *index, Run *run, RouteFault *fault);

/* The same on open ground, with room to spare, so that the route also passes on the ground's mesh. */
bool route_check_on_ground(const Mission *mission, const Robot *robot, const Ground *ground, Run *run,
                           RouteFault *fault);

/* Whether the robot's body clears the ground at one point of it. */
bool route_fits_on_ground(const Robot *robot, const Ground *ground, Vec3 point);

/* Tells which triangles could replace part of a surface without spoiling a route. */
typedef struct RouteGuard {
    const World *world;
    double error;   /* m that the new surface may lie from the old */
    double grade;   /* the steepest that the robot climbs */
    PointGrid grid; /* an item indexes `places` */
    ARRAY(struct RoutePlace) places;
    Run *run;
} RouteGuard;

bool route_guard_create(const World *world, double error, Run *run, RouteGuard *guard);

/* Any number of threads may ask. */
bool route_guard_allows(const RouteGuard *guard, const Vec3 corners[3]);

#endif
