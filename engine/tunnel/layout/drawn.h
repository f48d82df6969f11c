/* The part of a network that the spec draws. */
#ifndef ENGINE_TUNNEL_LAYOUT_DRAWN_H
#define ENGINE_TUNNEL_LAYOUT_DRAWN_H

#include "engine/tunnel/layout/network.h"
#include "engine/tunnel/spec.h"

/* Fails with WW_BAD_SPEC unless the tunnels name real nodes, use them all and form one network. */
bool drawn_check(const TunnelSpec *spec, Run *run);

/* Starts a network from a checked spec. With nothing drawn, it is one node at the origin. */
bool drawn_build(const TunnelSpec *spec, Run *run, Network *network);

/* Draws a tunnel's radius and roughness. */
Profile profile_pick(Range radius, Range roughness, Random *random);

#endif
