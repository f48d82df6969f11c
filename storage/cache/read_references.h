/* Which worlds are being read, and which were read lately. Kept in memory, so that a cache hit writes nothing. */
#ifndef STORAGE_CACHE_READ_REFERENCES_H
#define STORAGE_CACHE_READ_REFERENCES_H

#include <pthread.h>

#include "storage/worlds.h"

enum {
    MAX_USES = 4096 /* worlds between two sweeps; further ones go unrecorded */
};

typedef struct WorldUse {
    char world[STORE_ID_SIZE];
    int64_t at; /* 0 in an empty slot */
} WorldUse;

typedef struct ReadRefs {
    pthread_mutex_t lock; /* never held across a query */
    StoreReadRef *first;
    WorldUse uses[2][MAX_USES]; /* hash tables: one fills while the sweeper reads the other */
    int filling;
    size_t use_count;
} ReadRefs;

bool read_refs_include(ReadRefs *refs, const char *world);

/* Counts every hold as a new use. False if there is none. */
bool read_refs_record_uses(ReadRefs *refs);

/* The table of uses since the last call, valid until the next; NULL if there were none. For one thread only. */
const WorldUse *read_refs_take_uses(ReadRefs *refs);

#endif
