/* The paper's two types of random tunnel (section III-C), proposed as chains of nodes for the rules to test. */
#ifndef ENGINE_TUNNEL_LAYOUT_PROPOSALS_H
#define ENGINE_TUNNEL_LAYOUT_PROPOSALS_H

#include "engine/tunnel/layout/rules.h"

typedef struct Proposal {
    Profile profile;
    Range length;  /* m, for a grown tunnel */
    uint32_t from; /* a node of the network */
    uint32_t to;   /* another node of the network, or NO_INDEX for a dead end */
    Points points; /* the new nodes between them */
} Proposal;

/* The caller must set the proposal's `profile` and `length` first. Both functions stop as soon as they see that the
 * rules would refuse the tunnel, and return the reason. */
Verdict propose_grown(Rules *rules, Random *random, Proposal *proposal);
Verdict propose_connector(Rules *rules, Random *random, Proposal *proposal);

#endif
