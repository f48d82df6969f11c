#ifndef API_COMMON_SEED_H
#define API_COMMON_SEED_H

#include <stdint.h>

/* A seed for a spec that names none. */
uint64_t seed_draw(void);

#endif
