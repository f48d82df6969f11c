#include "tests/unit/storage/scratch.h"

TEST(runs_are_claimed_oldest_first_and_only_once)
{
    Scratch scratch = scratch_open();
    StoreJob job = submit_job(scratch.store, WORLD_B);
    StoreClaim *none;

    submit_job(scratch.store, WORLD_A);
    ck_assert_int_eq(job.state, STORE_STATE_QUEUED);
    StoreClaim *first = claim_next(scratch.store), *second = claim_next(scratch.store);
    ck_assert_str_eq(store_claim_work(first)->world, WORLD_B);
    ck_assert_str_eq(store_claim_work(first)->spec, "{}");
    ck_assert_str_eq(store_claim_work(second)->world, WORLD_A);
    assert_missing(store_claim(scratch.store, &none));
    ck_assert_int_eq(state_of(scratch.store, &job), STORE_STATE_RUNNING);
    store_claim_free(first);
    store_claim_free(second);
    scratch_close(&scratch);
}

TEST(equal_orders_share_a_run_and_later_ones_find_the_world)
{
    Scratch scratch = scratch_open();
    StoreJob first = submit_job(scratch.store, WORLD_A);
    StoreClaim *claim = claim_next(scratch.store);
    StoreJob second = submit_job(scratch.store, WORLD_A);

    ck_assert_str_ne(first.id, second.id);
    ck_assert_int_eq(first.run, second.run);
    ck_assert_int_eq(second.state, STORE_STATE_RUNNING);
    assert_ok(publish_world(claim));
    ck_assert_int_eq(state_of(scratch.store, &first), STORE_STATE_SUCCEEDED);
    ck_assert_int_eq(state_of(scratch.store, &second), STORE_STATE_SUCCEEDED);

    StoreJob third = submit_job(scratch.store, WORLD_A);
    ck_assert_int_eq(third.state, STORE_STATE_SUCCEEDED);
    ck_assert_int_eq(third.run, 0);
    store_claim_free(claim);
    scratch_close(&scratch);
}

TEST(a_run_stops_only_when_its_last_job_is_cancelled)
{
    Scratch scratch = scratch_open();
    StoreJob first = submit_job(scratch.store, WORLD_A), second = submit_job(scratch.store, WORLD_A), cancelled;
    StoreClaim *claim = claim_next(scratch.store);
    uint32_t traits;

    assert_ok(store_cancel(scratch.store, first.id, &cancelled));
    ck_assert_int_eq(cancelled.state, STORE_STATE_CANCELLED);
    ck_assert(store_progress(claim, "walls", 0.5));
    ck_assert_int_eq(state_of(scratch.store, &second), STORE_STATE_RUNNING);

    assert_ok(store_cancel(scratch.store, second.id, &cancelled));
    ck_assert(!store_progress(claim, "walls", 0.6));
    assert_missing(publish_world(claim));
    assert_missing(store_find_traits(scratch.store, WORLD_A, &traits));
    store_claim_free(claim);
    scratch_close(&scratch);
}

TEST(a_late_finisher_cannot_publish)
{
    Scratch scratch = scratch_open();
    StoreJob job = submit_job(scratch.store, WORLD_A);
    StoreClaim *late = claim_next(scratch.store);

    assert_ok(store_give_back(late));
    ck_assert_int_eq(state_of(scratch.store, &job), STORE_STATE_QUEUED);
    StoreClaim *current = claim_next(scratch.store);
    assert_missing(publish_world(late));
    assert_missing(store_fail(late, "{}"));
    assert_ok(publish_world(current));
    store_claim_free(late);
    store_claim_free(current);
    scratch_close(&scratch);
}

