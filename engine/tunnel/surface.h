/* Wrapping a network in rock. */
#ifndef ENGINE_TUNNEL_SURFACE_H
#define ENGINE_TUNNEL_SURFACE_H

#include "engine/geometry/mesh.h"
#include "engine/tunnel/features.h"
#include "engine/tunnel/network.h"
#include "engine/tunnel/spec.h"

/* Gives one closed surface with a handle for each of the network's loops. */
bool surface_build(const Network *network, const Features *features, const TunnelSpec *spec, Run *run, World *world);

#endif
