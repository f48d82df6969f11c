/* The rooms that a map draws from, and how hard each is to map. */
#ifndef ENGINE_INDOOR_LIBRARY_H
#define ENGINE_INDOOR_LIBRARY_H

#include "engine/indoor/spec.h"

/* Fails with WW_BAD_SPEC if the spec's own rooms are wrong. */
bool library_check(const Library *rooms, Run *run);

/* The spec's own rooms if it has any, and otherwise the built-in ones. Pieces may name either, their own first. */
bool library_load(const IndoorSpec *spec, Run *run, Library *library);

/* Computes the difficulty of each design that states none. */
bool library_rate(Library *library, Run *run);

#endif
