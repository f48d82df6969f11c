/* An idle worker sleeps until a run is queued, starts or ends, any of which may let the next one start. Notices are
 * counted, and a worker notes the count before it looks at the queue, so one that comes between an empty look and the
 * sleep is not lost.
 *
 * All workers share one engine pool of their own number: a lone large job borrows the cores of the idle ones. */
#include "server/workers.h"

#include <pthread.h>
#include <stdlib.h>

#include "api/clock.h"
#include "api/log.h"
#include "server/task.h"

enum {
    RETRY_INTERVAL = 1000 /* milliseconds between tries while the database fails */
};

static const char no_memory_problem[] = "{\"type\":\"about:blank\",\"title\":\"Service Unavailable\",\"status\":503,"
                                        "\"detail\":\"the server is out of memory; try again later\"}";

struct Workers {
    Workshop workshop;
    StoreListener listener;
    pthread_mutex_t lock;
    pthread_cond_t roused;
    _Atomic uint64_t notices; /* changes under the lock */
    unsigned started;
    pthread_t threads[];
};

static void on_notice(void *user, StoreEvent event, int64_t run)
{
    Workers *workers = user;

    (void)run;
    if (event == STORE_RUN_PROGRESSED)
        return;
    pthread_mutex_lock(&workers->lock);
    workers->notices++;
    pthread_cond_signal(&workers->roused);
    pthread_mutex_unlock(&workers->lock);
}

static void await_notice(Workers *workers, uint64_t seen)
{
    pthread_mutex_lock(&workers->lock);
    while (workers->notices == seen && !workers->workshop.closing_time)
        pthread_cond_wait(&workers->roused, &workers->lock);
    pthread_mutex_unlock(&workers->lock);
}

static void pause_after_failure(const char *what)
{
    struct timespec interval = clock_timespec(RETRY_INTERVAL);

    log_line("cannot %s: %s; trying again", what, store_failure());
    nanosleep(&interval, NULL);
}

/* Until this is written the run stays claimed, so it is worth insisting. If the server stops first, the
 * next start queues the run again. */
static void record_failure(Workers *workers, StoreClaim *claim, const char *problem)
{
    while (store_fail(claim, problem) == STORE_FAILED && !workers->workshop.closing_time)
        pause_after_failure("record a failed job");
}

static void carry_out(Workers *workers, StoreClaim *claim)
{
    char *problem = NULL;

    if (!task_perform(&workers->workshop, claim, &problem)) {
        if (workshop_is_closed(&workers->workshop, clock_now()))
            store_give_back(claim);
        else
            record_failure(workers, claim, problem ? problem : no_memory_problem);
    }
    free(problem);
    store_claim_free(claim);
}

static void *work(void *argument)
{
    Workers *workers = argument;

    pthread_setname_np(pthread_self(), "worker");
    while (!workers->workshop.closing_time) {
        uint64_t seen = workers->notices;
        StoreClaim *claim;
        StoreStatus status = store_claim(workers->workshop.store, &claim);
        if (status == STORE_OK)
            carry_out(workers, claim);
        else if (status == STORE_MISSING)
            await_notice(workers, seen);
        else
            pause_after_failure("take a job");
    }
    return NULL;
}

static bool start_threads(Workers *workers, unsigned count)
{
    if (count == 0)
        return true;
    workers->workshop.pool = ww_pool_create(count, NULL);
    if (!workers->workshop.pool)
        return false;
    for (; workers->started < count; workers->started++) {
        if (pthread_create(&workers->threads[workers->started], NULL, work, workers) != 0)
            return false;
        store_add_workers(workers->workshop.store, 1);
    }
    return true;
}

Workers *workers_start(Store *store, unsigned count, int64_t job_time, Metrics *metrics)
{
    Workers *workers = calloc(1, sizeof *workers + count * sizeof(pthread_t));

    if (workers) {
        workers->workshop = (Workshop){.store = store, .job_time = job_time, .metrics = metrics};
        workers->listener = (StoreListener){.notify = on_notice, .user = workers};
        pthread_mutex_init(&workers->lock, NULL);
        pthread_cond_init(&workers->roused, NULL);
        store_listen(store, &workers->listener);
        if (start_threads(workers, count))
            return workers;
    }
    log_line("cannot start %u workers; ask for fewer with --workers", count);
    workers_stop(workers, clock_now());
    return NULL;
}

void workers_stop(Workers *workers, int64_t deadline)
{
    if (!workers)
        return;
    store_add_workers(workers->workshop.store, -(int)workers->started);
    pthread_mutex_lock(&workers->lock);
    workers->workshop.closing_time = deadline;
    pthread_cond_broadcast(&workers->roused);
    pthread_mutex_unlock(&workers->lock);
    for (unsigned i = 0; i < workers->started; i++)
        pthread_join(workers->threads[i], NULL);
    store_unlisten(workers->workshop.store, &workers->listener);
    ww_pool_free(workers->workshop.pool);
    pthread_cond_destroy(&workers->roused);
    pthread_mutex_destroy(&workers->lock);
    free(workers);
}
