/* Long loops work in batches. Between batches they report progress and check for a cancel. */
#ifndef ENGINE_EXPORT_PROGRESS_H
#define ENGINE_EXPORT_PROGRESS_H

#include <assert.h>

#include "engine/core/run.h"

enum {
    BATCH = 2048 /* vertices, triangles or rows; the slowest format writes this many in under a millisecond */
};

/* The number of items in the batch that starts at `first`. */
static inline size_t batch_size(size_t first, size_t count)
{
    assert(first < count);
    return count - first < BATCH ? count - first : BATCH;
}

/* Call this for each item of a loop. At the start of each batch, it reports that `item` of `count` are done and checks
 * for a cancel. False means that the run has failed, and the loop must stop. */
static inline bool poll_progress(Run *run, size_t item, size_t count)
{
    return item % BATCH != 0 || run_poll(run, (double)item / (double)count);
}

/* Like poll_progress, but does not advance the progress. Use it in a loop that is only a small part of its stage. */
static inline bool poll_cancel(Run *run, size_t item)
{
    return item % BATCH != 0 || run_poll(run, 0);
}

#endif
