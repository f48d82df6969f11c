/* Checking an indoor spec and filling in what it leaves open: its fields, and its library of room designs. */
#ifndef ENGINE_INDOOR_RESOLVE_H
#define ENGINE_INDOOR_RESOLVE_H

#include "engine/indoor/spec.h"

/* Gives a value to each field that bears on the layout. Victims and hazards wait for the rooms. */
IndoorSpec indoor_resolve(const IndoorSpec *given);

/* Fails with WW_BAD_SPEC if the fields, as given, contradict each other. */
bool indoor_check_fields(const IndoorSpec *given, Run *run);

/* Fails with WW_BAD_SPEC if the spec's own rooms are wrong. */
bool library_check(const Library *rooms, Run *run);

/* The spec's own rooms if it has any, and otherwise the built-in ones. Pieces may name either, their own first. */
bool library_load(const IndoorSpec *spec, Run *run, Library *library);

/* Computes the difficulty of each design that states none. */
bool library_rate(Library *library, Run *run);

#endif
