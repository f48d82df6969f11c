/* Refusing a bad grammar before any rewriting. */
#ifndef ENGINE_CAVE_GRAMMAR_CHECK_H
#define ENGINE_CAVE_GRAMMAR_CHECK_H

#include "engine/cave/spec.h"

/* Fails with WW_BAD_SPEC, naming the string and the position, for an unknown symbol, an unbalanced bracket, or growth
 * that could pass MAX_SYMBOLS with any seed. Otherwise stores how many steps the turtle takes on average. */
bool grammar_check(const CaveSpec *spec, Run *run, double *steps);

#endif
