/* Filling in what a tunnel spec leaves open, and judging the result. */
#ifndef ENGINE_TUNNEL_RESOLVE_H
#define ENGINE_TUNNEL_RESOLVE_H

#include "engine/tunnel/spec.h"

/* Gives every field a value, but for `start` and `goal`, which wait for the network. Only `surface_seed` depends on
 * the seed. The functions below, and every later stage, take a resolved spec, in which a grid is a drawing. */
bool tunnel_resolve(const TunnelSpec *given, Run *run, TunnelSpec *spec);

/* Fails with WW_BAD_SPEC if fields contradict each other. */
bool tunnel_check_fields(const TunnelSpec *spec, Run *run);

/* The same if the network would pass a limit; otherwise estimates its memory. */
bool tunnel_check_cost(const TunnelSpec *spec, double drawn_length, Run *run, size_t *memory);

/* m: no bump of a wall comes nearer to the axis than this, which is what lets the robot pass. */
double tunnel_core_radius(const TunnelSpec *spec);

/* m: how far above the axis a flying robot keeps, to clear a floor that lies close below it. */
double tunnel_flight_lift(const TunnelSpec *spec);

/* Degrees: the steepest that a generated axis may be. */
double tunnel_slope_limit(const TunnelSpec *spec);

/* m: the least rock between walls. Anything thinner could fall between the mesher's samples. */
static inline double tunnel_least_wall(const TunnelSpec *spec)
{
    return 2 * spec->resolution;
}

#endif
