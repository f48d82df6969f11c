/* Textures of rock and ground. Each is a square tile that repeats without seams. */
#ifndef ENGINE_EXPORT_PACKAGES_TEXTURE_H
#define ENGINE_EXPORT_PACKAGES_TEXTURE_H

#include "engine/core/isa.h"
#include "engine/core/output.h"
#include "engine/core/vector.h"

#define TEXTURE_SIDE 4.0 /* m: the side of the square that one tile covers */

enum {
    PATTERN_SIDE = 512 /* pixels */
};

typedef enum Pattern {
    PATTERN_NONE,
    PATTERN_BLASTED, /* angular, fractured rock */
    PATTERN_BEDDED,  /* horizontal layers of limestone, with streaks where water ran */
    PATTERN_GRAVEL,  /* soil and stones */
} Pattern;

typedef struct PatternRow {
    float heights[PATTERN_SIDE]; /* m */
    float tones[PATTERN_SIDE];   /* the change of brightness: 0 is none, and -1 is black */
    float warmths[PATTERN_SIDE]; /* the shift from blue toward red: 0 is none */
} PatternRow;

/* Computes row `y` of a tile. */
typedef void PatternPainter(Pattern pattern, uint32_t seed, size_t y, PatternRow *row);
ISA_DECLARE(PatternPainter, pattern_paint);

/* Writes a tile as a PNG whose mean colour is about `colour` (sRGB, from 0 to 1). The pattern must not be PATTERN_NONE.
 * False means that the run has failed. */
bool texture_write(Pattern pattern, Vec3 colour, uint64_t seed, Run *run, Output *output);

#endif
