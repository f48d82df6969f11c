/* Tracks which worlds are being read now, and which were read recently. This is kept in memory, so that a cache hit
 * writes nothing to the database. */
#ifndef STORAGE_CACHE_READ_REFERENCES_H
#define STORAGE_CACHE_READ_REFERENCES_H

#include <pthread.h>

#include "storage/worlds.h"

enum {
    MAX_USES = 4096 /* slots for the worlds used between two sweeps; further uses are not recorded */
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

/* Records a new use of every world that has a read reference. Returns false if there are no references. */
bool read_refs_record_uses(ReadRefs *refs);

/* Returns the table of uses since the last call, or NULL if there were none. The table is valid until the next call, so
 * only one thread may call this. */
const WorldUse *read_refs_take_uses(ReadRefs *refs);

#endif
