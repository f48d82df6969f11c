/* A file is copied on its second miss in a row, so the worlds that a training job fetches only once cost nothing. When
 * space is needed, the clock algorithm removes copies that were not used recently.
 *
 * A copy is trusted until any world is deleted, and for at most one second, because a notice from another node may be
 * lost. After that, the next request looks the file up again, and keeps the copy if the file is still in the same
 * blob. */
#include "storage/cache/memory_cache.h"

#include <assert.h>
#include <fcntl.h>
#include <libdeflate.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

#include "storage/core/internal.h"
#include "storage/core/sql.h"
#include "storage/files.h"

enum {
    TRUSTED_TIME = 1000,    /* milliseconds */
    LEAST_MAPPED = 1 << 20, /* bytes; so at most 64 copies have a descriptor */
};

typedef struct Key {
    char world[STORE_ID_SIZE], file[STORE_FILE_KEY_SIZE];
    bool gzip;
    char padding[2];
    uint32_t revision;
} Key;

_Static_assert(sizeof(Key) == STORE_ID_SIZE + STORE_FILE_KEY_SIZE + 7, "keys are compared as bytes");

/* When a file was last known to exist. */
typedef struct Validation {
    int64_t at;
    uint64_t deletions;
} Validation;

typedef struct Copy {
    StoreCopy public;
    Key key;
    size_t size;

    /* The cache's lock guards these. */
    Validation validated;
    unsigned users; /* the slot counts as one user */
    bool used;      /* since the clock hand last passed */
} Copy;

static Key key_of(const StoreFileRequest *request)
{
    Key key = {.gzip = request->gzip, .revision = request->revision};

    memcpy(key.world, request->world, strnlen(request->world, sizeof key.world));
    memcpy(key.file, request->key, strnlen(request->key, sizeof key.file));
    return key;
}

static uint32_t hash_of(const Key *key)
{
    return libdeflate_crc32(0, key, sizeof *key);
}

static Validation validation_now(const Store *store)
{
    return (Validation){sql_clock(), store->registry.deletions};
}

/* A large copy lives in a file in memory, from which the kernel can send it without copying. */
static bool make_bytes(StoreCopy *copy, size_t size)
{
    if (size < LEAST_MAPPED)
        return (copy->bytes = malloc(size + 1));

    copy->descriptor = memfd_create("worldwell-copy", MFD_CLOEXEC);
    if (copy->descriptor < 0 || posix_fallocate(copy->descriptor, 0, (off_t)size) != 0)
        return false;
    void *bytes = mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_SHARED, copy->descriptor, 0);
    return (copy->bytes = bytes == MAP_FAILED ? NULL : bytes);
}

static void free_copy(Copy *copy)
{
    if (!copy)
        return;
    if (copy->size < LEAST_MAPPED)
        free((void *)copy->public.bytes);
    else if (copy->public.bytes)
        munmap((void *)copy->public.bytes, copy->size);
    if (copy->public.descriptor >= 0)
        close(copy->public.descriptor);
    free(copy);
}

/* The caller of the next four functions must hold the cache's lock. */

static void drop(MemoryCache *cache, Copy *copy)
{
    assert(!copy || copy->users > 0);
    if (copy && --copy->users == 0) {
        cache->size -= copy->size;
        free_copy(copy);
    }
}

static Copy *find(MemoryCache *cache, const Key *key)
{
    Copy *copy = cache->slots[hash_of(key) % MEMORY_CACHE_SLOTS].copy;

    return copy && memcmp(&copy->key, key, sizeof *key) == 0 ? copy : NULL;
}

static bool make_room(MemoryCache *cache, size_t size)
{
    for (size_t step = 0; step < (size_t)2 * MEMORY_CACHE_SLOTS && cache->size + size > MEMORY_CACHE_SIZE; step++) {
        MemoryCacheSlot *slot = &cache->slots[cache->clock_hand++ % MEMORY_CACHE_SLOTS];

        if (slot->copy && slot->copy->used) {
            slot->copy->used = false;
        } else {
            drop(cache, slot->copy);
            slot->copy = NULL;
        }
    }
    if (cache->size + size > MEMORY_CACHE_SIZE)
        return false;
    cache->size += size;
    return true;
}

