/* Finding the fields of a cave spec that contradict each other. */
#ifndef ENGINE_CAVE_CHECKS_H
#define ENGINE_CAVE_CHECKS_H

#include "engine/cave/spec.h"

/* Fails with WW_BAD_SPEC if there are any. `spec` is `given` after cave_resolve. */
bool cave_check_fields(const CaveSpec *given, const CaveSpec *spec, Run *run);

#endif
