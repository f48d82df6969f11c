#include "engine/core/run.h"

#include <sched.h>
#include <string.h>

#include "engine/core/parallel.h"
#include "tests/unit/unit.h"

TEST(memory_counts_against_the_limit_until_it_is_freed)
{
    WwError *error = NULL;
    Run run;

    run_begin(&run, &(WwOptions){.memory_limit = 1000});
    run_free(&run, run_alloc(&run, 900, 1));

    char *kept = run_resize(&run, run_copy(&run, "kept", 5, 1), 900, 1);
    ck_assert(kept && !run_resize(&run, kept, 1001, 1) && !run_alloc(&run, SIZE_MAX / 2, 4));
    ck_assert_str_eq(kept, "kept");
    ck_assert(!run_end(&run, NULL, &error));
    ck_assert(error->status == WW_NO_MEMORY && strstr(error->message, "limit"));
    ww_error_free(error);
}

TEST(faults_add_up_and_are_always_one_line_of_valid_text)
{
    WwError *error = NULL;
    Run run;

    run_begin(&run, NULL);
    for (int i = 0; i < 150; i++)
        run_fail(&run, WW_BAD_SPEC, "/a\n", "%s", "caf\xC3\xA9 \xFF\x1B\xED\xA0\x80 \xE2\x82");
    run_fail(&run, WW_INTERNAL, "/b", "a later status does not count");
    ck_assert(!run_end(&run, NULL, &error));
    ck_assert(error->status == WW_BAD_SPEC && error->fault_count == 100);
    ck_assert_str_eq(error->message, "/a?: caf\xC3\xA9 ????? ?? (and 149 more)");
    ww_error_free(error);
}

static void count_visits(void *visits, size_t begin, size_t end)
{
    for (size_t i = begin; i < end; i++)
        ((atomic_int *)visits)[i] += begin % 7 == 0 && end - begin <= 7 ? 1 : 1000;
}

static void *loop_often(void *pool)
{
    atomic_int visits[1000] = {0};
    Run run;

    run_begin(&run, &(WwOptions){.pool = pool});
    for (int round = 0; round < 200; round++)
        parallel_for(&run, 1000, 7, count_visits, visits);
    for (int i = 0; i < 1000; i++)
        if (visits[i] != 200)
            run_fail(&run, WW_INTERNAL, NULL, "miscounted");
    return run_end(&run, NULL, NULL) ? pool : NULL;
}

TEST(jobs_that_share_a_pool_each_visit_every_item_once)
{
    WwPool *pool = ww_pool_create(4, NULL);
    pthread_t jobs[3];

    for (int i = 0; i < 3; i++)
        ck_assert_int_eq(pthread_create(&jobs[i], NULL, loop_often, pool), 0);
    for (int i = 0; i < 3; i++) {
        void *result;
        pthread_join(jobs[i], &result);
        ck_assert_ptr_eq(result, pool);
    }
    ww_pool_free(pool);
}

typedef struct Nest {
    Run run;
    atomic_int visits[50][1000];
} Nest;

static void loop_inside(void *context, size_t begin, size_t end)
{
    Nest *nest = context;

    for (size_t i = begin; i < end; i++)
        parallel_for(&nest->run, 1000, 7, count_visits, nest->visits[i]);
}

TEST(a_loop_may_hold_loops)
{
    static Nest nest;
    WwPool *pool = ww_pool_create(4, NULL);

    run_begin(&nest.run, &(WwOptions){.pool = pool});
    ck_assert(parallel_for(&nest.run, 50, 1, loop_inside, &nest) && run_end(&nest.run, NULL, NULL));
    for (int i = 0; i < 50 * 1000; i++)
        if (nest.visits[i / 1000][i % 1000] != 1)
            ck_abort_msg("item %d was miscounted", i);
    ww_pool_free(pool);
}

typedef struct SlowHelper {
    Run run;
    atomic_bool helped;
    int polls;
} SlowHelper;

/* The caller's piece ends as soon as a helper has started the other piece. The helper's piece ends only when the run is
 * cancelled. */
static void keep_helper_busy(void *context, size_t begin, size_t end)
{
    SlowHelper *state = context;

    (void)begin, (void)end;
    if (pthread_equal(pthread_self(), state->run.thread)) {
        while (!state->helped)
            sched_yield();
        return;
    }
    state->helped = true;
    while (run_poll(&state->run, 0))
        sched_yield();
}

static bool stop_at_third(void *polls, const char *stage, double fraction)
{
    (void)stage, (void)fraction;
    return ++*(int *)polls < 3;
}

TEST(a_cancel_reaches_a_helper_after_the_caller_has_run_out_of_pieces)
{
    WwPool *pool = ww_pool_create(2, NULL);
    SlowHelper state = {0};

    /* A helper that takes the first piece never comes back for the second. */
    run_begin(&state.run, &(WwOptions){.pool = pool, .progress = stop_at_third, .user = &state.polls});
    ck_assert(!parallel_for(&state.run, 2, 1, keep_helper_busy, &state) && state.polls == 3);
    ck_assert(!run_end(&state.run, NULL, NULL));
    ww_pool_free(pool);
}

static bool stop_halfway(void *last, const char *stage, double fraction)
{
    ck_assert(*stage && fraction >= *(double *)last);
    *(double *)last = fraction;
    return fraction < 0.5;
}

TEST(progress_only_rises_and_can_stop_any_kind)
{
    for (size_t i = 0; ww_kind(i); i++) {
        WwSpec *spec = ww_spec_parse(NULL, 0, &(WwSetting){"kind", ww_kind(i)->name}, 1, 1, NULL);
        WwError *error = NULL;
        double last = 0;

        ck_assert(!ww_generate(spec, &(WwOptions){.progress = stop_halfway, .user = &last}, &error));
        ck_assert(error->status == WW_CANCELLED && last < 0.8);
        ww_error_free(error);
        ww_spec_free(spec);
    }
}

TEST(any_memory_limit_fails_cleanly_and_the_estimate_is_enough)
{
    for (size_t i = 0; ww_kind(i); i++) {
        WwSpec *spec =
            ww_spec_parse(NULL, 0, (WwSetting[]){{"kind", ww_kind(i)->name}, {"difficulty", "1"}}, 2, 1, NULL);
        WwWorld *world = NULL;

        for (size_t limit = 64; !world; limit += limit / 6) {
            WwError *error = NULL;
            ck_assert_uint_lt(limit, ww_spec_memory(spec));
            world = ww_generate(spec, &(WwOptions){.memory_limit = limit}, &error);
            ck_assert_msg(world || error->status == WW_NO_MEMORY, "%s", error->message);
            ww_error_free(error);
        }
        ww_world_free(world);
        ww_spec_free(spec);
    }
}

static bool count_call(void *calls, const char *stage, double fraction)
{
    (void)stage, (void)fraction;
    return ++*(int *)calls;
}

static void *poll_once(void *run)
{
    return run_poll(run, 0.5) ? run : NULL;
}

TEST(progress_is_reported_only_on_the_callers_thread)
{
    int calls = 0;
    pthread_t helper;
    void *went_on = NULL;
    Run run;

    run_begin(&run, &(WwOptions){.progress = count_call, .user = &calls});
    ck_assert(pthread_create(&helper, NULL, poll_once, &run) == 0 && pthread_join(helper, &went_on) == 0);
    ck_assert(went_on && calls == 0);
    ck_assert(poll_once(&run) && calls == 1);
    run_end(&run, NULL, NULL);
}
