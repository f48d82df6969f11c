/* What is known of runs in flight but never written down: how far each has come, and who wants to hear. */
#ifndef STORAGE_QUEUE_RUN_REGISTRY_H
#define STORAGE_QUEUE_RUN_REGISTRY_H

#include <pthread.h>
#include <stdatomic.h>

#include "storage/jobs.h"

enum {
    ANY_RUN = -1, /* as a queued run: there may be work, of no run in particular */
    REGISTRY_REMOTE_REPORTS = 4096,
};

/* What a transaction changed; 0 for nothing. */
typedef struct Changes {
    int64_t queued_run, changed_run;
    int64_t revoked_blob; /* the claim that writes this blob no longer stands */
    bool deleted;         /* some world */
} Changes;

typedef struct ProgressReport {
    int64_t run;
    double progress;
    char stage[STORE_NAME_SIZE];
} ProgressReport;

/* Others read it under the board's lock, and only its own worker writes it, but for `revoked` and `unsent`. */
typedef struct Attempt {
    ProgressReport report;
    int64_t blob;
    uint64_t memory;
    bool alone; /* it must have the process to itself */
    atomic_bool revoked;
    bool unsent;         /* other nodes have yet to hear this report */
    char *error;         /* a failure that the database could not take */
    int64_t reported_at; /* milliseconds on the monotonic clock */
    struct Attempt *next;
} Attempt;

typedef struct RunRegistry {
    pthread_mutex_t lock;
    StoreListener *listeners;
    Attempt *attempts;
    _Atomic uint64_t deletions;                             /* of worlds, as far as it has heard */
    ProgressReport remote_reports[REGISTRY_REMOTE_REPORTS]; /* from other nodes, by the run's low bits */
} RunRegistry;

void registry_init(RunRegistry *registry);
void registry_destroy(RunRegistry *registry);

void registry_listen(RunRegistry *registry, StoreListener *listener);
void registry_unlisten(RunRegistry *registry, StoreListener *listener);
void registry_notify(RunRegistry *registry, StoreEvent event, int64_t run);
void registry_announce(RunRegistry *registry, const Changes *changes);

/* Adds the attempt if it fits beside the others, or there are none. `budget` is bytes, or 0 for any. */
bool registry_admit(RunRegistry *registry, Attempt *attempt, uint64_t budget);
void registry_set_blob(RunRegistry *registry, Attempt *attempt, int64_t blob);
void registry_remove(RunRegistry *registry, Attempt *attempt);
void registry_visit_blobs(RunRegistry *registry, void (*visit)(void *user, int64_t blob), void *user);

/* Tells the attempt that writes this blob, if there is one, to stop. */
void registry_revoke(RunRegistry *registry, int64_t blob);

/* Records progress and passes it on: at once for a new stage, else ten times a second. */
void registry_report(RunRegistry *registry, Attempt *attempt, const char *stage, double progress);

/* Shows the reports that are new since the last call, for other nodes to hear. */
void registry_take_reports(RunRegistry *registry, void (*visit)(void *user, const ProgressReport *report), void *user);
void registry_receive_report(RunRegistry *registry, const ProgressReport *report);

/* Makes the attempt's jobs read as failed. */
void registry_fail(RunRegistry *registry, Attempt *attempt, const char *error);

/* Fills in a running job's stage and progress, or its failure. */
void registry_describe(RunRegistry *registry, StoreJob *job);

#endif
