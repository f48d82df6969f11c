/* Building the rock around a network: the loose rocks, and the mesh of the walls. */
#ifndef ENGINE_TUNNEL_SURFACE_SURFACE_H
#define ENGINE_TUNNEL_SURFACE_SURFACE_H

#include "engine/geometry/field/field.h"
#include "engine/geometry/mesh/mesh.h"
#include "engine/tunnel/layout/features.h"
#include "engine/tunnel/layout/network.h"
#include "engine/tunnel/spec.h"

/* Places the rocks on the floor (the paper's Fig. 12) and the rubble that blocks fallen passages. Both stay out of the
 * robot's path, and neither depends on `surface_seed`. Fails with WW_INFEASIBLE if too few rocks fit. */
bool rocks_place(const Network *network, const TunnelSpec *spec, Run *run, Features *features);

/* Adds the rocks to the solid part of the field. */
bool rocks_carve(const Rocks *rocks, Run *run, Field *field);

/* Sets the world's mesh to one closed surface, with a handle for each loop of the network. Fails with WW_INFEASIBLE if
 * the mesh cannot have that shape. */
bool surface_build(const Network *network, const Features *features, const TunnelSpec *spec, Run *run, World *world);

#endif
