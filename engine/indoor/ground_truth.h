/* What an indoor world reports besides its mesh: the graph, missions and the members of world.json. */
#ifndef ENGINE_INDOOR_GROUND_TRUTH_H
#define ENGINE_INDOOR_GROUND_TRUTH_H

#include "engine/indoor/plan.h"
#include "engine/world/world.h"

/* Builds the graph of rooms and hallways. Its nodes are each room's `inside`, then the middle of each door, then the
 * middle of each hallway cell. */
bool indoor_graph(const Plan *plan, Run *run, Graph *graph);

/* Adds the missions to a world that has its graph. */
bool indoor_missions(const Plan *plan, const IndoorSpec *spec, Run *run, World *world);

/* Sets the world's `resolved`, `metrics` and `truth`. */
bool indoor_describe(const Plan *plan, const IndoorSpec *spec, Run *run, World *world);

#endif
