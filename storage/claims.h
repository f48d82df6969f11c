/* The job queue, as workers use it: claiming a run, writing its files and recording how it ended. */
#ifndef STORAGE_CLAIMS_H
#define STORAGE_CLAIMS_H

#include "storage/files.h"
#include "storage/worlds.h"

/* Names the kinds and files that this process can make, with their revisions and a space on either side of each:
 * " cave@1 mesh.obj@2 ". Call it at most once, before any claim. Without it, any run may be claimed. */
StoreStatus store_set_capabilities(Store *store, const char *capabilities);

/* Says how many workers this process has. It may wait on the database. */
void store_set_workers(Store *store, unsigned count);

/* One worker's attempt at a run. Once the run is cancelled or passes to another worker, the claim no longer stands,
 * and nothing written under it becomes visible. */
typedef struct StoreClaim StoreClaim;

typedef struct StoreWork {
    char world[STORE_ID_SIZE];
    char file[STORE_NAME_SIZE]; /* the file to derive, or empty to generate the world */
    uint32_t revision;          /* of that file's exporter, or of the world's kind */
    char *spec;                 /* NULL for a file */
    bool keeps_crashing;        /* the process has died under it STORE_LONE_CRASHES times while it ran alone */
} StoreWork;

enum {
    STORE_SHARED_CRASHES = 2, /* a run that the process has died under this often then runs alone */
    STORE_LONE_CRASHES = 10,
};

/* Takes the run whose turn it is. Clients take turns, each in its own order; within a turn files go before worlds,
 * since a request is waiting for each. There is nothing to claim while that run needs more memory than this process's
 * other claims leave, or it or one of them must run alone: later runs wait too, so that it does not starve.
 *
 * A run beyond this process's skills is left for other nodes. Only when no node has had the skill for a while, or there
 * can be no other, is it given out, so that the worker can fail it.
 *
 * Waits first if the removal of evicted worlds has fallen far behind. */
StoreStatus store_claim(Store *store, StoreClaim **claim);
const StoreWork *store_claim_work(const StoreClaim *claim);

/* Cheap enough to call at any rate. False when the claim no longer stands. */
bool store_progress(StoreClaim *claim, const char *stage, double fraction);

/* Writes one file after another. `file` gives the name, the revision, `part` and `gzip`. */
StoreStatus store_file_begin(StoreClaim *claim, const StoreFile *file);
StoreStatus store_file_write(StoreClaim *claim, const void *bytes, size_t size);
StoreStatus store_file_end(StoreClaim *claim);

/* Makes the files visible in one transaction, with `world` if the run generated it, else NULL. */
StoreStatus store_succeed(StoreClaim *claim, const StoreWorld *world);

/* If the database cannot take this, as when its disk is full, the run's clients hear of the failure all the same, for
 * as long as the claim is kept. */
StoreStatus store_fail(StoreClaim *claim, const char *error);

/* Puts the run back in the queue, in its old place. */
StoreStatus store_requeue(StoreClaim *claim);
void store_claim_free(StoreClaim *claim);

#endif
