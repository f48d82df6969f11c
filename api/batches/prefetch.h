/* The worlds that a shard is about to send. It holds them against eviction, and orders whichever are missing, as those
 * of a batch larger than the cache will be, and any file that has yet to be derived. So the workers run ahead of the
 * download, but never by more than the window. */
#ifndef API_BATCHES_PREFETCH_H
#define API_BATCHES_PREFETCH_H

#include "api/batches/batch_request.h"
#include "storage/batches.h"
#include "storage/worlds.h"

enum {
    WINDOW_SIZE = 32,
    WINDOW_MAX_FILES = 64,
};

typedef struct Wanted {
    const WwFile *file;
    bool gzip; /* as it is stored */
} Wanted;

typedef struct Slot {
    int64_t place;
    StoreHold hold;
    uint32_t traits;
    bool ready;
    char *error; /* why there is no world to send, as a problem */
    int64_t run; /* that it waits for */
    int mishaps;
} Slot;

/* Set the first six fields and zero the rest. */
typedef struct Window {
    Store *store;
    StoreBatch *batch;
    const Recipe *recipe;
    const char *client;
    int64_t first, end; /* the places that have slots */

    Wanted files[WINDOW_MAX_FILES]; /* none means the usual ones */
    size_t file_count;
    Slot slots[WINDOW_SIZE];
    Slot *needy;        /* what window_look found in need of an order */
    const WwFile *need; /* the file that it lacks, or NULL for its world */
    bool refused;       /* an order was, so none is made but for the first slot until the window moves */
} Window;

static inline Slot *window_head(Window *window)
{
    return &window->slots[window->first % WINDOW_SIZE];
}

/* The files to send of a world that is ready, by index. The file is NULL after the last. */
Wanted window_file(const Window *window, const Slot *slot, size_t index);

/* Brings the slots up to date, as far as the first that needs an order. */
StoreStatus window_look(Window *window);

/* Makes that order. Writes. STORE_MISSING if the batch is cancelled. */
StoreStatus window_order(Window *window);

/* Lets go of the first slot. */
void window_move(Window *window);
void window_clear(Window *window);

#endif
