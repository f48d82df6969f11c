/* Seeded random streams, by Steele, Lea and Flood's SplitMix ("Fast splittable pseudorandom number generators").
 *
 * Each stage draws from a stream of its own, so that changing one stage leaves the others' numbers alone.
 * C leaves the order of arguments and initialisers open: draw at most once in a statement. */
#ifndef ENGINE_CORE_RANDOM_H
#define ENGINE_CORE_RANDOM_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef struct Random {
    uint64_t state;
} Random;

/* Numbers from `min` to `max`. */
typedef struct Range {
    double min, max;
} Range;

/* `index` tells apart the streams of one stage, such as one for each tunnel. */
Random random_stream(uint64_t seed, const char *stage, uint64_t index);

uint64_t random_bits(Random *random);
double random_unit(Random *random); /* from 0 up to, but not, 1 */
double random_between(Random *random, double low, double high);
double random_in(Random *random, Range range);
double random_gaussian(Random *random);            /* mean 0, deviation 1 */
size_t random_below(Random *random, size_t count); /* count > 0 */

/* For a weighted choice in one pass: whether an option replaces the choice so far. `total` starts at 0. */
bool random_takes(Random *random, double weight, double *total);

#endif
