/* The rules that a generated tunnel must obey to join a network: spacing, junction angles and slope. */
#ifndef ENGINE_TUNNEL_LAYOUT_RULES_H
#define ENGINE_TUNNEL_LAYOUT_RULES_H

#include "engine/geometry/point_grid.h"
#include "engine/tunnel/layout/network.h"
#include "engine/tunnel/spec.h"

typedef enum Verdict {
    VERDICT_ALLOWED,
    VERDICT_TOO_CLOSE,
    VERDICT_TOO_SHARP,
    VERDICT_TOO_STEEP,
    VERDICT_NO_JUNCTION, /* the node has too many passages, or is near another junction */
    VERDICT_NO_PARTNER,  /* no other node lies within a connector's span */
    VERDICT_COUNT,
} Verdict;

typedef struct Rules {
    const TunnelSpec *spec;
    const Network *network;
    Run *run;
    double wall;         /* m: the least rock between generated tunnels */
    double slope_limit;  /* degrees */
    double fork_opening; /* the least gap between the passages of a fork, per metre from its node */
    PointGrid samples;   /* every third sample of the admitted tunnels */
    Indices near;
} Rules;

/* Sets up the rules, and admits the tunnels that the network already has. */
bool rules_begin(Rules *rules, const TunnelSpec *spec, const Network *network, Run *run);

/* Returns the least distance in metres between the axes of two tunnels with these reaches. */
double rules_separation(const Rules *rules, double reach, double other_reach);

/* Whether a new tunnel may end at a node. */
Verdict rules_judge_node(const Rules *rules, uint32_t node);

/* A quick first test of whether a new axis may pass through a point, `distance` metres from its `start` node. */
bool rules_allow_point(Rules *rules, Vec3 point, double reach, uint32_t start, double distance);

/* Judges the network's newest tunnel. */
Verdict rules_judge_tunnel(Rules *rules);

/* Makes later tunnels keep clear of this one. */
bool rules_admit(Rules *rules, const Tunnel *tunnel);

/* Forgets the tunnels that have been taken out of the network. */
void rules_forget_removed(Rules *rules);

#endif
