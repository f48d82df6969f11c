#include "api/batches/prefetch.h"

#include <stdlib.h>
#include <string.h>

#include "api/common/file_types.h"
#include "api/common/problem.h"
#include "api/handlers/job_request.h"
#include "storage/files.h"
#include "storage/jobs.h"

enum {
    MAX_MISHAPS = 3
};

Wanted window_file(const Window *window, const Slot *slot, size_t index)
{
    if (!window->file_count)
        return (Wanted){.file = catalogue_usual(slot->traits, index)};
    return index < window->file_count ? window->files[index] : (Wanted){0};
}

/* Takes over the problem. */
static StoreStatus give_up(Slot *slot, json_t *problem)
{
    slot->error = json_dumps(problem, JSON_COMPACT);
    json_decref(problem);
    return slot->error ? STORE_OK : store_out_of_memory();
}

/* What the spec is to blame for would only happen again. Anything else gets a few more tries. */
static StoreStatus judge_failure(Slot *slot, const char *error)
{
    json_t *problem = json_loads(error, 0, NULL);

    if (problem_status(problem) == 422 || ++slot->mishaps >= MAX_MISHAPS)
        return give_up(slot, problem);
    json_decref(problem);
    return STORE_OK;
}

static StoreStatus open_slot(Window *window)
{
    Slot *slot = &window->slots[window->end % WINDOW_SIZE];
    json_t *problem;
    WwSpec *spec = recipe_spec(window->recipe, window->end, &problem);

    *slot = (Slot){.place = window->end++};
    if (!spec)
        return give_up(slot, problem);
    store_hold(window->store, &slot->hold, ww_spec_id(spec));
    ww_spec_free(spec);
    return STORE_OK;
}

/* Clears the slot's run once that has ended. */
static StoreStatus follow_run(const Window *window, Slot *slot)
{
    StoreState state = STORE_STATE_CANCELLED;
    char *error;
    StoreStatus status = store_find_run(window->store, slot->run, &state, &error);

    if (status != STORE_FAILED && store_state_is_final(state)) {
        slot->run = 0;
        status = state == STORE_STATE_FAILED ? judge_failure(slot, error) : STORE_OK;
    }
    free(error);
    return status;
}

static void recall_failure(void *user, int64_t place, const char *error)
{
    Slot *slot = user;

    if (place == slot->place)
        judge_failure(slot, error);
}

static StoreStatus find_files(Window *window, Slot *slot)
{
    StoreStatus status = store_find_traits(window->store, slot->hold.world, &slot->traits);
    WwError *error = NULL;
    StoreFile stored;

    window->need = NULL;
    for (size_t i = 0; status == STORE_OK && (window->need = window_file(window, slot, i).file); i++) {
        if (!ww_file_available(window->need->name, slot->traits, &error)) {
            status = give_up(slot, problem_from_error(error));
            ww_error_free(error);
            return status;
        }
        status = store_find_file(window->store, slot->hold.world, window->need->name, window->need->revision, &stored);
    }
    slot->ready = status == STORE_OK;
    if (status != STORE_MISSING)
        return status;

    status = slot->mishaps ? STORE_OK
                           : store_list_failures(window->store, window->batch, slot->place, 1, recall_failure, slot);
    window->needy = slot->error ? NULL : slot;
    return status;
}

/* Runs end roughly in order, so those behind one that is under way are not asked after. */
StoreStatus window_look(Window *window)
{
    int64_t reach = window->first + (window->refused ? 1 : WINDOW_SIZE);
    StoreStatus status = STORE_OK;
    bool behind = false;

    window->needy = NULL;
    for (int64_t place = window->first; place < reach && place < window->recipe->total; place++) {
        Slot *slot = &window->slots[place % WINDOW_SIZE];

        if (place == window->end)
            status = open_slot(window);
        if (status == STORE_OK && slot->run && !behind)
            status = follow_run(window, slot);
        behind |= slot->run != 0;
        if (status == STORE_OK && !slot->run && !slot->ready && !slot->error)
            status = find_files(window, slot);
        if (status != STORE_OK || window->needy)
            break;
    }
    return status;
}

static StoreStatus order_world(const Window *window, Slot *slot)
{
    StoreBatch batch;
    StoreStatus status = store_find_batch(window->store, window->batch->id, &batch);
    json_t *problem;

    if (status != STORE_OK || batch.state == STORE_STATE_CANCELLED)
        return status == STORE_OK ? STORE_MISSING : status;

    WwSpec *spec = recipe_spec(window->recipe, slot->place, &problem);
    if (!spec)
        return give_up(slot, problem);
    const StoreOrder order = order_for(spec, window->client);
    status = store_request_world(window->store, &order, batch.sequence, &slot->run);
    if (status == STORE_TOO_LARGE)
        status = give_up(slot, problem_too_large(order.memory, store_limits(window->store)->memory));
    ww_spec_free(spec);
    return status;
}

StoreStatus window_order(Window *window)
{
    Slot *slot = window->needy;
    const WwFile *file = window->need;
    StoreStatus status = file ? store_request_file(window->store, slot->hold.world, file->name, file->revision,
                                                   window->client, &slot->run)
                              : order_world(window, slot);

    if (status != STORE_OK)
        slot->run = 0;
    if (status == STORE_OK || (file && status == STORE_MISSING)) /* the next look sees that the world has gone */
        return STORE_OK;
    window->refused = true;
    return slot == window_head(window) ? status : STORE_OK;
}

void window_move(Window *window)
{
    Slot *slot = window_head(window);

    store_release(window->store, &slot->hold);
    free(slot->error);
    *slot = (Slot){0};
    window->first++;
    window->refused = false;
}

void window_clear(Window *window)
{
    while (window->first < window->end)
        window_move(window);
}
