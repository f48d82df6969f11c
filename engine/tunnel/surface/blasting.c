#include "engine/tunnel/surface/blasting.h"

#include "engine/core/random.h"

uint32_t blasts_round_end(const Blasts *blasts, const Sample *samples, uint32_t first, uint32_t last)
{
    if (isnan(blasts->spec.round))
        return last;

    double boundary = (floor(samples[first].distance / blasts->spec.round) + 1) * blasts->spec.round;

    while (first < last && samples[first].distance < boundary)
        first++;
    return first;
}

Sample blasts_widen(const Blasts *blasts, const Sample *start, Sample sample)
{
    if (!(blasts->spec.overbreak > 0))
        return sample;

    double round = floor(start->distance / blasts->spec.round);
    Random random = random_stream(blasts->seed, "round", (uint64_t)round);
    double extra = blasts->spec.overbreak * random_between(&random, 0.5, 1)
                 * lesser(1, sample.distance / blasts->spec.round - round);

    sample.section.half_width += extra;
    sample.section.roof += extra;
    sample.section.rise += sample.section.rise > 0 ? extra : 0;
    return sample;
}
