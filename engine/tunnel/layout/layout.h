/* The steps that lay out a tunnel network, in the order in which they run. Each takes a resolved spec. */
#ifndef ENGINE_TUNNEL_LAYOUT_LAYOUT_H
#define ENGINE_TUNNEL_LAYOUT_LAYOUT_H

#include "engine/tunnel/layout/features.h"
#include "engine/tunnel/layout/network.h"
#include "engine/tunnel/spec.h"

/* Fails with WW_BAD_SPEC unless the tunnels name real nodes, use them all and form one network. */
bool drawn_check(const TunnelSpec *spec, Run *run);

/* Starts a network from a checked spec. With nothing drawn, it is one node at the origin. */
bool drawn_build(const TunnelSpec *spec, Run *run, Network *network);

/* Draws a tunnel's radius and roughness. */
Profile profile_pick(Range radius, Range roughness, Random *random);

/* Adds exactly the grown tunnels and then the connectors that the spec asks for, or fails with WW_INFEASIBLE. */
bool network_grow(Network *network, const TunnelSpec *spec, Run *run);

/* Replaces the network, and its graph, with what can still be reached from the spec's `start`, which must be settled.
 * That always includes its `goal`. */
bool cave_ins_apply(const TunnelSpec *spec, Run *run, Network *network, Graph *graph, Features *features);

/* That of the passage after a stop. */
typedef struct PassageState {
    bool fallen;
    uint32_t stubs[2]; /* how many of its samples stay open from each end */
} PassageState;

/* Keeps the nodes whose `distances` are finite, in their order. `fates` is by stop. */
bool collapsed_network_build(const Network *network, const PassageState *states, const double *distances, Run *run,
                             Network *collapsed);

bool chambers_place(const Network *network, const TunnelSpec *spec, Run *run, Features *features);

#endif
