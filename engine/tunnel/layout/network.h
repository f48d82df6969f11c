/* The paper's tunnel network graph: nodes, and tunnels whose axes pass through them. An axis is a tunnel's centre line,
 * stored as a row of samples. A passage is the part of a tunnel between two neighbouring nodes.
 *
 * Adding a tunnel never changes the earlier ones, so growth can add one, test it and remove it again. */
#ifndef ENGINE_TUNNEL_LAYOUT_NETWORK_H
#define ENGINE_TUNNEL_LAYOUT_NETWORK_H

#include "engine/tunnel/layout/profile.h"

#define SAMPLE_SPACING 0.5   /* m: the largest gap between axis samples, before junction floors move them */
#define MAX_FLOOR_SLOPE 45.0 /* degrees: a steeper passage is a shaft, and has no floor */

typedef enum Origin {
    ORIGIN_DRAWN,
    ORIGIN_GROWN,
    ORIGIN_CONNECTOR,
} Origin;

typedef struct Node {
    Vec3 position;
    uint32_t last_stop; /* NO_INDEX while no tunnel passes */
    uint32_t passages;  /* how many passages meet here */
    uint32_t number;    /* its index before the cave-ins; NO_INDEX at the closed end of a stub */
    NodeSection size;   /* from the spec's `sections`; its width is 0 or NAN if there is none */
    bool rounded;       /* a corner between two straight legs, which the axis cuts */
} Node;

/* One visit of a tunnel to a node. It also describes the passage from there to the tunnel's next stop, if any. */
typedef struct Stop {
    uint32_t node, tunnel, sample;
    uint32_t earlier; /* the previous stop of any tunnel at the same node, or NO_INDEX */

    double length;   /* m along the spline; unlike the length of the axis, it does not depend on any radius */
    double steepest; /* degrees */
    bool shaft;      /* round, with no floor */
    bool squeeze;    /* too small for the robot */
    bool stub;       /* the open end of a blocked passage, which is not an edge of the graph */
} Stop;

typedef struct Sample {
    Vec3 position, tangent;
    double distance; /* m from the tunnel's start */
    uint32_t stop;   /* the stop whose passage holds this sample */
    Section section;
} Sample;

typedef struct Tunnel {
    Origin origin;
    Profile profile;
    uint32_t first_stop, last_stop;
    bool closed;
    uint32_t number; /* its index before the cave-ins */
} Tunnel;

typedef struct Network {
    bool floored;
    bool straight;      /* drawn tunnels have straight legs */
    bool true_sections; /* see TunnelSpec */
    double deepest;     /* m: the greatest depth of a floor under a profile's axis, by which floors may differ */
    ARRAY(Node) nodes;
    ARRAY(Tunnel) tunnels;
    ARRAY(Stop) stops;
    ARRAY(Sample) samples;
} Network;

void network_free(Network *network, Run *run);

bool network_add_node(Network *network, Vec3 position, Run *run);

/* Adds a tunnel through two or more nodes, and fits its floor to the tunnels that it meets. Neighbouring nodes must lie
 * apart. Fails with WW_BAD_SPEC if the axes become too long. */
bool network_add_tunnel(Network *network, const Indices *nodes, Origin origin, Profile profile, Run *run);

/* Removes the newest tunnel, but not its nodes. */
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

/* Returns the farthest that the wall can be from a sample, as seen from above, in metres. */
static inline double sample_breadth(const Network *network, uint32_t sample)
{
    const Profile *profile = &sample_tunnel(network, sample)->profile;

    return network->true_sections ? network->samples.items[sample].section.half_width + profile->swell : profile->reach;
}

/* Returns the length of a tunnel's axis, in metres. */
static inline double tunnel_length(const Network *network, const Tunnel *tunnel)
{
    return stop_sample(network, tunnel->last_stop)->distance;
}

/* Returns how far a point lies below the plane through a sample, in metres. The plane has the slope of the axis, and is
 * level from side to side. */
static inline double sample_rise_over(const Sample *sample, Vec3 point)
{
    Vec3 offset = vec_flat(vec_sub(point, sample->position)), heading = vec_flat(sample->tangent);
    double climb = sample->tangent.z * vec_dot(offset, heading) / greater(vec_dot(heading, heading), 0.25);

    return sample->position.z + climb - point.z;
}

static inline bool stop_is_drivable(const Stop *stop, const Robot *robot)
{
    return !stop->shaft && !stop->squeeze && stop->steepest <= robot->max_slope;
}

/* Whether the passage that starts at a stop is an edge of the graph. Edges have the same order as their stops. */
static inline bool stop_is_edge(const Network *network, uint32_t stop)
{
    return !stop_is_last(network, stop) && !network->stops.items[stop].stub;
}

bool network_graph(const Network *network, Run *run, Graph *graph);

/* Returns the first stop of each edge of the graph, in the run's memory, or NULL if the run has failed. */
uint32_t *network_edge_stops(const Network *network, Run *run);

/* Returns the node that had this number before the cave-ins. The node must still exist. */
uint32_t network_find_node(const Network *network, int64_t number);

/* Like stop_is_drivable. With true sections, it also refuses a passage that ends at the top of a shaft. */
bool network_is_drivable(const Network *network, const Stop *stop, const Robot *robot);

double network_widest_reach(const Network *network);

/* Returns the distance in metres from a sample to a node, along the sample's tunnel. It is infinite if that tunnel does
 * not pass the node. */
double network_distance_to_node(const Network *network, uint32_t sample, uint32_t node);

/* Returns the steepest slope of the floor between two samples, in degrees. */
double network_steepest(const Network *network, uint32_t first, uint32_t last);

/* The last part of network_add_tunnel: raises or lowers the newest tunnel's axis near its junctions, so that tunnels
 * that meet share one floor. Where that is impossible, as when one passage dives under the other, it leaves the axis
 * alone and makes those passages shafts. */
bool junction_floors_level(Network *network, const Tunnel *tunnel, Run *run);

#endif
