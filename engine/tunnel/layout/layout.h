/* The steps that lay out a tunnel network, in the order in which they run. Each takes a resolved spec. */
#ifndef ENGINE_TUNNEL_LAYOUT_LAYOUT_H
#define ENGINE_TUNNEL_LAYOUT_LAYOUT_H

#include "engine/tunnel/layout/features.h"
#include "engine/tunnel/layout/network.h"
#include "engine/tunnel/spec.h"

/* Adds up the lengths of the drawn tunnels, in metres. */
bool drawn_measure(const TunnelSpec *spec, Run *run, double *length);

/* Starts a network with the tunnels that a checked spec draws. If it draws nothing, the network is one node at the
 * origin. */
bool drawn_build(const TunnelSpec *spec, Run *run, Network *network);

/* Adds the grown tunnels and then the connectors. Fails with WW_INFEASIBLE unless all that the spec asks for fit. Each
 * `variant` gives another layout. Unless `length` is NAN, the last few tunnels bring the network to that many metres.
 */
bool network_grow(Network *network, const TunnelSpec *spec, uint64_t variant, double length, Run *run);

/* Collapses passages (the paper's Fig. 15), and replaces the network and its graph with the part that can still be
 * reached from the spec's `start`. That part always includes `goal`. Both nodes must have been chosen already. */
bool cave_ins_apply(const TunnelSpec *spec, Run *run, Network *network, Graph *graph, Features *features);

/* What the cave-ins did to the passage that leads from a stop to the next stop. */
typedef struct PassageState {
    bool fallen;
    uint32_t stubs[2]; /* how many samples stay open at the passage's start, and at its end */
} PassageState;

/* The last part of cave_ins_apply: copies what is left of a network into `collapsed`. Axes are cut, but never moved.
 * `states` has an entry for each stop, and `distances` for each node. The nodes with a finite distance are kept, in
 * their order. */
bool collapsed_network_build(const Network *network, const PassageState *states, const double *distances, Run *run,
                             Network *collapsed);

/* Adds chambers, which are domed rooms at junctions. They do not change the network, and shrink to fit the space that
 * it leaves. Fails with WW_INFEASIBLE if too few fit. */
bool chambers_place(const Network *network, const TunnelSpec *spec, Run *run, Features *features);

#endif
