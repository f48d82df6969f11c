/* Filling in what a cave spec leaves open, and judging the result. */
#ifndef ENGINE_CAVE_RESOLVE_H
#define ENGINE_CAVE_RESOLVE_H

#include "engine/cave/spec.h"

#define MAX_CAVE_LENGTH 100e3 /* m */

/* Gives a value to each field that applies. Only `surface_seed` depends on the seed. */
CaveSpec cave_resolve(const CaveSpec *given);

/* Fails with WW_BAD_SPEC if fields contradict each other. */
bool cave_check_fields(const CaveSpec *given, const CaveSpec *spec, Run *run);

/* Fails with `status` if passages of this length would pass a limit; otherwise estimates their memory. */
bool cave_check_cost(const CaveSpec *spec, double length, WwStatus status, Run *run, size_t *memory);

/* m round the skeleton that are always air, which is what lets the robot pass. */
static inline double cave_core_radius(const CaveSpec *spec)
{
    return greater(1.5 * spec->resolution, spec->robot.radius + 0.6 * spec->resolution);
}

/* The spec's bounds less a margin, or all of space if it has none. */
Box cave_shrunk_bounds(const CaveSpec *spec, double margin);
Box cave_outer_bounds(const CaveSpec *spec); /* less room for the robot: where a drawn guide may lie */
Box cave_inner_bounds(const CaveSpec *spec); /* less room for the walls: where generated points lie */

#endif
