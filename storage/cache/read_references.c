#include "storage/cache/read_references.h"

#include <libdeflate.h>
#include <stdio.h>
#include <string.h>

#include "storage/core/internal.h"
#include "storage/core/sql.h"

static void note_use(Holds *holds, const char *world)
{
    Use *uses = holds->uses[holds->filling];
    size_t slot = libdeflate_crc32(0, world, strlen(world)) % MAX_USES;

    while (uses[slot].at && strcmp(uses[slot].world, world) != 0)
        slot = (slot + 1) % MAX_USES;
    if (!uses[slot].at && holds->use_count >= MAX_USES * 7 / 8)
        return;
    holds->use_count += !uses[slot].at;
    memcpy(uses[slot].world, world, STORE_ID_SIZE);
    uses[slot].at = sql_clock();
}

void store_hold(Store *store, StoreHold *hold, const char *world)
{
    Holds *holds = &store->holds;

    snprintf(hold->world, sizeof hold->world, "%s", world);
    pthread_mutex_lock(&holds->lock);
    hold->next = holds->first;
    hold->link = &holds->first;
    if (hold->next)
        hold->next->link = &hold->next;
    holds->first = hold;
    note_use(holds, hold->world);
    pthread_mutex_unlock(&holds->lock);
}

void store_release(Store *store, StoreHold *hold)
{
    pthread_mutex_lock(&store->holds.lock);
    if (hold->link) {
        *hold->link = hold->next;
        if (hold->next)
            hold->next->link = hold->link;
        hold->link = NULL;
    }
    pthread_mutex_unlock(&store->holds.lock);
}

bool holds_include(Holds *holds, const char *world)
{
    pthread_mutex_lock(&holds->lock);
    const StoreHold *hold = holds->first;
    while (hold && strcmp(hold->world, world) != 0)
        hold = hold->next;
    pthread_mutex_unlock(&holds->lock);
    return hold != NULL;
}

bool holds_use_again(Holds *holds)
{
    pthread_mutex_lock(&holds->lock);
    bool any = holds->first;
    for (const StoreHold *hold = holds->first; hold; hold = hold->next)
        note_use(holds, hold->world);
    pthread_mutex_unlock(&holds->lock);
    return any;
}

const Use *holds_take_uses(Holds *holds)
{
    const Use *uses = NULL;

    pthread_mutex_lock(&holds->lock);
    if (holds->use_count) {
        uses = holds->uses[holds->filling];
        holds->filling = !holds->filling;
        holds->use_count = 0;
        memset(holds->uses[holds->filling], 0, sizeof holds->uses[0]);
    }
    pthread_mutex_unlock(&holds->lock);
    return uses;
}
