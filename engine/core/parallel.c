/* The thread pool holds a list of unfinished loops and a count of busy threads. The count includes the callers' own
 * threads as well as the pool's helper threads.
 *
 * The thread that starts a loop adds it to the list and then works on it too, so the loop ends even if no helper is
 * free. A helper joins a loop only while the count is below the pool's size. If new runs push the count above the size,
 * the helper leaves after its current piece. A thread claims a piece with one atomic add, and takes the lock only to
 * join or leave a loop. */
#include "engine/core/parallel.h"

#include <assert.h>
#include <signal.h>
#include <stdlib.h>
#include <time.h>

enum {
    NANOSECONDS = 1000000000,
    POLL_INTERVAL = NANOSECONDS / 100,
};

typedef struct Loop {
    Run *run;
    LoopBody *body;
    void *context;
    size_t count, grain;
    atomic_size_t claimed; /* the first item that no thread has claimed; may exceed `count` */
    unsigned helpers;      /* helper threads in this loop; guarded by the pool's lock */
    struct Loop *next;
} Loop;

struct WwPool {
    pthread_mutex_t lock;
    pthread_cond_t work_available, helper_left;
    Loop *loops;
    atomic_uint busy_threads; /* changed only under the lock, but also read without it */
    unsigned size, started;
    bool closing;
    pthread_t helpers[];
};

/* Claims the next piece and runs it. Returns false if none is left or the run has failed. */
static bool run_piece(Loop *loop)
{
    size_t begin = atomic_fetch_add(&loop->claimed, loop->grain);

    if (begin >= loop->count || loop->run->failed)
        return false;
    loop->body(loop->context, begin, loop->count - begin < loop->grain ? loop->count : begin + loop->grain);
    return true;
}

static Loop *loop_to_join(const WwPool *pool)
{
    if (pool->busy_threads >= pool->size)
        return NULL;
    for (Loop *loop = pool->loops; loop; loop = loop->next)
        if (loop->claimed < loop->count && !loop->run->failed)
            return loop;
    return NULL;
}

static void *helper_main(void *argument)
{
    WwPool *pool = argument;

    pthread_mutex_lock(&pool->lock);
    while (!pool->closing) {
        Loop *loop = loop_to_join(pool);
        if (!loop) {
            pthread_cond_wait(&pool->work_available, &pool->lock);
            continue;
        }
        loop->helpers++;
        pool->busy_threads++;
        pthread_mutex_unlock(&pool->lock);
        while (pool->busy_threads <= pool->size && run_piece(loop))
            continue;
        pthread_mutex_lock(&pool->lock);
        assert(pool->busy_threads > 0 && loop->helpers > 0);
        pool->busy_threads--;
        loop->helpers--;
        pthread_cond_broadcast(&pool->helper_left);
    }
    pthread_mutex_unlock(&pool->lock);
    return NULL;
}

static void add_loop(WwPool *pool, Loop *loop)
{
    pthread_mutex_lock(&pool->lock);
    loop->next = pool->loops;
    pool->loops = loop;
    if (pool->busy_threads < pool->size)
        pthread_cond_broadcast(&pool->work_available);
    pthread_mutex_unlock(&pool->lock);
}

/* Waits until all helpers have left the loop. The pool must be locked. Only the caller's thread can learn of a cancel,
 * so it keeps polling while a helper finishes a long piece. */
static void await_helpers(WwPool *pool, const Loop *loop)
{
    while (loop->helpers) {
        struct timespec next;

        clock_gettime(CLOCK_MONOTONIC, &next);
        next.tv_sec += (next.tv_nsec + POLL_INTERVAL) / NANOSECONDS;
        next.tv_nsec = (next.tv_nsec + POLL_INTERVAL) % NANOSECONDS;
        while (loop->helpers && pthread_cond_clockwait(&pool->helper_left, &pool->lock, CLOCK_MONOTONIC, &next) == 0)
            continue;
        if (loop->helpers) {
            pthread_mutex_unlock(&pool->lock);
            run_poll(loop->run, 0);
            pthread_mutex_lock(&pool->lock);
        }
    }
}

static void remove_loop(WwPool *pool, Loop *loop)
{
    pthread_mutex_lock(&pool->lock);
    Loop **link = &pool->loops;
    while (*link != loop) {
        assert(*link);
        link = &(*link)->next;
    }
    *link = loop->next;
    await_helpers(pool, loop);
    pthread_mutex_unlock(&pool->lock);
}

bool parallel_for(Run *run, size_t count, size_t grain, LoopBody *body, void *context)
{
    Loop loop = {.run = run, .body = body, .context = context, .count = count, .grain = grain};
    WwPool *pool = count > grain ? run->options.pool : NULL;

    assert(grain > 0);
    if (pool)
        add_loop(pool, &loop);
    while (run_piece(&loop)) {
        size_t claimed = loop.claimed;
        run_poll(run, claimed < count ? (double)claimed / (double)count : 1);
    }
    if (pool)
        remove_loop(pool, &loop);
    return !run->failed;
}

void pool_enter(WwPool *pool)
{
    if (!pool)
        return;
    pthread_mutex_lock(&pool->lock);
    pool->busy_threads++;
    pthread_mutex_unlock(&pool->lock);
}

void pool_leave(WwPool *pool)
{
    if (!pool)
        return;
    pthread_mutex_lock(&pool->lock);
    assert(pool->busy_threads > 0);
    pool->busy_threads--;
    if (pool->loops)
        pthread_cond_signal(&pool->work_available);
    pthread_mutex_unlock(&pool->lock);
}

/* Helpers start with all signals blocked, so that the program's own threads receive them. */
static bool start_helpers(WwPool *pool)
{
    sigset_t all, before;

    sigfillset(&all);
    pthread_sigmask(SIG_SETMASK, &all, &before);
    while (pool->started + 1 < pool->size
           && pthread_create(&pool->helpers[pool->started], NULL, helper_main, pool) == 0)
        pool->started++;
    pthread_sigmask(SIG_SETMASK, &before, NULL);
    return pool->started + 1 >= pool->size;
}

WwPool *ww_pool_create(unsigned threads, WwError **error)
{
    WwPool *pool = calloc(1, sizeof *pool + threads * sizeof(pthread_t));

    if (pool) {
        pthread_mutex_init(&pool->lock, NULL);
        pthread_cond_init(&pool->work_available, NULL);
        pthread_cond_init(&pool->helper_left, NULL);
        pool->size = threads;
        if (start_helpers(pool))
            return pool;
    }
    ww_pool_free(pool);

    Run run;
    run_begin(&run, NULL);
    run_fail(&run, WW_NO_MEMORY, NULL, "could not start %u threads; ask for fewer", threads);
    run_end(&run, NULL, error);
    return NULL;
}

void ww_pool_free(WwPool *pool)
{
    if (!pool)
        return;
    pthread_mutex_lock(&pool->lock);
    pool->closing = true;
    pthread_cond_broadcast(&pool->work_available);
    pthread_mutex_unlock(&pool->lock);
    for (unsigned i = 0; i < pool->started; i++)
        pthread_join(pool->helpers[i], NULL);
    pthread_cond_destroy(&pool->helper_left);
    pthread_cond_destroy(&pool->work_available);
    pthread_mutex_destroy(&pool->lock);
    free(pool);
}
