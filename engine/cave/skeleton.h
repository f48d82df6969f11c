/* The skeleton of a cave: a graph of the paper's structural points. The passages are carved along its edges. */
#ifndef ENGINE_CAVE_SKELETON_H
#define ENGINE_CAVE_SKELETON_H

#include "engine/cave/spec.h"
#include "engine/world/world.h"

typedef struct Joint {
    Range radius; /* m: what the passage varies within here */
    bool sealed;  /* never joined to another dead end */
} Joint;

typedef struct Skeleton {
    Graph graph;         /* edges are straight */
    ARRAY(Joint) joints; /* for each node */
} Skeleton;

/* Adds a point, to the millimetre, and an edge to it from `previous` unless that is NO_INDEX. Returns its number, or
 * NO_INDEX if the run has failed. */
uint32_t skeleton_add(Skeleton *skeleton, Vec3 position, Joint joint, uint32_t previous, Run *run);
bool skeleton_join(Skeleton *skeleton, uint32_t from, uint32_t to, Run *run);

/* The spec's nodes under their own numbers, and points along splines between them. */
bool skeleton_from_guide(const CaveSpec *spec, Run *run, Skeleton *skeleton);

typedef struct DeadEnds {
    size_t found;  /* those that are not sealed */
    size_t joined; /* the spec's share of them */
} DeadEnds;

bool links_add(Skeleton *skeleton, const CaveSpec *spec, Run *run, DeadEnds *dead_ends);

#endif
