/* Making worlds and shapes for tests. */
#ifndef TESTS_UNIT_ENGINE_WORLDS_H
#define TESTS_UNIT_ENGINE_WORLDS_H

#include <jansson.h>

#include "engine/geometry/field/field.h"
#include "engine/world/world.h"

/* Specs here are JSON with ' for ", formatted as by printf. */

/* Fails the test if the spec is refused. */
WwSpec *parse_spec(const char *text);

/* Fails the test if the spec is refused or cannot be built. */
World *make_world(const char *format, ...) __attribute__((format(printf, 1, 2)));

/* Asserts that the spec fails with this status, at this pointer, with these words in the message. */
void expect_refusal(const char *spec, WwStatus status, const char *pointer, const char *words);

/* The world's world.json. */
json_t *world_document(const World *world);

/* FNV-1a of one of the world's files. */
uint64_t file_hash(const World *world, const char *name);

/* A field of 1 m cells, whose air must lie within `reach` of `centre`. */
typedef double Distance(Vec3 at);
Field make_field(Distance *distance, Vec3 centre, double reach, Run *run);

/* The surface of such a field, whose air must lie within 26 m of the origin. */
Mesh make_mesh(Distance *distance, Run *run);

/* A ring of air, 30 m across. */
Distance ring_of_air;

#endif
