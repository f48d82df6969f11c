#include "storage/batches.h"
#include "storage/claims.h"
#include "storage/jobs.h"
#include "tests/unit/storage/scratch.h"

static StoreBatchItem item_for(const char *world)
{
    return (StoreBatchItem){.request = {world, "tunnel", 1, 7, "{}", "ann", 0}};
}

static StoreBatch submit_batch(Store *store, int64_t total, const char *client)
{
    StoreBatch batch;

    assert_ok(store_submit_batch(store, NULL, "the request", total, client, &batch));
    return batch;
}

static void assert_counts(Store *store, StoreBatch *batch, StoreState state, int succeeded, int failed, int cancelled)
{
    const StoreBatch before = *batch;

    assert_ok(store_find_batch(store, before.id, batch));
    ck_assert_int_eq(batch->state, state);
    ck_assert_int_eq(batch->succeeded, succeeded);
    ck_assert_int_eq(batch->failed, failed);
    ck_assert_int_eq(batch->cancelled, cancelled);
}

/* `error` is NULL to succeed. */
static void end_next(Store *store, const char *error)
{
    StoreClaim *claim = claim_next(store);

    assert_ok(error ? store_fail(claim, error) : publish_world(claim));
    store_claim_free(claim);
}

static void print_failure(void *stream, int64_t index, const char *error)
{
    fprintf(stream, "%d %s;", (int)index, error);
}

TEST(a_batch_counts_what_was_cached_made_refused_and_failed)
{
    Scratch scratch = scratch_open();
    Store *store = scratch.store;
    const StoreBatchItem items[] = {
        item_for(WORLD_A), item_for(WORLD_B), {.error = "refused"}, item_for("C"), item_for("C")};
    char listed[64] = "";

    submit_job(store, WORLD_A);
    end_next(store, NULL);
    StoreBatch batch = submit_batch(store, 5, "ann");
    assert_counts(store, &batch, STORE_STATE_QUEUED, 0, 0, 0);
    assert_ok(store_expand_batch(store, &batch, items, 5));
    assert_counts(store, &batch, STORE_STATE_RUNNING, 1, 1, 0);
    end_next(store, NULL);
    end_next(store, "broken");
    assert_counts(store, &batch, STORE_STATE_FAILED, 2, 3, 0);

    FILE *stream = fmemopen(listed, sizeof listed, "w");
    ck_assert_ptr_nonnull(stream);
    assert_ok(store_list_failures(store, &batch, 1, 2, print_failure, stream));
    fclose(stream);
    ck_assert_str_eq(listed, "2 refused;3 broken;");
    scratch_close(&scratch);
}

TEST(each_index_of_a_batch_is_expanded_once)
{
    Scratch scratch = scratch_open();
    const StoreBatchItem item = item_for(WORLD_A);
    StoreBatch batch = submit_batch(scratch.store, 9, "ann");

    assert_ok(store_expand_batch(scratch.store, &batch, &item, 1));
    assert_missing(store_expand_batch(scratch.store, &batch, &item, 1));
    ck_assert_int_eq(scratch_sql(&scratch, "SELECT count(*) FROM jobs"), 1);
    scratch_close(&scratch);
}

TEST(a_batch_is_not_expanded_while_its_client_has_enough_queued)
{
    Scratch scratch = scratch_open();
    StoreBatch first = submit_batch(scratch.store, 99, "ann"), found;
    StoreBatchItem items[STORE_EXPANSION_SIZE];

    submit_batch(scratch.store, 99, "ann");
    StoreBatch other = submit_batch(scratch.store, 99, "bob");
    for (int i = 0; i < STORE_EXPANSION_SIZE; i++)
        items[i] = item_for(WORLD_A);
    assert_ok(store_expand_batch(scratch.store, &first, items, STORE_EXPANSION_SIZE));
    assert_ok(store_find_batch_to_expand(scratch.store, &found));
    ck_assert_str_eq(found.id, other.id);
    end_next(scratch.store, NULL);
    assert_ok(store_find_batch_to_expand(scratch.store, &found));
    ck_assert_str_eq(found.id, first.id);
    scratch_close(&scratch);
}

TEST(cancelling_a_batch_leaves_a_run_that_another_job_shares)
{
    Scratch scratch = scratch_open();
    Store *store = scratch.store;
    const StoreBatchItem items[] = {item_for(WORLD_A), item_for(WORLD_B), item_for("C")};
    StoreBatch batch = submit_batch(store, 10, "ann"), cancelled;
    StoreClaim *none;

    assert_ok(store_expand_batch(store, &batch, items, 3));
    end_next(store, NULL);
    StoreJob shared = submit_job(store, "C");
    assert_ok(store_cancel_batch(store, batch.id, &cancelled));
    end_next(store, NULL);
    ck_assert_int_eq(state_of(store, &shared), STORE_STATE_SUCCEEDED);
    assert_counts(store, &batch, STORE_STATE_CANCELLED, 1, 0, 9);
    assert_missing(store_claim(store, &none));
    assert_missing(store_find_batch_to_expand(store, &cancelled));
    assert_missing(store_expand_batch(store, &batch, items, 1));
    scratch_close(&scratch);
}

TEST(a_client_may_have_only_so_many_batches_waiting)
{
    Scratch scratch = scratch_open();
    StoreBatch batch;

    for (int i = 0; i < STORE_OPEN_BATCHES; i++)
        submit_batch(scratch.store, 1, "ann");
    ck_assert_int_eq(store_submit_batch(scratch.store, NULL, "", 1, "ann", &batch), STORE_TOO_MANY_BATCHES);
    submit_batch(scratch.store, 1, "bob");
    scratch_close(&scratch);
}

TEST(a_batch_is_forgotten_only_after_it_has_ended)
{
    Scratch scratch = scratch_open();
    const StoreBatchItem busy_item = item_for(WORLD_A), refused = {.error = "refused"};
    StoreBatch busy = submit_batch(scratch.store, 1, "ann"), ended = submit_batch(scratch.store, 1, "ann");

    assert_ok(store_expand_batch(scratch.store, &busy, &busy_item, 1));
    assert_ok(store_expand_batch(scratch.store, &ended, &refused, 1));
    scratch_reopen(&scratch, (StoreLimits){.job_lifetime = 1});
    while (scratch_sql(&scratch, "SELECT count(*) FROM failures"))
        usleep(10000);
    assert_counts(scratch.store, &busy, STORE_STATE_RUNNING, 0, 0, 0);
    ck_assert_int_eq(scratch_sql(&scratch, "SELECT count(*) FROM recipes"), 1);
    scratch_close(&scratch);
}
