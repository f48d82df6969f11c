#include "storage/cache/sweep_backlog.h"

#include <sys/stat.h>

#include "storage/claims.h"
#include "storage/files.h"
#include "tests/unit/storage/scratch.h"

enum {
    WORKERS = 12,
    WORLD_SIZE = 1 << 20,
    WORLDS = 5 * BACKLOG_LIMIT / WORLD_SIZE,
};

typedef struct Rush {
    Scratch scratch;
    atomic_int submitted;
    atomic_long largest; /* bytes of the database's file */
} Rush;

static void *make_worlds(void *argument)
{
    static const char bytes[WORLD_SIZE];
    Rush *rush = argument;
    char world[STORE_ID_SIZE];
    struct stat status;

    for (int number; (number = rush->submitted++) < WORLDS;) {
        snprintf(world, sizeof world, "%036d", number);
        submit_job(rush->scratch.store, world);

        StoreClaim *claim = claim_next(rush->scratch.store);
        write_file(claim, &(StoreFile){.key = "data"}, bytes, sizeof bytes);
        assert_ok(publish_world(claim));
        store_claim_free(claim);
        ck_assert_int_eq(stat(rush->scratch.path, &status), 0);
        if (status.st_size > rush->largest)
            rush->largest = status.st_size;
    }
    return NULL;
}

/* On SQLite alone: PostgreSQL keeps what was written within two leases. */
TEST(workers_that_outrun_the_sweeper_do_not_fill_the_disk)
{
    Rush rush = {.scratch = scratch_open_file()};
    pthread_t workers[WORKERS];

    scratch_reopen(&rush.scratch, (StoreLimits){.cache_size = 1});
    for (int i = 0; i < WORKERS; i++)
        ck_assert_int_eq(pthread_create(&workers[i], NULL, make_worlds, &rush), 0);
    for (int i = 0; i < WORKERS; i++)
        pthread_join(workers[i], NULL);
    ck_assert_int_lt(rush.largest, 2L * BACKLOG_LIMIT);
    scratch_close(&rush.scratch);
}
