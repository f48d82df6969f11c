/* Building the rock around a network: the loose rocks, and the mesh of the walls. */
#ifndef ENGINE_TUNNEL_SURFACE_SURFACE_H
#define ENGINE_TUNNEL_SURFACE_SURFACE_H

#include "engine/geometry/field/field.h"
#include "engine/geometry/mesh/mesh.h"
#include "engine/tunnel/layout/features.h"
#include "engine/tunnel/layout/network.h"
#include "engine/tunnel/spec.h"

/* No place depends on `surface_seed`. */
bool rocks_place(const Network *network, const TunnelSpec *spec, Run *run, Features *features);

/* Makes them part of the field's rock. */
bool rocks_carve(const Rocks *rocks, Run *run, Field *field);

/* Gives one closed surface with a handle for each of the network's loops. */
bool surface_build(const Network *network, const Features *features, const TunnelSpec *spec, Run *run, World *world);

#endif
