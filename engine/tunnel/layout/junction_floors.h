/* Making tunnels that meet share one floor. */
#ifndef ENGINE_TUNNEL_LAYOUT_JUNCTION_FLOORS_H
#define ENGINE_TUNNEL_LAYOUT_JUNCTION_FLOORS_H

#include "engine/tunnel/layout/network.h"

/* Raises or lowers the newest tunnel's axis near its junctions. Where no common floor is possible, as when one passage
 * dives under the other, leaves the axis alone and makes those passages shafts. */
bool junction_floors_level(Network *network, const Tunnel *tunnel, Run *run);

#endif
