/* What a cave world reports besides its mesh: missions and the members of world.json. */
#ifndef ENGINE_CAVE_GROUND_TRUTH_H
#define ENGINE_CAVE_GROUND_TRUTH_H

#include "engine/cave/skeleton.h"
#include "engine/cave/surface.h"

/* Adds the missions to a world that has its graph. Routes follow the graph exactly, because it is always clear of rock.
 * Sets `*reachable` to an array that tells, for each edge, whether the robot can get there from the first mission. */
bool cave_missions(const CaveSpec *given, const CaveSpec *spec, const Section *sections, Run *run, World *world,
                   bool **reachable);

typedef struct CaveFacts {
    const char *random_rule; /* the rule for Z if it was made at random, or NULL */
    DeadEnds dead_ends;
    CaveSurface surface;
} CaveFacts;

/* Sets the world's `resolved`, `metrics` and `truth`. */
bool cave_describe(const CaveFacts *facts, const CaveSpec *spec, Run *run, World *world);

#endif
