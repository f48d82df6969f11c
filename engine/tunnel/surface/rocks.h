/* Rocks on the floor (the paper's Fig. 12), and the rubble that blocks a passage. Both keep out of the robot's way. */
#ifndef ENGINE_TUNNEL_SURFACE_ROCKS_H
#define ENGINE_TUNNEL_SURFACE_ROCKS_H

#include "engine/geometry/field/field.h"
#include "engine/tunnel/layout/features.h"
#include "engine/tunnel/layout/network.h"
#include "engine/tunnel/spec.h"

/* No place depends on `surface_seed`. */
bool rocks_place(const Network *network, const TunnelSpec *spec, Run *run, Features *features);

/* Makes them part of the field's rock. */
bool rocks_carve(const Rocks *rocks, Run *run, Field *field);

#endif
