/* A batch as a tar in WebDataset's layout: "000007.mesh.glb" is a file of the world at place 7. A place that has no
 * world has an "error.json" instead. If the stream cannot go on, its connection is broken, so that no reader takes a
 * part for the whole. */
#include <inttypes.h>
#include <libdeflate.h>
#include <stdlib.h>
#include <string.h>

#include "api/batches/prefetch.h"
#include "api/batches/tar.h"
#include "api/common/clock.h"
#include "api/common/file_types.h"
#include "api/handlers/handlers.h"
#include "api/handlers/listing.h"
#include "api/http/reply.h"
#include "storage/batches.h"
#include "storage/files.h"
#include "storage/jobs.h"

typedef struct Shard {
    Window window;
    size_t next_file; /* of the window's first slot */
    uint64_t size;    /* of the file that the exchange's download is reading */
} Shard;

static Step advance, read_file;

static void free_shard(void *state)
{
    Shard *shard = state;

    window_clear(&shard->window);
    free(shard);
}

/* ---- Sending ---- */

static Next send_piece(Exchange *exchange, Step *refill)
{
    Reply *reply = &exchange->reply;

    reply->status = 200;
    reply->media_type = "application/x-tar";
    reply->length = REPLY_UNKNOWN_LENGTH;
    reply->refill = refill;
    if (!reply->begun) {
        reply_header(exchange, "Content-Disposition", "attachment; filename=\"shard.tar\"");
        reply_header(exchange, "X-Accel-Buffering", "no"); /* or nginx reads far ahead of the client */
    }
    exchange->deadline = clock_now() + exchange->service->wait_time;
    return then_send();
}

/* A restart of the database, or a full queue, holds the stream up but need not end it. */
static Next retry_or_fail(Exchange *exchange, StoreStatus status, Step *step)
{
    bool passing = status == STORE_FAILED ? store_failure_is_passing() : status != STORE_MISSING;

    if (passing && exchange->reply.begun && !exchange_is_out_of_time(exchange))
        return then_pause(step);
    return reply_store_status(exchange, status, "batch");
}

static void write_header(Exchange *exchange, const char *name, const char *suffix, StoreBytes bytes)
{
    const Shard *shard = exchange->state;
    char member[100];

    snprintf(member, sizeof member, "%06" PRId64 ".%s%s", shard->window.first, name, suffix);
    tar_write_header(exchange->reply.piece, member, bytes.size, bytes.checksum);
    exchange->reply.piece_size = TAR_HEADER;
}

static void append_zeros(Reply *reply, size_t count)
{
    memset(reply->piece + reply->piece_size, 0, count);
    reply->piece_size += count;
}

static Next read_file(Exchange *exchange)
{
    const Shard *shard = exchange->state;
    Reply *reply = &exchange->reply;
    StoreStatus status = store_read(exchange->download.reader, reply->piece, STORE_CHUNK_SIZE, &reply->piece_size);

    if (status != STORE_OK)
        return retry_or_fail(exchange, status, read_file);
    if (reply->piece_size == 0)
        return then_read(read_file);
    exchange->download.remaining -= reply->piece_size;
    if (exchange->download.remaining)
        return send_piece(exchange, read_file);
    append_zeros(reply, tar_padding(shard->size));
    return send_piece(exchange, advance);
}

static Next begin_file(Exchange *exchange, Wanted wanted)
{
    Shard *shard = exchange->state;
    Store *store = shard->window.store;
    Slot *slot = window_head(&shard->window);
    StoreFile file;
    StoreStatus status = store_find_file(store, slot->hold.world, wanted.file->name, wanted.file->revision, &file);

    if (status == STORE_MISSING) { /* deleted meanwhile */
        slot->ready = false;
        return then_read(advance);
    }
    if (status != STORE_OK)
        return retry_or_fail(exchange, status, advance);
    store_reader_close(exchange->download.reader);
    exchange->download.reader = store_reader_open(store, &file, !wanted.gzip, 0);
    if (!exchange->download.reader)
        return reply_no_memory(exchange);
    StoreBytes bytes = wanted.gzip ? file.stored : file.plain;
    exchange->download.remaining = shard->size = bytes.size;
    shard->next_file++;
    write_header(exchange, file.name, wanted.gzip ? ".gz" : "", bytes);
    return send_piece(exchange, shard->size ? read_file : advance);
}

static void finish_place(Shard *shard)
{
    window_move(&shard->window);
    shard->next_file = 0;
}

static Next send_error(Exchange *exchange, const char *error)
{
    Reply *reply = &exchange->reply;
    size_t size = strlen(error);
    char *piece = realloc(reply->piece, STORE_CHUNK_SIZE + TAR_END + size);

    if (!piece)
        return reply_no_memory(exchange);
    reply->piece = piece;
    write_header(exchange, "error.json", "", (StoreBytes){size, libdeflate_crc32(0, error, size)});
    memcpy(piece + TAR_HEADER, error, size + 1);
    reply->piece_size += size;
    append_zeros(reply, tar_padding(size));
    finish_place(exchange->state);
    return send_piece(exchange, advance);
}

