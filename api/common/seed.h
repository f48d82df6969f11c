#ifndef API_COMMON_SEED_H
#define API_COMMON_SEED_H

#include <stdint.h>

/* Draws a random seed, for a spec that gives none. */
uint64_t seed_draw(void);

#endif
