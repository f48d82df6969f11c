/* Checking an indoor spec and filling in what it leaves open: its fields, and its library of room designs. */
#ifndef ENGINE_INDOOR_RESOLVE_H
#define ENGINE_INDOOR_RESOLVE_H

#include "engine/indoor/spec.h"
#include "engine/world/world.h"

/* Gives a value to each field that affects the layout, by the paper's adaptive rules (equations 1, 4 and 5). The
 * numbers of victims and hazards are chosen later, when the rooms are known. */
IndoorSpec indoor_resolve(const IndoorSpec *given);

/* Fails with WW_BAD_SPEC if the fields, as given, contradict each other. */
bool indoor_check_fields(const IndoorSpec *given, const IndoorSpec *spec, Run *run);

/* Warns of the choices that a user would not expect. */
bool indoor_warn(const IndoorSpec *given, const IndoorSpec *spec, Run *run, World *world);

/* Fails with WW_BAD_SPEC if the spec's own rooms are wrong. */
bool library_check(const Library *rooms, Run *run);

/* Loads the spec's own room designs, or the built-in ones if it has none. A spec with `pieces` gets both, with its own
 * first. */
bool library_load(const IndoorSpec *spec, Run *run, Library *library);

/* Computes how hard each design is to map, unless the design gives its own `difficulty`. */
bool library_rate(Library *library, Run *run);

#endif
