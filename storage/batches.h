/* Batches: requests for many worlds, which workers expand into jobs a few at a time. */
#ifndef STORAGE_BATCHES_H
#define STORAGE_BATCHES_H

#include "storage/jobs.h"

enum {
    STORE_EXPANSION_SIZE = 16, /* jobs added at once, when a client's batches have fewer than this queued */
    STORE_OPEN_BATCHES = 100,  /* batches of one client that may be waiting for expansion */
};

/* The worlds of one batch request. Each world has an index from 0 to total - 1. */
typedef struct StoreBatch {
    int64_t sequence;
    char id[STORE_ID_SIZE], client[STORE_NAME_SIZE];
    StoreState state; /* a batch that has ended is failed unless all its worlds succeeded */
    int64_t total, expanded, succeeded, failed, cancelled;
    int64_t created_at;
} StoreBatch;

typedef void StoreBatchVisitor(void *user, const StoreBatch *batch);
typedef void StoreFailureVisitor(void *user, int64_t index, const char *error);

/* Creates a batch, with a random id if `id` is NULL. If a batch already has this id, that batch is returned instead, so
 * a client can safely repeat its request. */
StoreStatus store_submit_batch(Store *store, const char *id, const char *request, int64_t total, const char *client,
                               StoreBatch *batch);
StoreStatus store_find_batch(Store *store, const char *id, StoreBatch *batch);
/* Finds the text that the batch was submitted with. */
StoreStatus store_find_batch_request(Store *store, const StoreBatch *batch, char **request); /* the caller frees it */
StoreStatus store_list_batches(Store *store, StorePage page, StoreBatchVisitor *visit, void *user);

/* Lists the worlds that failed, in the order of their indices, starting at index `first`. */
StoreStatus store_list_failures(Store *store, const StoreBatch *batch, int64_t first, unsigned limit,
                                StoreFailureVisitor *visit, void *user);

/* Cancels the batch and its jobs, unless it has ended. */
StoreStatus store_cancel_batch(Store *store, const char *id, StoreBatch *batch);

/* One world of a batch: a job request, or the error that explains why the world cannot be requested. */
typedef struct StoreBatchItem {
    StoreJobRequest request;
    const char *error;
} StoreBatchItem;

/* Finds the oldest batch that needs more jobs, so that each client's batches run in order. The batch's counts of ended
 * worlds are not valid. */
StoreStatus store_find_batch_to_expand(Store *store, StoreBatch *batch);

/* Queues the items at the indices from `batch->expanded` on. Returns STORE_MISSING if another worker has already done
 * so, or if the batch has been cancelled. */
StoreStatus store_expand_batch(Store *store, const StoreBatch *batch, const StoreBatchItem *items, size_t count);

#endif