/* ---- Waiting ---- */

static Next order(Exchange *exchange)
{
    Window *window = &((Shard *)exchange->state)->window;
    StoreStatus status = window_order(window);

    if (status == STORE_MISSING)
        return reply_problem(exchange, 409,
                             "the batch was cancelled, and its world %" PRId64 " is not stored; post it again",
                             window->first);
    return status == STORE_OK ? then_read(advance) : retry_or_fail(exchange, status, advance);
}

static Next await_head(Exchange *exchange, const Window *window, const Slot *head)
{
    if (exchange_is_out_of_time(exchange))
        return reply_problem(exchange, 503, "world %" PRId64 " of the batch is not ready yet; ask again",
                             window->first);
    if (!exchange->reply.begun && store_find_workers(window->store) == STORE_MISSING)
        return reply_problem(exchange, 503, "the batch is not in the cache, and no worker is running to make it");
    return window->needy ? then_write(order) : then_wait(head->run, advance);
}

static Next advance(Exchange *exchange)
{
    Shard *shard = exchange->state;
    Window *window = &shard->window;

    if (window_head(window)->ready && !window_file(window, window_head(window), shard->next_file).file)
        finish_place(shard);
    if (window->first == window->recipe->total) {
        exchange->reply.piece_size = 0;
        append_zeros(&exchange->reply, TAR_END);
        return send_piece(exchange, NULL);
    }

    StoreStatus status = window_look(window);
    const Slot *head = window_head(window);
    if (status != STORE_OK)
        return retry_or_fail(exchange, status, advance);
    if (!head->ready && !head->error)
        return await_head(exchange, window, head);
    if (window->needy)
        return then_write(order);
    if (head->error)
        return send_error(exchange, head->error);

    Wanted wanted = window_file(window, head, shard->next_file);
    return wanted.file ? begin_file(exchange, wanted) : then_read(advance);
}

/* ---- Starting ---- */

/* Each of these returns false when a problem is ready to send. */

static bool add_file(Exchange *exchange, Window *window, char *name, uint32_t traits)
{
    char *suffix = strrchr(name, '.');
    bool gzip = suffix && strcmp(suffix, ".gz") == 0;
    WwError *error = NULL;

    if (gzip)
        *suffix = '\0';
    const WwFile *file = ww_file_available(name, traits, &error);
    if (!file || (gzip && file->compressed)) {
        if (file)
            reply_problem(exchange, 400, "%s compresses itself; ask for it without .gz", name);
        else
            reply_error(exchange, error);
        return false;
    }
    for (size_t i = 0; i < window->file_count; i++)
        if (window->files[i].file == file && window->files[i].gzip == gzip)
            return true;
    if (window->file_count < WINDOW_MAX_FILES)
        window->files[window->file_count++] = (Wanted){file, gzip};
    return true;
}

/* A name is refused here if the first world's kind never has it. */
static bool choose_files(Exchange *exchange, Window *window)
{
    const char *list = request_parameter(&exchange->request, "files");
    json_t *problem;
    WwSpec *spec = recipe_spec(window->recipe, 0, &problem);
    char name[CATALOGUE_NAME_SIZE];

    if (!spec) {
        reply_with_problem(exchange, problem);
        return false;
    }
    uint32_t traits = ww_spec_kind(spec)->traits;
    ww_spec_free(spec);
    while (catalogue_next_name(&list, name))
        if (!add_file(exchange, window, name, traits))
            return false;
    return true;
}

Next shard_send(Exchange *exchange)
{
    Store *store = exchange->service->store;
    StoreStatus status = store_find_batch(store, exchange->arguments[0], &exchange->batch);
    uint64_t start = 0;

    if (status == STORE_OK)
        status = recipe_load(&exchange->recipe, store, &exchange->batch);
    if (status != STORE_OK)
        return reply_store_status(exchange, status, "batch");
    if (!listing_check_names(exchange, (const char *const[]){"files", "start", NULL}, false)
        || !listing_read_number(exchange, "start", 0, (uint64_t)exchange->recipe.total, &start))
        return then_send();

    Shard *shard = exchange->state = calloc(1, sizeof *shard);
    exchange->free_state = free_shard;
    exchange->reply.piece = malloc(STORE_CHUNK_SIZE + TAR_END);
    if (!shard || !exchange->reply.piece)
        return reply_no_memory(exchange);
    shard->window = (Window){store,
                             &exchange->batch,
                             &exchange->recipe,
                             exchange->visitor.identity.name,
                             .first = (int64_t)start,
                             .end = (int64_t)start};
    if (!choose_files(exchange, &shard->window))
        return then_send();
    exchange->deadline = clock_now() + exchange->service->wait_time;
    return request_is(&exchange->request, "HEAD") ? send_piece(exchange, NULL) : advance(exchange);
}
