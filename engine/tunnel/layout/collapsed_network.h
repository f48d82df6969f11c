/* What is left of a network once some passages have fallen. Its axes are the old ones, cut but not moved. */
#ifndef ENGINE_TUNNEL_LAYOUT_COLLAPSED_NETWORK_H
#define ENGINE_TUNNEL_LAYOUT_COLLAPSED_NETWORK_H

#include "engine/tunnel/layout/network.h"

/* That of the passage after a stop. */
typedef struct PassageState {
    bool fallen;
    uint32_t stubs[2]; /* how many of its samples stay open from each end */
} PassageState;

/* Keeps the nodes whose `distances` are finite, in their order. `fates` is by stop. */
bool collapsed_network_build(const Network *network, const PassageState *states, const double *distances, Run *run,
                             Network *collapsed);

#endif
