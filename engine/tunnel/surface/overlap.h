/* Testing that a network's walls merge only where its graph has a junction. */
#ifndef ENGINE_TUNNEL_SURFACE_OVERLAP_H
#define ENGINE_TUNNEL_SURFACE_OVERLAP_H

#include "engine/tunnel/layout/network.h"

typedef enum OverlapType {
    OVERLAP_CROSSING,    /* walls merge away from a shared node, which would add a loop */
    OVERLAP_FILLED_LOOP, /* a loop is too tight to keep rock in its middle */
    OVERLAP_TANGLE,      /* so many passages are in one place that the search gave up */
} OverlapType;

typedef struct Overlap {
    OverlapType type;
    uint32_t tunnels[2]; /* the older first */
    Vec3 place;
    double apart;            /* m between the axes at that place */
    double distance, needed; /* m in the direction that separates them best: the actual and the least allowed */
    bool by_spline;          /* straight legs would not overlap there */
} Overlap;

typedef ARRAY(Overlap) Overlaps;

/* Lists each place that has an overlap. Each tunnel's reach is multiplied by `reach_scale`, and tunnels need
 * `wall` metres of rock between them. Returns false only if the run has failed. */
bool overlap_find(const Network *network, double reach_scale, double wall, Run *run, Overlaps *overlaps);

/* Marks the overlaps that are not among those of the same drawing with straight legs. */
void overlap_blame_spline(Overlaps *overlaps, const Overlaps *straight);

/* Adds a fault for each overlap, which names its tunnels, its place and the remedy. */
void overlap_refuse(const Overlaps *overlaps, const Drawing *drawing, WwStatus status, Run *run);

#endif
