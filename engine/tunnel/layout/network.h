/* The paper's tunnel network graph: nodes, and tunnels whose axes pass through them.
 *
 * A tunnel never alters those added before it, so growth can try one, judge it and take it back. */
#ifndef ENGINE_TUNNEL_LAYOUT_NETWORK_H
#define ENGINE_TUNNEL_LAYOUT_NETWORK_H

#include "engine/world/world.h"

#define SAMPLE_SPACING 0.5   /* m: the most between the samples of an axis, before landings */
#define MAX_FLOOR_SLOPE 45.0 /* degrees: a steeper passage is a shaft, and has no floor */

typedef enum Origin {
    ORIGIN_DRAWN,
    ORIGIN_GROWN,
    ORIGIN_CONNECTOR,
} Origin;

typedef struct Profile {
    double radius, roughness;
    double reach; /* m: the farthest that the wall can be from the axis, whatever the seeds */
} Profile;

typedef struct Node {
    Vec3 position;
    uint32_t last_stop; /* NO_INDEX while no tunnel passes */
    uint32_t passages;  /* that meet here */
    uint32_t number;    /* its index before any cave-in; NO_INDEX at the blind end of a stub */
} Node;

/* A tunnel's call at a node, and the passage from there to its next stop, if it has one. */
typedef struct Stop {
    uint32_t node, tunnel, sample;
    uint32_t earlier; /* the stop before this one at the same node, or NO_INDEX */

    double length;   /* m along the spline; unlike the axis, it does not depend on any radius */
    double steepest; /* degrees */
    bool shaft;      /* round, with no floor */
    bool stub;       /* what is left of a blocked passage: it is no edge of the graph */
} Stop;

typedef struct Sample {
    Vec3 position, tangent;
    double distance; /* m from the tunnel's start */
    uint32_t stop;   /* the one whose passage it lies on */
} Sample;

typedef struct Tunnel {
    Origin origin;
    Profile profile;
    uint32_t first_stop, last_stop;
    bool closed;
    uint32_t number; /* its index before any cave-in */
} Tunnel;

typedef struct Network {
    bool floored;
    ARRAY(Node) nodes;
    ARRAY(Tunnel) tunnels;
    ARRAY(Stop) stops;
    ARRAY(Sample) samples;
} Network;

bool network_add_node(Network *network, Vec3 position, Run *run);

/* Lays an axis through the nodes, whose neighbours must lie apart, and fits its floor to the tunnels that it meets. */
bool network_add_tunnel(Network *network, const Indices *nodes, Origin origin, Profile profile, Run *run);

/* Takes back the newest tunnel, but not its nodes. */
void network_remove_tunnel(Network *network);

static inline bool stop_is_last(const Network *network, uint32_t stop)
{
    return stop == network->tunnels.items[network->stops.items[stop].tunnel].last_stop;
}

static inline const Sample *stop_sample(const Network *network, uint32_t stop)
{
    return &network->samples.items[network->stops.items[stop].sample];
}

static inline const Stop *sample_stop(const Network *network, uint32_t sample)
{
    return &network->stops.items[network->samples.items[sample].stop];
}

static inline const Tunnel *sample_tunnel(const Network *network, uint32_t sample)
{
    return &network->tunnels.items[sample_stop(network, sample)->tunnel];
}

static inline uint32_t tunnel_first_sample(const Network *network, const Tunnel *tunnel)
{
    return network->stops.items[tunnel->first_stop].sample;
}

static inline uint32_t tunnel_last_sample(const Network *network, const Tunnel *tunnel)
{
    return network->stops.items[tunnel->last_stop].sample;
}

/* m along the axis. */
static inline double tunnel_length(const Network *network, const Tunnel *tunnel)
{
    return stop_sample(network, tunnel->last_stop)->distance;
}

/* m by which a point lies below a sample's axis, were its slope carried on, and level from side to side. */
static inline double sample_rise_over(const Sample *sample, Vec3 point)
{
    Vec3 offset = vec_flat(vec_sub(point, sample->position)), heading = vec_flat(sample->tangent);
    double climb = sample->tangent.z * vec_dot(offset, heading) / greater(vec_dot(heading, heading), 0.25);

    return sample->position.z + climb - point.z;
}

static inline bool stop_is_drivable(const Stop *stop, const Robot *robot)
{
    return !stop->shaft && stop->steepest <= robot->max_slope;
}

/* Whether the passage after a stop is an edge of the graph. Edges come in the order of their stops. */
static inline bool stop_is_edge(const Network *network, uint32_t stop)
{
    return !stop_is_last(network, stop) && !network->stops.items[stop].stub;
}

bool network_graph(const Network *network, Run *run, Graph *graph);

/* The stop that each edge of the graph starts at. */
uint32_t *network_edge_stops(const Network *network, Run *run);

double network_widest_reach(const Network *network);

/* m along a sample's own tunnel to a node; infinite if that tunnel does not pass it. */
double network_distance_to_node(const Network *network, uint32_t sample, uint32_t node);

/* Degrees: the steepest part of the axis between two samples. */
double network_steepest(const Network *network, uint32_t first, uint32_t last);

/* Raises or lowers the newest tunnel's axis near its junctions. Where no common floor is possible, as when one passage
 * dives under the other, leaves the axis alone and makes those passages shafts. */
bool junction_floors_level(Network *network, const Tunnel *tunnel, Run *run);

#endif
