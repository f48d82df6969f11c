/* The part of every spec that describes scans.npz. */
#ifndef ENGINE_SPEC_SCANS_H
#define ENGINE_SPEC_SCANS_H

#include "engine/core/random.h"
#include "engine/core/run.h"

#define MAX_RAYS 2e8

typedef struct ScanSpec {
    int64_t count, beams, rings;
    double field_of_view;
    Range elevation;
    double max_range, noise;
    Range yaw, pitch, roll, offset, height;
} ScanSpec;

/* Fails with WW_BAD_SPEC if there are too many rays. */
bool scans_check(const ScanSpec *scans, Run *run);

/* Reads them, and the seed, back from a canonical spec, which may be an older release's. */
bool scans_read(const char *spec, Run *run, ScanSpec *scans, uint64_t *seed);

#endif
