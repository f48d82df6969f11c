/* Whether the air round a network has the shape of its graph. */
#ifndef ENGINE_TUNNEL_SURFACE_OVERLAP_H
#define ENGINE_TUNNEL_SURFACE_OVERLAP_H

#include "engine/tunnel/layout/network.h"

typedef enum OverlapType {
    OVERLAP_NONE,
    OVERLAP_CROSSING,    /* walls merge away from a shared node, which would add a loop */
    OVERLAP_FILLED_LOOP, /* a loop is too tight to keep rock in its middle */
    OVERLAP_TANGLE,      /* so much lies in one place that the search gave up */
} OverlapType;

typedef struct Overlap {
    OverlapType type;
    uint32_t tunnels[2]; /* the older first */
    Vec3 place;
    double distance, needed; /* m between the axes there */
} Overlap;

/* Finds the worst overlap, for tunnels that are `swelling` times their reach and need `wall` metres between them.
 * False means that the run has failed. */
bool overlap_find(const Network *network, double reach_scale, double wall, Run *run, Overlap *overlap);

/* Fails the run with the overlap's tunnels, its place and the remedy. */
bool overlap_refuse(const Overlap *overlap, WwStatus status, Run *run);

#endif
