/* The paper's two random tunnels (section III-C), as chains of nodes for the rules to judge. */
#ifndef ENGINE_TUNNEL_LAYOUT_PROPOSALS_H
#define ENGINE_TUNNEL_LAYOUT_PROPOSALS_H

#include "engine/tunnel/layout/rules.h"

typedef struct Proposal {
    Profile profile;
    uint32_t from; /* a node of the network */
    uint32_t to;   /* another, or NO_INDEX for a dead end */
    Points points; /* the new nodes between them */
} Proposal;

/* Both need `profile` set. They give up, with the reason, as soon as they see that the rules would refuse. */
Verdict propose_grown(Rules *rules, Random *random, Proposal *proposal);
Verdict propose_connector(Rules *rules, Random *random, Proposal *proposal);

#endif
