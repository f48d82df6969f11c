/* A file is copied on its second miss in a row, so the worlds that a training job fetches once cost nothing.
 *
 * A copy is trusted until any world is deleted, and for a second at most, since another node's notice may be lost.
 * Then the next request looks the file up again, and finds the same copy good if it is of the same blob. */
#include "storage/cache/memory_cache.h"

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
    char world[STORE_ID_SIZE], name[STORE_NAME_SIZE];
    bool gzip;
    char padding[2];
    uint32_t revision;
} Key;

_Static_assert(sizeof(Key) == STORE_ID_SIZE + STORE_NAME_SIZE + 7, "keys are compared as bytes");

/* When a file was last known to exist. */
typedef struct Sighting {
    int64_t at;
    uint64_t deletions;
} Sighting;

typedef struct Copy {
    StoreCopy public;
    Key key;
    size_t size;

    /* Under the shelf's lock. */
    Sighting sighting;
    unsigned users; /* its place is one */
    bool used;      /* since the hand last passed */
} Copy;

static Key key_of(const StoreWish *wish)
{
    Key key = {.gzip = wish->gzip, .revision = wish->revision};

    memcpy(key.world, wish->world, strnlen(wish->world, sizeof key.world));
    memcpy(key.name, wish->name, strnlen(wish->name, sizeof key.name));
    return key;
}

static uint32_t hash_of(const Key *key)
{
    return libdeflate_crc32(0, key, sizeof *key);
}

static Sighting sighting_now(const Store *store)
{
    return (Sighting){sql_clock(), store->board.deletions};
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

/* The next three need the lock. */

static void drop(Shelf *shelf, Copy *copy)
{
    if (copy && --copy->users == 0) {
        shelf->size -= copy->size;
        free_copy(copy);
    }
}

static Copy *find(Shelf *shelf, const Key *key)
{
    Copy *copy = shelf->places[hash_of(key) % SHELF_PLACES].copy;

    return copy && memcmp(&copy->key, key, sizeof *key) == 0 ? copy : NULL;
}

static bool make_room(Shelf *shelf, size_t size)
{
    for (size_t step = 0; step < (size_t)2 * SHELF_PLACES && shelf->size + size > SHELF_SIZE; step++) {
        ShelfPlace *place = &shelf->places[shelf->hand++ % SHELF_PLACES];

        if (place->copy && place->copy->used) {
            place->copy->used = false;
        } else {
            drop(shelf, place->copy);
            place->copy = NULL;
        }
    }
    if (shelf->size + size > SHELF_SIZE)
        return false;
    shelf->size += size;
    return true;
}

static const StoreCopy *lend(Copy *copy)
{
    copy->users++;
    copy->used = true;
    return &copy->public;
}

const StoreCopy *store_recall(Store *store, const StoreWish *wish)
{
    const Key key = key_of(wish);
    const Sighting now = sighting_now(store);

    pthread_mutex_lock(&store->shelf.lock);
    Copy *copy = find(&store->shelf, &key);
    bool trusted =
        copy && copy->sighting.deletions == now.deletions && llabs(now.at - copy->sighting.at) < TRUSTED_TIME;
    const StoreCopy *lent = trusted ? lend(copy) : NULL;
    pthread_mutex_unlock(&store->shelf.lock);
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

/* `header` has room reserved for its bytes. Without memory the file is simply not copied. */
static StoreStatus shelve(Store *store, const Copy *header, const StoreCopy **lent)
{
    Shelf *shelf = &store->shelf;
    Copy *copy = malloc(sizeof *copy);
    StoreStatus status = STORE_OK;

    if (copy)
        *copy = *header;
    bool made = copy && make_bytes(&copy->public, copy->size);
    if (made)
        status = fill(store, copy);
    pthread_mutex_lock(&shelf->lock);
    if (made && status == STORE_OK) {
        ShelfPlace *place = &shelf->places[hash_of(&copy->key) % SHELF_PLACES];
        drop(shelf, place->copy);
        place->copy = copy;
        *lent = lend(copy);
    } else {
        shelf->size -= header->size;
        free_copy(copy);
    }
    pthread_mutex_unlock(&shelf->lock);
    return status;
}

StoreStatus store_find_download(Store *store, const StoreWish *wish, StoreFile *file, const StoreCopy **lent)
{
    Shelf *shelf = &store->shelf;
    const Key key = key_of(wish);
    const Sighting before = sighting_now(store);
    StoreStatus status = store_find_file(store, wish->world, wish->name, wish->revision, file);

    *lent = NULL;
    if (status != STORE_OK)
        return status;

    uint64_t size = wish->gzip ? file->stored.size : file->plain.size;
    uint32_t hash = hash_of(&key), *last_asked = &shelf->places[hash % SHELF_PLACES].last_asked;

    pthread_mutex_lock(&shelf->lock);
    Copy *copy = find(shelf, &key);
    if (copy && copy->public.file.blob == file->blob) {
        copy->sighting = before;
        *lent = lend(copy);
    }
    bool wanted = !*lent && *last_asked == hash && size <= SHELF_LARGEST_FILE && make_room(shelf, size);
    *last_asked = wanted ? 0 : hash;
    pthread_mutex_unlock(&shelf->lock);
    return wanted ? shelve(store, &(Copy){{*file, NULL, -1}, key, size, before, .users = 1}, lent) : STORE_OK;
}

void store_return_copy(Store *store, const StoreCopy *copy)
{
    if (!copy)
        return;
    pthread_mutex_lock(&store->shelf.lock);
    drop(&store->shelf, (Copy *)copy);
    pthread_mutex_unlock(&store->shelf.lock);
}

void shelf_clear(Shelf *shelf)
{
    for (const ShelfPlace *place = shelf->places; place < shelf->places + SHELF_PLACES; place++)
        drop(shelf, place->copy);
}
