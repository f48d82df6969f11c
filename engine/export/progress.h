/* Long loops go a batch at a time, and report progress and heed cancelling in between. */
#ifndef ENGINE_EXPORT_PROGRESS_H
#define ENGINE_EXPORT_PROGRESS_H

#include "engine/core/run.h"

enum {
    BATCH = 2048 /* vertices, triangles or rows: under a millisecond's work in the slowest format */
};

/* The number of items in the batch that starts at `first`. */
static inline size_t batch_size(size_t first, size_t count)
{
    return count - first < BATCH ? count - first : BATCH;
}

/* For loops that go item by item: polls at the start of each batch. False means stop. */
static inline bool poll_progress(Run *run, size_t item, size_t count)
{
    return item % BATCH != 0 || run_poll(run, (double)item / (double)count);
}

/* The same for a loop that is too small a part of its stage to tell how much is done. */
static inline bool poll_cancel(Run *run, size_t item)
{
    return item % BATCH != 0 || run_poll(run, 0);
}

#endif
