/* Finding a safe way across rough ground. */
#ifndef ENGINE_TERRAIN_PLANNER_H
#define ENGINE_TERRAIN_PLANNER_H

#include "engine/geometry/lattice.h"
#include "engine/world/world.h"

typedef struct Planner {
    const Ground *ground;
    const Robot *robot;
    Run *run;
    size_t stride; /* samples between the lattice's nodes */
    Lattice lattice;
} Planner;

/* The most bytes that planning holds on a map of this size, whatever the threads. */
double planner_memory(double samples, double spacing, const Robot *robot, double missions);

bool planner_begin(Planner *planner, const Ground *ground, const Robot *robot, Run *run);
void planner_end(Planner *planner);

/* Whether the robot can stand near a point, facing any way. */
bool planner_is_safe(const Planner *planner, Vec3 point);

/* Lays a route from each mission's start to its goal, on which the robot's pitch, roll and steps stay within its limits
 * and its body clears the ground. Leaves a route empty if it finds none. No route depends on the other missions. */
bool planner_route(const Planner *planner, Mission *missions, size_t count);

#endif
