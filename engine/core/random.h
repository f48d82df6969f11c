/* Seeded random streams, by Steele, Lea and Flood's SplitMix ("Fast splittable pseudorandom number generators").
 *
 * Each stage draws from its own stream, so that a change to one stage does not change the numbers of the others. C does
 * not fix the order in which arguments and initialisers are evaluated, so draw at most once in a statement. */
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
double random_unit(Random *random); /* at least 0 and less than 1 */
double random_between(Random *random, double low, double high);
double random_in(Random *random, Range range);
double random_gaussian(Random *random);            /* mean 0, standard deviation 1 */
size_t random_below(Random *random, size_t count); /* count > 0 */

/* Makes a weighted choice in one pass. Call it for each option, with `*total` starting at 0. It returns whether this
 * option replaces the one chosen so far. */
bool random_weighted_pick(Random *random, double weight, double *total);

#endif
