/* The marks of drilling and blasting. Drill holes must point a little outward, so each round of blasting widens the
 * tunnel toward the round's end, where the wall steps back in. */
#ifndef ENGINE_TUNNEL_SURFACE_BLASTING_H
#define ENGINE_TUNNEL_SURFACE_BLASTING_H

#include "engine/tunnel/layout/network.h"

/* The blasts of one tunnel. Without any, the spec's values are NAN. */
typedef struct Blasts {
    BlastingSpec spec;
    uint64_t seed;
} Blasts;

/* Returns the last sample, up to `last`, of the round that begins or goes on at `first`. */
uint32_t blasts_round_end(const Blasts *blasts, const Sample *samples, uint32_t first, uint32_t last);

/* Widens a sample's section by its place in the round of the sample `start`. */
Sample blasts_widen(const Blasts *blasts, const Sample *start, Sample sample);

#endif
