/* Filling in the fields that a tunnel spec leaves out. */
#ifndef ENGINE_TUNNEL_RESOLVE_H
#define ENGINE_TUNNEL_RESOLVE_H

#include "engine/tunnel/layout/profile.h"

/* Gives every field a value, except `start` and `goal`, which need the network. Only `surface_seed` depends on the
 * seed. A grid becomes drawn nodes and tunnels. The functions below, and all later steps, take this resolved spec. */
bool tunnel_resolve(const TunnelSpec *given, Run *run, TunnelSpec *spec);

/* Returns the least and the greatest distance in metres from any axis to its smooth wall or roof. */
Range tunnel_radius_extremes(const TunnelSpec *spec);

/* Returns the least radius of the tunnels that have no `profile`, or infinity if all have one. */
double tunnel_least_plain_radius(const TunnelSpec *spec);

/* Returns the largest profile that a generated tunnel can have. */
Profile tunnel_generated_profile(const TunnelSpec *spec);

/* Returns about the least `radius` with which the robot would fit. It takes the spec as it was given. */
double tunnel_least_radius(const TunnelSpec *given);

/* Returns the height of the bumps that the robot just manages on a floor, in metres. */
double tunnel_bump_limit(const TunnelSpec *spec);

/* Returns the radius in metres around the axis that wall noise never enters, so that the robot can always pass. */
double tunnel_core_radius(const TunnelSpec *spec);

/* With true sections, the core is a box that stands on the floor. All are in metres. */
typedef struct Core {
    double half_width;
    double roof, height; /* it reaches at least `roof` above the axis, and at least `height` above the floor */
} Core;

Core tunnel_core(const TunnelSpec *spec);

bool tunnel_section_fits(const TunnelSpec *spec, ProfileShape shape, Section section);

/* Whether the tunnels are large enough for the robot. With true sections, a drawn tunnel that has a size of its own
 * need not be: it is then a squeeze, which missions avoid. */
bool tunnel_fits_robot(const TunnelSpec *spec);

/* Returns how many metres above the axis a flying robot stays, to clear a floor that is `depth` metres below it. */
double tunnel_flight_lift(const TunnelSpec *spec, double depth);

/* Returns the steepest slope allowed for a generated axis, in degrees. */
double tunnel_slope_limit(const TunnelSpec *spec);

/* Returns the least thickness of rock between two tunnels, in metres. A thinner wall could fall between the mesher's
 * samples. */
static inline double tunnel_least_wall(const TunnelSpec *spec)
{
    return 2 * spec->resolution;
}

#endif
