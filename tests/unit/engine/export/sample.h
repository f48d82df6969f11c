/* A small world whose every value is known, and ways to export and load it. */
#ifndef TESTS_UNIT_ENGINE_EXPORT_SAMPLE_H
#define TESTS_UNIT_ENGINE_EXPORT_SAMPLE_H

#include "engine/world/world.h"

/* Returns a tetrahedron that faces inward, with a graph, axes, one mission that drives and one without a route. The
 * world points to static arrays. To change one, do not write to it: point the returned world at another array. */
World sample_world(void);

/* Returns whether a file needs routes or axes that really fit the mesh. The sample world's do not. */
bool file_needs_real_world(const WwFile *file);

typedef struct Bytes {
    char *data; /* followed by a NUL; release it with free() */
    size_t size;
} Bytes;

void bytes_append(Bytes *bytes, const void *more, size_t size);
WwWrite bytes_collect; /* appends to the Bytes that its first argument points to */
uint32_t bytes_u32(Bytes bytes, size_t offset);

/* Fails the test if the export fails. */
Bytes exported(const World *world, const char *name);

World *load_parts(Bytes world_bin, Bytes glb, const WwOptions *options, WwError **error);

/* Asserts that loading fails with WW_DAMAGED and these words in the message. */
void expect_damage(Bytes world_bin, Bytes glb, const char *words);

#endif
