#include <string.h>
#include <zlib.h>

#include "storage/cache/compressor.h"
#include "storage/cache/memory_cache.h"
#include "storage/claims.h"
#include "storage/files.h"
#include "storage/worlds.h"
#include "tests/unit/storage/scratch.h"

/* With a mask of 255 the bytes do not compress. */
static unsigned char *make_bytes(size_t size, unsigned mask)
{
    unsigned char *bytes = malloc(size + 1);
    uint64_t state = 1;

    ck_assert_ptr_nonnull(bytes);
    for (size_t i = 0; i < size; i++) {
        state = state * 6364136223846793005U + 1442695040888963407U;
        bytes[i] = (unsigned char)((state >> 56) & mask);
    }
    return bytes;
}

/* Puts another file first, so that this one does not start its blob. */
static StoreFile keep(Store *store, const char *world, bool gzip, const void *bytes, size_t size)
{
    StoreFile file;

    submit_job(store, world);
    StoreClaim *claim = claim_next(store);
    write_file(claim, &(StoreFile){.key = "before"}, "x", 1);
    write_file(claim, &(StoreFile){.key = "data", .part = true, .gzip = gzip}, bytes, size);
    assert_missing(store_find_file(store, world, "before", 0, &file));
    assert_ok(publish_world(claim));
    store_claim_free(claim);
    assert_ok(store_find_part(store, world, "data", &file));
    return file;
}

static void assert_reads(Store *store, const StoreFile *file, const unsigned char *expected, size_t offset)
{
    static unsigned char piece[STORE_CHUNK_SIZE];
    StoreReader *reader = store_reader_open(store, file, true, offset);

    for (size_t size = 0; offset < file->plain.size; offset += size) {
        assert_ok(store_read(reader, piece, sizeof piece, &size));
        ck_assert(offset + size <= file->plain.size && memcmp(piece, expected + offset, size) == 0);
    }
    store_reader_close(reader);
}

static void assert_round_trip(size_t size, unsigned mask, bool gzip)
{
    Scratch scratch = scratch_open();
    unsigned char *bytes = make_bytes(size, mask);
    StoreFile file = keep(scratch.store, WORLD_A, gzip, bytes, size);

    ck_assert_uint_eq(file.plain.size, size);
    ck_assert_uint_eq(file.plain.checksum, crc32_z(0, bytes, size));
    ck_assert_int_le(scratch_sql(&scratch, "SELECT max(length(bytes)) FROM chunks"), STORE_CHUNK_SIZE);
    assert_reads(scratch.store, &file, bytes, 0);
    assert_reads(scratch.store, &file, bytes, size - size / 3);
    free(bytes);
    scratch_close(&scratch);
}

TEST(files_come_back_whole_at_every_chunk_and_commit_boundary)
{
    const size_t chunk = STORE_CHUNK_SIZE;
    const size_t sizes[] = {0, 1, chunk - 1, chunk, chunk + 1, 15 * chunk, 17 * chunk + 5};

    for (size_t i = 0; i < sizeof sizes / sizeof *sizes; i++) {
        assert_round_trip(sizes[i], 255, false);
        assert_round_trip(sizes[i], 255, true);
    }
}

TEST(a_file_too_large_to_gather_is_compressed_as_it_comes)
{
    Scratch scratch = scratch_open();
    const size_t size = COMPRESSOR_WHOLE_LIMIT + 100000, first = 1000000;
    unsigned char *bytes = make_bytes(size, 1);
    StoreFile file;

    submit_job(scratch.store, WORLD_A);
    StoreClaim *claim = claim_next(scratch.store);
    assert_ok(store_file_begin(claim, &(StoreFile){.key = "data", .gzip = true}));
    assert_ok(store_file_write(claim, bytes, first));
    assert_ok(store_file_write(claim, bytes + first, size - first));
    assert_ok(store_file_end(claim));
    assert_ok(publish_world(claim));
    store_claim_free(claim);

    assert_ok(store_find_file(scratch.store, WORLD_A, "data", 0, &file));
    ck_assert_uint_lt(file.stored.size, size / 2);
    assert_reads(scratch.store, &file, bytes, 0);
    free(bytes);
    scratch_close(&scratch);
}

static void await_chunks(const Scratch *scratch, int64_t count)
{
    while (scratch_sql(scratch, "SELECT count(*) FROM chunks") > count) {
        scratch_end_leases(scratch);
        usleep(10000);
    }
    ck_assert_int_eq(scratch_sql(scratch, "SELECT count(*) FROM chunks"), count);
}

