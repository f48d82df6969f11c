/* Copies in memory of the files that are asked for again and again, so that serving one needs no query. */
#ifndef STORAGE_CACHE_MEMORY_CACHE_H
#define STORAGE_CACHE_MEMORY_CACHE_H

#include <pthread.h>

#include "storage/store.h"

enum {
    SHELF_PLACES = 2048,
    SHELF_SIZE = 64 << 20,        /* bytes, counting copies that were taken down but are still being sent */
    SHELF_LARGEST_FILE = 8 << 20, /* likewise */
};

/* Each file has one place, by its key's hash. */
typedef struct ShelfPlace {
    struct Copy *copy;
    uint32_t last_asked; /* the hash of the last key that missed here */
} ShelfPlace;

typedef struct Shelf {
    pthread_mutex_t lock; /* never held across a query */
    ShelfPlace places[SHELF_PLACES];
    size_t size, hand; /* the hand goes round the places when room is needed */
} Shelf;

void shelf_clear(Shelf *shelf);

#endif
