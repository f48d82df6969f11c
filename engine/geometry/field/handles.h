/* Removes unwanted handles from a field. A handle is a loop of air round a piece of rock, and adds one to the genus of
 * the surface. */
#ifndef ENGINE_GEOMETRY_FIELD_HANDLES_H
#define ENGINE_GEOMETRY_FIELD_HANDLES_H

#include "engine/geometry/field/field.h"

#define FIELD_PLUG 0.25 /* cells: the distance that a sample gets when it is filled with rock */

/* Fills "necks" with rock: air samples close to a wall that are the only link in a thin thread of air. Steep noise
 * makes such threads, and they cause most unwanted handles. This is fast, but does not guarantee to remove them all. */
bool field_fill_necks(Field *field, Run *run);

/* Fills as little air as it can, so that the remaining air is connected, has no floating rock, and has at most `wanted`
 * handles. The widest handles are kept. The others are typically holes in a thin wedge of rock. The field must have at
 * least one brick. Fails with WW_INFEASIBLE if it has too many. */
bool field_limit_handles(Field *field, size_t wanted, Run *run);

#endif
