/* The rules that a generated tunnel must keep toward the network that it joins. */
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
    VERDICT_NO_JUNCTION, /* the node is full, or near another junction */
    VERDICT_NO_PARTNER,  /* no node lies at a connector's distance */
    VERDICT_COUNT,
} Verdict;

typedef struct Rules {
    const TunnelSpec *spec;
    const Network *network;
    Run *run;
    double wall;         /* m of rock between generated tunnels */
    double slope_limit;  /* degrees */
    double fork_opening; /* the least gap between the passages of a fork, for each metre from its node */
    PointGrid samples;   /* every few samples of the admitted tunnels */
    Indices near;
} Rules;

/* Admits the tunnels that the network already has. */
bool rules_begin(Rules *rules, const TunnelSpec *spec, const Network *network, Run *run);

/* m that the axes of two tunnels keep between them, given their reaches. */
double rules_separation(const Rules *rules, double reach, double other_reach);

/* Whether a new tunnel may end at a node. */
Verdict rules_judge_node(const Rules *rules, uint32_t node);

/* Whether an axis may pass a point that lies `distance` from its start at a node. A cheap first test. */
bool rules_allow_point(Rules *rules, Vec3 point, double reach, uint32_t start, double distance);

/* Judges the network's newest tunnel. */
Verdict rules_judge_tunnel(Rules *rules);

/* Makes later tunnels keep clear of this one. */
bool rules_admit(Rules *rules, const Tunnel *tunnel);

/* Forgets the tunnels that have been taken out of the network. */
void rules_forget_removed(Rules *rules);

#endif