TEST(a_failure_reaches_its_job_and_is_not_cached)
{
    Scratch scratch = scratch_open();
    StoreJob job = submit_job(scratch.store, WORLD_A), failed;
    StoreClaim *claim = claim_next(scratch.store);

    assert_ok(store_fail(claim, "it's broken'); --"));
    assert_ok(store_find_job(scratch.store, job.id, &failed));
    ck_assert_int_eq(failed.state, STORE_STATE_FAILED);
    ck_assert_str_eq(failed.error, "it's broken'); --");
    ck_assert_int_eq(submit_job(scratch.store, WORLD_A).state, STORE_STATE_QUEUED);
    store_job_clear(&failed);
    store_claim_free(claim);
    scratch_close(&scratch);
}

static void count_event(void *counts, StoreEvent event, int64_t run)
{
    ck_assert_int_gt(run, 0);
    ((int *)counts)[event]++;
}

TEST(progress_is_announced_and_shown_on_the_job)
{
    Scratch scratch = scratch_open();
    int counts[3] = {0};
    StoreListener listener = {.notify = count_event, .user = counts};
    StoreJob running;

    store_listen(scratch.store, &listener);
    StoreJob job = submit_job(scratch.store, WORLD_A);
    StoreClaim *claim = claim_next(scratch.store);
    store_progress(claim, "walls", 0.25);
    assert_ok(store_find_job(scratch.store, job.id, &running));
    ck_assert_str_eq(running.stage, "walls");
    ck_assert_double_eq(running.progress, 0.25);
    assert_ok(publish_world(claim));
    store_unlisten(scratch.store, &listener);

    ck_assert_int_eq(counts[STORE_RUN_QUEUED], 1);
    ck_assert_int_eq(counts[STORE_RUN_PROGRESSED], 1);
    ck_assert_int_eq(counts[STORE_RUN_CHANGED], 2);
    store_claim_free(claim);
    scratch_close(&scratch);
}

TEST(a_run_that_was_never_finished_is_queued_again_on_opening)
{
    Scratch scratch = scratch_open();
    StoreJob job = submit_job(scratch.store, WORLD_A);

    store_claim_free(claim_next(scratch.store));
    store_close(scratch.store);
    scratch.store = store_open(scratch.path, (StoreLimits){0});
    ck_assert_int_eq(state_of(scratch.store, &job), STORE_STATE_QUEUED);

    StoreClaim *claim = claim_next(scratch.store);
    ck_assert_str_eq(store_claim_work(claim)->spec, "{}");
    store_claim_free(claim);
    scratch_close(&scratch);
}

TEST(a_wanted_file_is_derived_once_and_before_waiting_worlds)
{
    Scratch scratch = scratch_open();
    int64_t run, same;
    StoreFile file;

    assert_missing(store_request_file(scratch.store, WORLD_A, "mesh.obj", 2, "ann", &run));
    submit_job(scratch.store, WORLD_A);
    StoreClaim *claim = claim_next(scratch.store);
    assert_ok(publish_world(claim));
    store_claim_free(claim);

    submit_job(scratch.store, WORLD_B);
    assert_ok(store_request_file(scratch.store, WORLD_A, "mesh.obj", 2, "ann", &run));
    assert_ok(store_request_file(scratch.store, WORLD_A, "mesh.obj", 2, "ann", &same));
    ck_assert_int_eq(run, same);
    claim = claim_next(scratch.store);
    ck_assert_str_eq(store_claim_work(claim)->file, "mesh.obj");
    write_file(claim, &(StoreFile){.name = "mesh.obj", .revision = 2}, "v", 1);
    assert_ok(store_succeed(claim, NULL));

    assert_ok(store_request_file(scratch.store, WORLD_A, "mesh.obj", 2, "ann", &run));
    ck_assert_int_eq(run, 0);
    assert_ok(store_find_file(scratch.store, WORLD_A, "mesh.obj", 2, &file));
    assert_missing(store_find_file(scratch.store, WORLD_A, "mesh.obj", 3, &file));
    assert_missing(store_find_part(scratch.store, WORLD_A, "mesh.obj", &file));
    store_claim_free(claim);
    scratch_close(&scratch);
}
