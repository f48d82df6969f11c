/* What a tunnel world reports besides its mesh: missions, axes, warnings and the members of world.json. */
#ifndef ENGINE_TUNNEL_GROUND_TRUTH_H
#define ENGINE_TUNNEL_GROUND_TRUTH_H

#include "engine/tunnel/layout/features.h"
#include "engine/tunnel/layout/network.h"
#include "engine/tunnel/spec.h"
#include "engine/world/world.h"

/* Chooses the spec's `start` and `goal` if they are absent. Call it before the cave-ins. Fails with WW_INFEASIBLE if
 * the spec names a node that the network does not have. */
bool tunnel_choose_mission_ends(const Network *network, const Graph *graph, TunnelSpec *spec, Run *run);

/* Adds the missions to a world that has its graph and its indexed mesh. If drawn tunnels keep the robot from driving a
 * mission, it flies instead, with a warning. Fails with WW_INFEASIBLE if the robot cannot pass. */
bool tunnel_missions(const Network *network, const TunnelSpec *spec, Emitter *warnings, Run *run, World *world);

/* Sets the world's `axes`, except for their floor heights. */
bool ground_truth_axes(const Network *network, Run *run, World *world);

/* Sets the floor height under each axis point, in a world that has its indexed mesh. Fails with WW_INFEASIBLE if the
 * floor of a drawn tunnel buries another passage. */
bool ground_truth_floors(const Network *network, const Drawing *drawing, Run *run, World *world);

/* Adds TRAIT_MAPPED unless one passage lies over another. */
bool ground_truth_traits(const Network *network, Run *run, World *world);

/* Warns where a drawn tunnel is too small or too steep, or where its axis misses one of its nodes. */
void tunnel_warn_of_axes(const Network *network, const TunnelSpec *spec, Emitter *warnings);

/* Adds the warnings of drawing_warn to a world that has its indexed mesh. */
bool tunnel_warn_of_drawing(const Network *network, const TunnelSpec *spec, Run *run, World *world);

/* Sets the world's `resolved`, `metrics` and `truth`. */
bool tunnel_describe(const Network *network, const Features *features, const TunnelSpec *spec, Run *run, World *world);

#endif
