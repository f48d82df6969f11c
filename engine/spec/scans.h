/* The options of scans.npz. Every spec has them too, as `scans`, where they are the options' defaults. */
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

/* `values` is a ScanSpec. Fails with WW_BAD_SPEC at "/GROUP/count" if there are too many rays. */
bool scans_validate(const void *values, const char *group, Run *run);

#endif
