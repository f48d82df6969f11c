/* The paper's adaptive rules (equations 1, 4 and 5), and the rest of what an indoor spec leaves open. */
#ifndef ENGINE_INDOOR_RESOLVE_H
#define ENGINE_INDOOR_RESOLVE_H

#include "engine/indoor/spec.h"

/* Gives a value to each field that bears on the layout. Victims and hazards wait for the rooms. */
IndoorSpec indoor_resolve(const IndoorSpec *given);

/* Fails with WW_BAD_SPEC if the fields, as given, contradict each other. */
bool indoor_check_fields(const IndoorSpec *given, Run *run);

#endif
