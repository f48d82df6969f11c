/* What a world tells of its network: the ground truth. */
#ifndef ENGINE_TUNNEL_GROUND_TRUTH_H
#define ENGINE_TUNNEL_GROUND_TRUTH_H

#include "engine/tunnel/layout/features.h"
#include "engine/tunnel/layout/network.h"
#include "engine/tunnel/spec.h"
#include "engine/world/world.h"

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
