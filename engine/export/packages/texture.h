/* The relief and the mottling of rock and ground, on a tile that wraps round. */
#ifndef ENGINE_EXPORT_PACKAGES_TEXTURE_H
#define ENGINE_EXPORT_PACKAGES_TEXTURE_H

#include "engine/core/isa.h"
#include "engine/core/output.h"
#include "engine/core/vector.h"

#define TEXTURE_SIDE 4.0 /* m that one tile covers */

enum {
    PATTERN_SIDE = 512 /* pixels */
};

typedef enum Pattern {
    PATTERN_NONE,
    PATTERN_BLASTED, /* angular, fractured rock */
    PATTERN_BEDDED,  /* level beds of limestone, with streaks where water ran */
    PATTERN_GRAVEL,  /* soil and stones */
} Pattern;

typedef struct PatternRow {
    float heights[PATTERN_SIDE];                      /* m */
    float tones[PATTERN_SIDE], warmths[PATTERN_SIDE]; /* each 0 for the plain colour; a tone of -1 is black */
} PatternRow;

typedef void PatternPainter(Pattern pattern, uint32_t seed, size_t y, PatternRow *row);
ISA_DECLARE(PatternPainter, pattern_paint);

/* As a PNG whose average is about `colour` (sRGB, from 0 to 1). */
bool texture_write(Pattern pattern, Vec3 colour, uint64_t seed, Run *run, Output *output);

#endif
