/* Passages that have collapsed (the paper's Fig. 15). */
#ifndef ENGINE_TUNNEL_LAYOUT_CAVE_INS_H
#define ENGINE_TUNNEL_LAYOUT_CAVE_INS_H

#include "engine/tunnel/layout/features.h"
#include "engine/tunnel/layout/network.h"
#include "engine/tunnel/spec.h"

/* Replaces the network, and its graph, with what can still be reached from the spec's `start`, which must be settled.
 * That always includes its `goal`. */
bool cave_ins_apply(const TunnelSpec *spec, Run *run, Network *network, Graph *graph, Features *features);

#endif
