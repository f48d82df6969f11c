/* What a tunnel world reports besides its mesh: missions, axes, warnings and the members of world.json. */
#ifndef ENGINE_TUNNEL_GROUND_TRUTH_H
#define ENGINE_TUNNEL_GROUND_TRUTH_H

#include "engine/tunnel/layout/features.h"
#include "engine/tunnel/layout/network.h"
#include "engine/tunnel/spec.h"
#include "engine/world/world.h"

/* Settles the spec's `start` and `goal`, on the network as it is before any cave-in. */
bool tunnel_choose_mission_ends(const Network *network, const Graph *graph, TunnelSpec *spec, Run *run);

/* Adds the missions to a world that has its graph and its indexed mesh.
 * A mission that cannot be driven because of what was drawn is flown instead, with a warning. */
bool tunnel_missions(const Network *network, const TunnelSpec *spec, Emitter *warnings, Run *run, World *world);

/* Sets `axes`, but for their floors. */
bool ground_truth_axes(const Network *network, Run *run, World *world);

/* Finds those floors, in a world that has its indexed mesh. */
bool ground_truth_floors(const Network *network, Run *run, World *world);

/* Adds TRAIT_MAPPED unless one passage lies over another. */
bool ground_truth_traits(const Network *network, Run *run, World *world);

/* Says where a drawn tunnel cannot be driven, or does not quite pass its nodes. */
void ground_truth_warn(const Network *network, const TunnelSpec *spec, Emitter *warnings);

/* Sets `resolved`, `metrics` and `truth`. */
bool tunnel_describe(const Network *network, const Features *features, const TunnelSpec *spec, Run *run, World *world);

#endif
