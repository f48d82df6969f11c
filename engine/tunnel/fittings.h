/* The objects in a tunnel network. */
#ifndef ENGINE_TUNNEL_FITTINGS_H
#define ENGINE_TUNNEL_FITTINGS_H

#include "engine/tunnel/layout/network.h"

/* Adds the fittings, the debris and the artifacts to a world that has its indexed mesh and its missions. Every axis
 * stays open to the robot. Adds to `obstacles` the number of objects that are not services or artifacts. */
bool tunnel_dress(const Network *network, const TunnelSpec *spec, Run *run, World *world, size_t *obstacles);

/* The part of tunnel_dress that adds what runs along whole tunnels. */
void services_install(const Network *network, const FittingsSpec *spec, Site *site);

/* Returns about the bytes that the objects along `length` metres of tunnel need. */
double tunnel_dressing_memory(const TunnelSpec *spec, double length);

#endif
