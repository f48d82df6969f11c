/* Finding a safe route across rough ground. */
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

/* Returns the peak memory of planning on a map of this size, in bytes, for any number of threads. */
double planner_memory(double samples, double spacing, const Robot *robot, double missions);

bool planner_begin(Planner *planner, const Ground *ground, const Robot *robot, Run *run);
void planner_end(Planner *planner);

/* Whether the robot can stand near a point, facing any direction. */
bool planner_is_safe(const Planner *planner, Vec3 point);

/* A quick test of two safe points. False means that neither function below would find a route between them. */
bool planner_may_join(const Planner *planner, Vec3 start, Vec3 goal);

/* Makes the straight line the mission's route, if that is safe. False means that the run has failed. */
bool planner_route_straight(const Planner *planner, Mission *mission);

/* Finds a route from each mission's start to its goal. Along it, the robot's pitch, roll and steps stay within its
 * limits, and its body clears the ground. A mission's route stays empty if none is found. No route depends on the other
 * missions. */
bool planner_route(const Planner *planner, Mission *missions, size_t count);

#endif
