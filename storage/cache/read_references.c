#include "storage/cache/read_references.h"

#include <assert.h>
#include <libdeflate.h>
#include <stdio.h>
#include <string.h>

#include "storage/core/internal.h"
#include "storage/core/sql.h"

static void record_use(ReadRefs *refs, const char *world)
{
    WorldUse *uses = refs->uses[refs->filling];
    size_t slot = libdeflate_crc32(0, world, strlen(world)) % MAX_USES;

    assert(refs->use_count < MAX_USES); /* an empty slot ends the search */
    while (uses[slot].at && strcmp(uses[slot].world, world) != 0)
        slot = (slot + 1) % MAX_USES;
    if (!uses[slot].at && refs->use_count >= MAX_USES * 7 / 8)
        return;
    refs->use_count += !uses[slot].at;
    memcpy(uses[slot].world, world, STORE_ID_SIZE);
    uses[slot].at = sql_clock();
}

void store_acquire_read_ref(Store *store, StoreReadRef *ref, const char *world)
{
    ReadRefs *refs = &store->read_refs;

    snprintf(ref->world, sizeof ref->world, "%s", world);
    pthread_mutex_lock(&refs->lock);
    ref->next = refs->first;
    ref->link = &refs->first;
    if (ref->next)
        ref->next->link = &ref->next;
    refs->first = ref;
    record_use(refs, ref->world);
    pthread_mutex_unlock(&refs->lock);
}

void store_release_read_ref(Store *store, StoreReadRef *ref)
{
    pthread_mutex_lock(&store->read_refs.lock);
    if (ref->link) {
        *ref->link = ref->next;
        if (ref->next)
            ref->next->link = ref->link;
        ref->link = NULL;
    }
    pthread_mutex_unlock(&store->read_refs.lock);
}

bool read_refs_include(ReadRefs *refs, const char *world)
{
    pthread_mutex_lock(&refs->lock);
    const StoreReadRef *ref = refs->first;
    while (ref && strcmp(ref->world, world) != 0)
        ref = ref->next;
    pthread_mutex_unlock(&refs->lock);
    return ref != NULL;
}

bool read_refs_record_uses(ReadRefs *refs)
{
    pthread_mutex_lock(&refs->lock);
    bool any = refs->first;
    for (const StoreReadRef *ref = refs->first; ref; ref = ref->next)
        record_use(refs, ref->world);
    pthread_mutex_unlock(&refs->lock);
    return any;
}

const WorldUse *read_refs_take_uses(ReadRefs *refs)
{
    const WorldUse *uses = NULL;

    pthread_mutex_lock(&refs->lock);
    if (refs->use_count) {
        uses = refs->uses[refs->filling];
        refs->filling = !refs->filling;
        refs->use_count = 0;
        memset(refs->uses[refs->filling], 0, sizeof refs->uses[0]);
    }
    pthread_mutex_unlock(&refs->lock);
    return uses;
}
