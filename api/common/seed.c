#include "api/common/seed.h"

#include <uuid/uuid.h>

#include "engine/worldwell.h"

/* libuuid finds randomness on any system and cannot fail. A UUID has a few fixed bits, so its halves are XORed. */
uint64_t seed_draw(void)
{
    uuid_t random;
    uint64_t seed = 0;

    uuid_generate_random(random);
    for (size_t i = 0; i < sizeof seed; i++)
        seed = seed << 8 | (uint64_t)(random[i] ^ random[i + sizeof seed]);
    return seed & WW_MAX_SEED;
}
