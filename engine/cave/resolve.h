/* Filling in the fields that a cave spec leaves out. */
#ifndef ENGINE_CAVE_RESOLVE_H
#define ENGINE_CAVE_RESOLVE_H

#include "engine/cave/spec.h"

#define MAX_CAVE_LENGTH 100e3 /* m */

/* Gives a value to each field that applies. Only `surface_seed` depends on the seed. */
bool cave_resolve(const CaveSpec *given, Run *run, CaveSpec *spec);

/* Fails with `status` if `length` metres of passage would exceed a limit. Otherwise estimates the peak memory in
 * bytes. */
bool cave_check_cost(const CaveSpec *spec, double length, WwStatus status, Run *run, size_t *memory);

/* Returns the radius in metres around the skeleton that is always air, so that the robot can always pass. */
double cave_core_radius(const CaveSpec *spec);

/* Returns the least radius that the robot must fit, in metres. A drawn passage with a size of its own may be a squeeze,
 * as long as there is some other passage. */
double cave_robot_room(const CaveSpec *spec);

/* Returns about the least `radius` with which the robot would fit. An open resolution depends on that radius. */
double cave_radius_needed(const CaveSpec *given);

/* Returns the least radius that the mesher is sure to keep open, in metres. A squeeze is at least this wide. */
static inline double cave_least_radius(const CaveSpec *spec)
{
    return 1.5 * spec->resolution;
}

/* Returns about the metres that pitches add to each metre that the turtle draws. */
static inline double cave_pitch_share(const CaveSpec *spec)
{
    return isnan(spec->pitches.spacing) ? 0 : range_middle(spec->pitches.depth) / spec->pitches.spacing;
}

/* Whether drawn passages may be too small for the robot. Release 0.1.0 refused those. */
static inline bool cave_allows_squeezes(const CaveSpec *spec)
{
    return spec->common.fitted && spec->drawing.chains.count;
}

/* Returns how many metres the sediment floor lies below the skeleton, and the height of its bumps. */
static inline double cave_floor_depth(const CaveSpec *spec)
{
    if (!cave_is_walked(spec))
        return spec->robot.radius + 2 * spec->resolution + 0.1;
    return greater(spec->robot.height / 2, 2 * spec->resolution);
}

static inline double cave_floor_roughness(const CaveSpec *spec)
{
    return lesser(0.05, spec->robot.max_step / 3) / (1 << spec->common.attempt);
}

/* Returns the least distance in metres from the skeleton to the bounds that leaves room for the robot. */
double cave_least_margin(const CaveSpec *spec);

/* Returns the spec's bounds, moved in by `margin` metres on each side, or all of space if it has none. */
Box cave_shrunk_bounds(const CaveSpec *spec, double margin);
Box cave_outer_bounds(const CaveSpec *spec); /* leaves room for the robot; drawn passages stay inside */
Box cave_inner_bounds(const CaveSpec *spec); /* leaves room for the walls; generated points stay inside */

#endif