static const StoreCopy *lend(Copy *copy)
{
    copy->users++;
    copy->used = true;
    return &copy->public;
}

const StoreCopy *store_find_copy(Store *store, const StoreFileRequest *request)
{
    const Key key = key_of(request);
    const Validation now = validation_now(store);

    pthread_mutex_lock(&store->memory_cache.lock);
    Copy *copy = find(&store->memory_cache, &key);
    bool trusted =
        copy && copy->validated.deletions == now.deletions && llabs(now.at - copy->validated.at) < TRUSTED_TIME;
    const StoreCopy *lent = trusted ? lend(copy) : NULL;
    pthread_mutex_unlock(&store->memory_cache.lock);
    return lent;
}

static StoreStatus fill(Store *store, Copy *copy)
{
    StoreReader *reader = store_reader_open(store, &copy->public.file, !copy->key.gzip, 0);
    StoreStatus status = reader ? STORE_OK : store_out_of_memory();

    for (size_t done = 0, piece = 0; status == STORE_OK && done < copy->size; done += piece)
        status = store_read(reader, (char *)copy->public.bytes + done,
                            copy->size - done < STORE_CHUNK_SIZE ? copy->size - done : STORE_CHUNK_SIZE, &piece);
    store_reader_close(reader);
    return status;
}

/* The caller has reserved space in the cache for the file's bytes. If memory runs out, the file is not copied, and that
 * is not a failure. */
static StoreStatus insert_copy(Store *store, const Copy *header, const StoreCopy **lent)
{
    MemoryCache *cache = &store->memory_cache;
    Copy *copy = malloc(sizeof *copy);
    StoreStatus status = STORE_OK;

    if (copy)
        *copy = *header;
    bool made = copy && make_bytes(&copy->public, copy->size);
    if (made)
        status = fill(store, copy);
    pthread_mutex_lock(&cache->lock);
    if (made && status == STORE_OK) {
        MemoryCacheSlot *slot = &cache->slots[hash_of(&copy->key) % MEMORY_CACHE_SLOTS];
        drop(cache, slot->copy);
        slot->copy = copy;
        *lent = lend(copy);
    } else {
        cache->size -= header->size;
        free_copy(copy);
    }
    pthread_mutex_unlock(&cache->lock);
    return status;
}

StoreStatus store_find_download(Store *store, const StoreFileRequest *request, StoreFile *file, const StoreCopy **lent)
{
    MemoryCache *cache = &store->memory_cache;
    const Key key = key_of(request);
    const Validation before = validation_now(store);
    StoreStatus status = store_find_file(store, request->world, request->key, request->revision, file);

    *lent = NULL;
    if (status != STORE_OK)
        return status;

    uint64_t size = request->gzip ? file->stored.size : file->plain.size;
    uint32_t hash = hash_of(&key), *last_miss = &cache->slots[hash % MEMORY_CACHE_SLOTS].last_miss;

    pthread_mutex_lock(&cache->lock);
    Copy *copy = find(cache, &key);
    if (copy && copy->public.file.blob == file->blob) {
        copy->validated = before;
        *lent = lend(copy);
    }
    bool wanted = !*lent && *last_miss == hash && size <= MEMORY_CACHE_LARGEST_FILE && make_room(cache, size);
    *last_miss = wanted ? 0 : hash;
    pthread_mutex_unlock(&cache->lock);
    return wanted ? insert_copy(store, &(Copy){{*file, NULL, -1}, key, size, before, .users = 1}, lent) : STORE_OK;
}

void store_return_copy(Store *store, const StoreCopy *copy)
{
    if (!copy)
        return;
    pthread_mutex_lock(&store->memory_cache.lock);
    drop(&store->memory_cache, (Copy *)copy);
    pthread_mutex_unlock(&store->memory_cache.lock);
}

void memory_cache_clear(MemoryCache *cache)
{
    for (const MemoryCacheSlot *slot = cache->slots; slot < cache->slots + MEMORY_CACHE_SLOTS; slot++)
        drop(cache, slot->copy);
    assert(cache->size == 0); /* every copy has been returned */
}
