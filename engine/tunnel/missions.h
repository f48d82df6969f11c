/* Trips through a network. */
#ifndef ENGINE_TUNNEL_MISSIONS_H
#define ENGINE_TUNNEL_MISSIONS_H

#include "engine/tunnel/layout/network.h"
#include "engine/tunnel/spec.h"
#include "engine/world/world.h"

/* Settles the spec's `start` and `goal`, on the network as it is before any cave-in. */
bool tunnel_choose_mission_ends(const Network *network, const Graph *graph, TunnelSpec *spec, Run *run);

/* Adds the missions to a world that has its graph and its indexed mesh.
 * A mission that cannot be driven because of what was drawn is flown instead, with a warning. */
bool tunnel_missions(const Network *network, const TunnelSpec *spec, Emitter *warnings, Run *run, World *world);

#endif
