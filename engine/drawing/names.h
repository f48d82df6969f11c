/* Named nodes. A spec may give `nodes` and `sections` as maps, and then refer to nodes by name. */
#ifndef ENGINE_DRAWING_NAMES_H
#define ENGINE_DRAWING_NAMES_H

#include <jansson.h>

#include "engine/core/run.h"

/* Rewrites such a spec with lists and indices, and keeps the names in `names`. The nodes are numbered in the order of
 * their names, so the order of a map's keys does not change the world. Fails with WW_BAD_SPEC for an unknown name. */
bool drawing_number_names(json_t *document, Run *run);

#endif
