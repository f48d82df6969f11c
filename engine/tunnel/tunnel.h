/* Tunnel networks, after Cano, Tardioli and Mosteo, "Procedural generation of tunnel networks for unsupervised
 * training and testing in underground applications". */
#ifndef ENGINE_TUNNEL_TUNNEL_H
#define ENGINE_TUNNEL_TUNNEL_H

#include "engine/spec/kind.h"

extern const Kind tunnel_kind;

#endif
