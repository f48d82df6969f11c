/* Domed rooms at junctions. They leave the network as it is, and take only the room that it leaves them. */
#ifndef ENGINE_TUNNEL_LAYOUT_CHAMBERS_H
#define ENGINE_TUNNEL_LAYOUT_CHAMBERS_H

#include "engine/tunnel/layout/features.h"
#include "engine/tunnel/layout/network.h"
#include "engine/tunnel/spec.h"

bool chambers_place(const Network *network, const TunnelSpec *spec, Run *run, Features *features);

#endif
