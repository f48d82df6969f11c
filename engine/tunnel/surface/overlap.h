/* Testing that a network's walls merge only where its graph has a junction. */
#ifndef ENGINE_TUNNEL_SURFACE_OVERLAP_H
#define ENGINE_TUNNEL_SURFACE_OVERLAP_H

#include "engine/tunnel/layout/network.h"

typedef enum OverlapType {
    OVERLAP_NONE,
    OVERLAP_CROSSING,    /* walls merge away from a shared node, which would add a loop */
    OVERLAP_FILLED_LOOP, /* a loop is too tight to keep rock in its middle */
    OVERLAP_TANGLE,      /* so many passages are in one place that the search gave up */
} OverlapType;

typedef struct Overlap {
    OverlapType type;
    uint32_t tunnels[2]; /* the older first */
    Vec3 place;
    double distance, needed; /* m between the axes at that place: the actual and the least allowed */
} Overlap;

/* Finds the worst overlap, or stores OVERLAP_NONE. Each tunnel's reach is multiplied by `reach_scale`, and tunnels need
 * `wall` metres of rock between them. Returns false only if the run has failed. */
bool overlap_find(const Network *network, double reach_scale, double wall, Run *run, Overlap *overlap);

/* Fails the run with a message that names the overlap's tunnels, its place and the remedy. Returns false. */
bool overlap_refuse(const Overlap *overlap, WwStatus status, Run *run);

#endif
