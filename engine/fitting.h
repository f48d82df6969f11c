/* Makes the program's own choices suit the robot and the fields that a spec gives. */
#ifndef ENGINE_FITTING_H
#define ENGINE_FITTING_H

#include "engine/kinds.h"

/* Validates the spec and sets its `memory`. Turns `fitted` on if the spec would be refused without that. */
bool fitting_validate(WwSpec *spec, Run *run);

/* Generates a world from `values`, which are the spec's own or a variant of them. If they are `fitted`, and a choice of
 * the kind's fails, it tries again with a higher `attempt`. */
bool fitting_generate(const WwSpec *spec, CommonSpec *values, Run *run, WwWorld *world);

/* If the run has failed because of a field that the spec left open, puts the blame on one that it gives. Returns
 * false. */
bool fitting_blame(const WwSpec *spec, Run *run);

#endif