TEST(a_deleted_world_stays_readable_until_it_is_released)
{
    Scratch scratch = scratch_open();
    const unsigned char bytes[] = "some bytes";
    StoreFile file = keep(scratch.store, WORLD_A, true, bytes, sizeof bytes), gone;
    StoreReadRef read_ref;

    keep(scratch.store, WORLD_B, true, bytes, sizeof bytes);
    store_acquire_read_ref(scratch.store, &read_ref, WORLD_A);
    assert_ok(store_delete_world(scratch.store, WORLD_A));
    assert_missing(store_find_part(scratch.store, WORLD_A, "data", &gone));

    /* The sweeper goes in order, so it has passed over the first world once the second is gone. */
    assert_ok(store_delete_world(scratch.store, WORLD_B));
    await_chunks(&scratch, 2);
    assert_reads(scratch.store, &file, bytes, 0);
    store_release_read_ref(scratch.store, &read_ref);
    await_chunks(&scratch, 0);
    scratch_close(&scratch);
}

TEST(an_interrupted_attempt_leaves_no_chunks_behind)
{
    Scratch scratch = scratch_open();
    const size_t size = (size_t)20 * STORE_CHUNK_SIZE;
    unsigned char *bytes = make_bytes(size, 255);

    submit_job(scratch.store, WORLD_A);
    StoreClaim *claim = claim_next(scratch.store);
    write_file(claim, &(StoreFile){.key = "data"}, bytes, size);
    ck_assert_int_eq(scratch_sql(&scratch, "SELECT count(*) FROM chunks"), 16);
    store_claim_free(claim);
    scratch_reopen(&scratch, (StoreLimits){0});
    await_chunks(&scratch, 0);
    free(bytes);
    scratch_close(&scratch);
}

TEST(a_lost_chunk_is_an_error_and_not_an_early_end)
{
    Scratch scratch = scratch_open();
    StoreFile file = keep(scratch.store, WORLD_A, true, "bytes", 5);
    StoreReader *reader = store_reader_open(scratch.store, &file, true, 0);
    char piece[8];
    size_t size;

    scratch_sql(&scratch, "DELETE FROM chunks");
    ck_assert_int_eq(store_read(reader, piece, sizeof piece, &size), STORE_FAILED);
    ck_assert_ptr_nonnull(strstr(store_failure(), "damaged"));
    store_reader_close(reader);
    scratch_close(&scratch);
}

static const StoreCopy *download(Store *store, const char *world)
{
    const StoreCopy *copy;
    StoreFile file;

    assert_ok(store_find_download(store, &(StoreFileRequest){world, "data", 0, false}, &file, &copy));
    return copy;
}

TEST(the_memory_cache_copies_on_a_second_request_and_keeps_its_limit)
{
    enum {
        FITTING = MEMORY_CACHE_SIZE / MEMORY_CACHE_LARGEST_FILE
    };
    Scratch scratch = scratch_open();
    unsigned char *bytes = make_bytes(MEMORY_CACHE_LARGEST_FILE, 0);
    const StoreCopy *copies[FITTING + 1];
    char world[STORE_ID_SIZE];

    for (int i = 0; i <= FITTING; i++) {
        snprintf(world, sizeof world, "world-%d", i);
        bytes[0] = (unsigned char)i;
        keep(scratch.store, world, true, bytes, MEMORY_CACHE_LARGEST_FILE);
        ck_assert_ptr_null(download(scratch.store, world));
        copies[i] = download(scratch.store, world);
    }
    ck_assert_ptr_null(copies[FITTING]);
    assert_ok(store_delete_world(scratch.store, "world-0"));
    ck_assert_ptr_null(store_find_copy(scratch.store, &(StoreFileRequest){"world-0", "data", 0, false}));
    for (int i = 0; i < FITTING; i++) {
        ck_assert_int_eq(copies[i]->bytes[0], i);
        store_return_copy(scratch.store, copies[i]);
    }
    copies[0] = download(scratch.store, world);
    ck_assert(copies[0] && memcmp(copies[0]->bytes, bytes, MEMORY_CACHE_LARGEST_FILE) == 0);
    store_return_copy(scratch.store, copies[0]);
    free(bytes);
    scratch_close(&scratch);
}
