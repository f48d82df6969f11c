#include "server/batch_expansion.h"

#include <stdlib.h>

#include "api/batches/batch_request.h"
#include "api/common/problem.h"
#include "api/handlers/job_request.h"
#include "storage/batches.h"

typedef struct Expansion {
    StoreBatchItem items[STORE_EXPANSION_SIZE];
    WwSpec *specs[STORE_EXPANSION_SIZE];
    size_t count;
} Expansion;

/* Returns false if memory runs out. That is not the world's fault, so it must not be recorded as the world's error. */
static bool add_item(Expansion *expansion, Store *store, const StoreBatch *batch, const BatchRequest *request)
{
    uint64_t budget = store_limits(store)->memory;
    size_t index = expansion->count++;
    StoreBatchItem *item = &expansion->items[index];
    json_t *problem;
    WwSpec *spec = expansion->specs[index] = batch_request_spec(request, batch->expanded + (int64_t)index, &problem);

    if (spec) {
        item->request = job_request_for(spec, batch->client);
        if (!budget || item->request.memory <= budget)
            return true;
        problem = problem_too_large(item->request.memory, budget);
    }
    item->error = problem_status(problem) < 500 ? json_dumps(problem, JSON_COMPACT) : NULL;
    json_decref(problem);
    return item->error != NULL;
}

static StoreStatus expand(Store *store, const StoreBatch *batch, const BatchRequest *request)
{
    Expansion expansion = {0};
    bool complete = true;

    while (complete && expansion.count < STORE_EXPANSION_SIZE
           && batch->expanded + (int64_t)expansion.count < batch->total)
        complete = add_item(&expansion, store, batch, request);

    StoreStatus status =
        complete ? store_expand_batch(store, batch, expansion.items, expansion.count) : store_out_of_memory();
    for (size_t i = 0; i < expansion.count; i++) {
        ww_spec_free(expansion.specs[i]);
        free((char *)expansion.items[i].error);
    }
    return status;
}

StoreStatus batch_expand_next(Store *store)
{
    StoreBatch batch;
    BatchRequest request = {0};
    StoreStatus status = store_find_batch_to_expand(store, &batch);

    if (status != STORE_OK)
        return status;
    status = batch_request_load(&request, store, &batch);
    if (status == STORE_OK)
        status = expand(store, &batch, &request);
    batch_request_clear(&request);
    return status == STORE_MISSING ? STORE_OK : status; /* another worker has expanded the batch */
}
