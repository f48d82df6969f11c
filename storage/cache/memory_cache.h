/* Copies in memory of the files that are asked for again and again, so that serving one needs no query. */
#ifndef STORAGE_CACHE_MEMORY_CACHE_H
#define STORAGE_CACHE_MEMORY_CACHE_H

#include <pthread.h>

#include "storage/store.h"

enum {
    MEMORY_CACHE_SLOTS = 2048,
    MEMORY_CACHE_SIZE = 64 << 20,        /* bytes, counting copies that were taken down but are still being sent */
    MEMORY_CACHE_LARGEST_FILE = 8 << 20, /* likewise */
};

/* Each file has one place, by its key's hash. */
typedef struct MemoryCacheSlot {
    struct Copy *copy;
    uint32_t last_miss; /* the hash of the last key that missed here */
} MemoryCacheSlot;

typedef struct MemoryCache {
    pthread_mutex_t lock; /* never held across a query */
    MemoryCacheSlot slots[MEMORY_CACHE_SLOTS];
    size_t size, clock_hand; /* the hand goes round the places when room is needed */
} MemoryCache;

void memory_cache_clear(MemoryCache *cache);

#endif
