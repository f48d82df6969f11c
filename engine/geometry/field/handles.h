/* Removing stray handles from a field. */
#ifndef ENGINE_GEOMETRY_FIELD_HANDLES_H
#define ENGINE_GEOMETRY_FIELD_HANDLES_H

#include "engine/geometry/field/field.h"

#define FIELD_PLUG 0.25 /* cells: how deep in rock a sample lies once it is filled */

/* Fills the samples just inside a wall by which alone a thread of air holds together. Steep noise makes such threads,
 * and most stray handles are theirs. Quick, but no guarantee. */
bool field_fill_necks(Field *field, Run *run);

/* Fills the least air that it can so that what remains is one piece, with no floating rock, and has at most `wanted`
 * handles: the widest ones. The rest are typically windows in a thin wedge of rock. */
bool field_limit_handles(Field *field, size_t wanted, Run *run);

#endif
