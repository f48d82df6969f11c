/* The memory cache keeps copies of the files that are requested often, so that serving them needs no query. */
#ifndef STORAGE_CACHE_MEMORY_CACHE_H
#define STORAGE_CACHE_MEMORY_CACHE_H

#include <pthread.h>

#include "storage/store.h"

enum {
    MEMORY_CACHE_SLOTS = 2048,
    MEMORY_CACHE_SIZE = 64 << 20,        /* bytes, including removed copies that are still being sent */
    MEMORY_CACHE_LARGEST_FILE = 8 << 20, /* bytes */
};

/* The hash of a file's key decides its slot. */
typedef struct MemoryCacheSlot {
    struct Copy *copy;
    uint32_t last_miss; /* the hash of the last key that missed here */
} MemoryCacheSlot;

typedef struct MemoryCache {
    pthread_mutex_t lock; /* never held across a query */
    MemoryCacheSlot slots[MEMORY_CACHE_SLOTS];
    size_t size, clock_hand; /* the hand moves round the slots to find copies to remove */
} MemoryCache;

void memory_cache_clear(MemoryCache *cache);

#endif
