#include "engine/core/random.h"

#include "engine/core/maths.h"

uint64_t random_bits(Random *random)
{
    uint64_t bits = random->state += 0x9E3779B97F4A7C15;

    bits = (bits ^ bits >> 30) * 0xBF58476D1CE4E5B9;
    bits = (bits ^ bits >> 27) * 0x94D049BB133111EB;
    return bits ^ bits >> 31;
}

Random random_stream(uint64_t seed, const char *stage, uint64_t index)
{
    Random random = {seed};

    for (; *stage; stage++)
        random.state = random_bits(&random) ^ (unsigned char)*stage;
    random.state = random_bits(&random) ^ index;
    random.state = random_bits(&random);
    return random;
}

double random_unit(Random *random)
{
    return (double)(random_bits(random) >> 11) * 0x1p-53;
}

double random_between(Random *random, double low, double high)
{
    return mix(low, high, random_unit(random));
}

double random_in(Random *random, Range range)
{
    return random_between(random, range.min, range.max);
}

double random_gaussian(Random *random)
{
    double radius = sqrt(-2 * logarithm(1 - random_unit(random)));

    return radius * cosine(2 * PI * random_unit(random));
}

size_t random_below(Random *random, size_t count)
{
    return (size_t)((unsigned __int128)random_bits(random) * count >> 64);
}

bool random_weighted_pick(Random *random, double weight, double *total)
{
    *total += weight;
    return random_unit(random) * *total < weight;
}
