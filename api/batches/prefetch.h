/* The worlds that a shard is about to send. It holds them against eviction, and orders whichever are missing, as those
 * of a batch larger than the cache will be, and any file that has yet to be derived. So the workers run ahead of the
 * download, but never by more than the window. */
#ifndef API_BATCHES_PREFETCH_H
#define API_BATCHES_PREFETCH_H

#include "api/batches/batch_request.h"
#include "storage/batches.h"
#include "storage/worlds.h"

enum {
    PREFETCH_SLOTS = 32,
    PREFETCH_MAX_FILES = 64,
};

typedef struct ShardFile {
    const WwFile *file;
    bool gzip; /* as it is stored */
} ShardFile;

typedef struct PrefetchSlot {
    int64_t index;
    StoreReadRef read_ref;
    uint32_t traits;
    bool ready;
    char *error; /* why there is no world to send, as a problem */
    int64_t run; /* that it waits for */
    int failures;
} PrefetchSlot;

/* Set the first six fields and zero the rest. */
typedef struct Prefetch {
    Store *store;
    StoreBatch *batch;
    const BatchRequest *batch_request;
    const char *client;
    int64_t first, end; /* the places that have slots */

    ShardFile files[PREFETCH_MAX_FILES]; /* none means the usual ones */
    size_t file_count;
    PrefetchSlot slots[PREFETCH_SLOTS];
    PrefetchSlot *incomplete;   /* what prefetch_update found in need of an order */
    const WwFile *missing_file; /* the file that it lacks, or NULL for its world */
    bool refused;               /* an order was, so none is made but for the first slot until the window moves */
} Prefetch;

static inline PrefetchSlot *prefetch_head(Prefetch *prefetch)
{
    return &prefetch->slots[prefetch->first % PREFETCH_SLOTS];
}

/* The files to send of a world that is ready, by index. The file is NULL after the last. */
ShardFile prefetch_file(const Prefetch *prefetch, const PrefetchSlot *slot, size_t index);

/* Brings the slots up to date, as far as the first that needs an order. */
StoreStatus prefetch_update(Prefetch *prefetch);

/* Makes that order. Writes. STORE_MISSING if the batch is cancelled. */
StoreStatus prefetch_request_missing(Prefetch *prefetch);

/* Lets go of the first slot. */
void prefetch_advance(Prefetch *prefetch);
void prefetch_clear(Prefetch *prefetch);

#endif
