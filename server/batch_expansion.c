#include "server/batch_expansion.h"

#include <stdlib.h>

#include "api/batches/batch_request.h"
#include "api/common/problem.h"
#include "api/handlers/job_request.h"
#include "storage/batches.h"

typedef struct Portion {
    StoreMember members[STORE_PORTION];
    WwSpec *specs[STORE_PORTION];
    size_t count;
} Portion;

/* False without memory, which is no fault of the place. */
static bool add_member(Portion *portion, Store *store, const StoreBatch *batch, const Recipe *recipe)
{
    uint64_t budget = store_limits(store)->memory;
    size_t index = portion->count++;
    StoreMember *member = &portion->members[index];
    json_t *problem;
    WwSpec *spec = portion->specs[index] = recipe_spec(recipe, batch->expanded + (int64_t)index, &problem);

    if (spec) {
        member->order = order_for(spec, batch->client);
        if (!budget || member->order.memory <= budget)
            return true;
        problem = problem_too_large(member->order.memory, budget);
    }
    member->error = problem_status(problem) < 500 ? json_dumps(problem, JSON_COMPACT) : NULL;
    json_decref(problem);
    return member->error != NULL;
}

static StoreStatus expand(Store *store, const StoreBatch *batch, const Recipe *recipe)
{
    Portion portion = {0};
    bool complete = true;

    while (complete && portion.count < STORE_PORTION && batch->expanded + (int64_t)portion.count < batch->total)
        complete = add_member(&portion, store, batch, recipe);

    StoreStatus status =
        complete ? store_expand_batch(store, batch, portion.members, portion.count) : store_out_of_memory();
    for (size_t i = 0; i < portion.count; i++) {
        ww_spec_free(portion.specs[i]);
        free((char *)portion.members[i].error);
    }
    return status;
}

StoreStatus feed_batch(Store *store)
{
    StoreBatch batch;
    Recipe recipe = {0};
    StoreStatus status = store_find_hungry_batch(store, &batch);

    if (status != STORE_OK)
        return status;
    status = recipe_load(&recipe, store, &batch);
    if (status == STORE_OK)
        status = expand(store, &batch, &recipe);
    recipe_clear(&recipe);
    return status == STORE_MISSING ? STORE_OK : status; /* another worker was first, which is as good */
}
