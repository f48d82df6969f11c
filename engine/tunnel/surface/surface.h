/* Wrapping a network in rock. */
#ifndef ENGINE_TUNNEL_SURFACE_SURFACE_H
#define ENGINE_TUNNEL_SURFACE_SURFACE_H

#include "engine/geometry/mesh/mesh.h"
#include "engine/tunnel/layout/features.h"
#include "engine/tunnel/layout/network.h"
#include "engine/tunnel/spec.h"

/* Gives one closed surface with a handle for each of the network's loops. */
bool surface_build(const Network *network, const Features *features, const TunnelSpec *spec, Run *run, World *world);

#endif
