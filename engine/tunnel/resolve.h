/* Filling in the fields that a tunnel spec leaves out, and checking the result. */
#ifndef ENGINE_TUNNEL_RESOLVE_H
#define ENGINE_TUNNEL_RESOLVE_H

#include "engine/tunnel/spec.h"

/* Gives every field a value, except `start` and `goal`, which need the network. Only `surface_seed` depends on the
 * seed. A grid becomes drawn nodes and tunnels. The functions below, and all later steps, take this resolved spec. */
bool tunnel_resolve(const TunnelSpec *given, Run *run, TunnelSpec *spec);

/* Fails with WW_BAD_SPEC if fields contradict each other. */
bool tunnel_check_fields(const TunnelSpec *spec, Run *run);

/* Fails with WW_BAD_SPEC if the network would exceed a limit. Otherwise estimates its peak memory in bytes.
 * `drawn_length` is in metres. */
bool tunnel_check_cost(const TunnelSpec *spec, double drawn_length, Run *run, size_t *memory);

/* Returns the radius in metres around the axis that wall noise never enters, so that the robot can always pass. */
double tunnel_core_radius(const TunnelSpec *spec);

/* Returns how many metres above the axis a flying robot stays, to clear a floor that is close below the axis. */
double tunnel_flight_lift(const TunnelSpec *spec);

/* Returns the steepest slope allowed for a generated axis, in degrees. */
double tunnel_slope_limit(const TunnelSpec *spec);

/* Returns the least thickness of rock between two tunnels, in metres. A thinner wall could fall between the mesher's
 * samples. */
static inline double tunnel_least_wall(const TunnelSpec *spec)
{
    return 2 * spec->resolution;
}

#endif
