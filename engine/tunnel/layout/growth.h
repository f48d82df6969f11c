/* Adding the generated tunnels to a network. */
#ifndef ENGINE_TUNNEL_LAYOUT_GROWTH_H
#define ENGINE_TUNNEL_LAYOUT_GROWTH_H

#include "engine/tunnel/layout/network.h"
#include "engine/tunnel/spec.h"

/* Adds exactly the grown tunnels and then the connectors that the spec asks for, or fails with WW_INFEASIBLE. */
bool network_grow(Network *network, const TunnelSpec *spec, Run *run);

#endif
