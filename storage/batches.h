/* Batches: requests for many worlds, which workers expand into jobs a few at a time. */
#ifndef STORAGE_BATCHES_H
#define STORAGE_BATCHES_H

#include "storage/jobs.h"

enum {
    STORE_EXPANSION_SIZE = 16, /* a batch is hungry while its client's batches have fewer jobs queued */
    STORE_OPEN_BATCHES = 100,  /* that one client may have waiting to be expanded */
};

/* Many worlds from one recipe, each at a place from 0 to total - 1. */
typedef struct StoreBatch {
    int64_t sequence;
    char id[STORE_ID_SIZE], client[STORE_NAME_SIZE];
    StoreState state; /* failed once it has ended, unless all of it succeeded */
    int64_t total, expanded, succeeded, failed, cancelled;
    int64_t created_at;
} StoreBatch;

typedef void StoreBatchVisitor(void *user, const StoreBatch *batch);
typedef void StoreFailureVisitor(void *user, int64_t index, const char *error);

/* `id` is NULL to draw one. If a batch has that id already, it is found instead, so a request may be repeated. */
StoreStatus store_submit_batch(Store *store, const char *id, const char *request, int64_t total, const char *client,
                               StoreBatch *batch);
StoreStatus store_find_batch(Store *store, const char *id, StoreBatch *batch);
StoreStatus store_find_batch_request(Store *store, const StoreBatch *batch, char **request); /* the caller frees it */
StoreStatus store_list_batches(Store *store, StorePage page, StoreBatchVisitor *visit, void *user);

/* In order, from the place `first` on. */
StoreStatus store_list_failures(Store *store, const StoreBatch *batch, int64_t first, unsigned limit,
                                StoreFailureVisitor *visit, void *user);

/* Cancels the batch and its jobs, unless it has ended. */
StoreStatus store_cancel_batch(Store *store, const char *id, StoreBatch *batch);

/* What a place of a batch turned out to be: an order, or else an error. */
typedef struct StoreBatchItem {
    StoreJobRequest request;
    const char *error;
} StoreBatchItem;

/* The oldest batch that needs more jobs, without its counts of ended worlds. So each client's batches run in order. */
StoreStatus store_find_batch_to_expand(Store *store, StoreBatch *batch);

/* Queues the places from `batch->expanded` on. STORE_MISSING if another worker was first, or it has been cancelled. */
StoreStatus store_expand_batch(Store *store, const StoreBatch *batch, const StoreBatchItem *items, size_t count);

#endif
