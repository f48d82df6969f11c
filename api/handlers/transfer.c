/* Sends a stored file: chooses its encoding and byte range, sets the caching headers, and streams the bytes. */
#include "api/handlers/download.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "api/http/headers.h"
#include "api/http/reply.h"

enum {
    TAG_SIZE = 32
};

/* The encoding and the part of the file that this request gets. */
typedef struct Choice {
    const StoreFile *file;
    const char *query; /* the file's options, for its URL */
    bool gzip;
    uint64_t size;
    char tag[TAG_SIZE + 2]; /* with its quotes */
    RangeAnswer answer;
    ByteRange range;
    bool unchanged;
} Choice;

static void format_tag(const StoreBytes *bytes, char tag[TAG_SIZE])
{
    snprintf(tag, TAG_SIZE, "%" PRIx64 "-%08" PRIx32, bytes->size, bytes->checksum);
}

/* A request with a random seed gets a different world each time, so byte ranges and ETag checks are ignored for it. */
static Choice choose(const Exchange *exchange, const StoreFile *file, const char *query)
{
    const Request *request = &exchange->request;
    const char *if_range = request->headers[HEADER_IF_RANGE];
    bool gzip = file->gzip && header_prefers_gzip(request->headers[HEADER_ACCEPT_ENCODING]);
    const StoreBytes *bytes = gzip ? &file->stored : &file->plain;
    Choice choice = {.file = file, .query = query, .gzip = gzip, .size = bytes->size};
    char tag[TAG_SIZE];

    format_tag(bytes, tag);
    snprintf(choice.tag, sizeof choice.tag, "\"%s\"", tag);
    bool repeatable = exchange->download.repeatable;
    choice.unchanged = repeatable && header_matches_tag(request->headers[HEADER_IF_NONE_MATCH], choice.tag);
    bool ranged = repeatable && !choice.unchanged && request_is(request, "GET")
               && (!if_range || strcmp(if_range, choice.tag) == 0);
    choice.answer = header_range(ranged ? request->headers[HEADER_RANGE] : NULL, choice.size, &choice.range);
    return choice;
}

/* A new revision of an exporter changes the bytes at a file's usual URL. So a reply is immutable only if the URL names
 * the exact bytes in its `v` parameter. */
static void describe_caching(Exchange *exchange, const Choice *choice)
{
    const char *version = request_parameter(&exchange->request, "v");
    char plain[TAG_SIZE], stored[TAG_SIZE];

    format_tag(&choice->file->plain, plain);
    if (version)
        format_tag(&choice->file->stored, stored);
    if (version && (strcmp(version, plain) == 0 || strcmp(version, stored) == 0))
        exchange->reply.cache_control = "max-age=31536000, immutable";
    else if (exchange->download.repeatable)
        exchange->reply.cache_control = "no-cache";
    reply_header(exchange, "ETag", "%s", choice->tag);
    reply_header(exchange, "Vary", "Accept-Encoding");
    reply_header(exchange, "Content-Location", "/v1/worlds/%s/files/%s?%sv=%s", exchange->read_ref.world,
                 exchange->download.file->name, choice->query, plain);
    reply_header(exchange, "Worldwell-Cache", "%s", exchange->download.waited ? "miss" : "hit");
}

static void describe(Exchange *exchange, const Choice *choice)
{
    Reply *reply = &exchange->reply;
    const ByteRange *range = &choice->range;

    reply->status = choice->unchanged ? 304 : choice->answer == RANGE_PART ? 206 : 200;
    reply->length = range->count;
    describe_caching(exchange, choice);
    if (choice->unchanged)
        return;
    reply->media_type = exchange->download.file->media_type;
    reply_header(exchange, "Content-Disposition", "attachment; filename=\"%s\"", exchange->download.file->name);
    reply_header(exchange, "Accept-Ranges", "%s", exchange->download.repeatable ? "bytes" : "none");
    if (choice->gzip)
        reply_header(exchange, "Content-Encoding", "gzip");
    if (choice->answer == RANGE_PART)
        reply_header(exchange, "Content-Range", "bytes %" PRIu64 "-%" PRIu64 "/%" PRIu64, range->first,
                     range->first + range->count - 1, choice->size);
}

static Next read_piece(Exchange *exchange)
{
    Reply *reply = &exchange->reply;
    StoreStatus status = store_read(exchange->download.reader, reply->piece, STORE_CHUNK_SIZE, &reply->piece_size);

    if (status != STORE_OK) {
        if (!reply->begun)
            reply->header_count = 0; /* they describe the file, not the problem */
        return reply_store_status(exchange, status, "world");
    }
    /* The reader is still decompressing the bytes before the range. Let other requests have a turn. */
    if (reply->piece_size == 0)
        return then_read(read_piece);
    if (reply->piece_size > exchange->download.remaining)
        reply->piece_size = (size_t)exchange->download.remaining;
    exchange->download.remaining -= reply->piece_size;
    reply->refill = exchange->download.remaining ? read_piece : NULL;
    return then_send();
}

Next transfer_begin(Exchange *exchange, const StoreFile *file)
{
    char query[FILE_QUERY_SIZE];
    Choice choice = choose(exchange, file, query);
    Metrics *metrics = exchange->service->metrics;

    if (!file_options_query(exchange->download.options, query))
        return reply_no_memory(exchange);
    (*(exchange->download.waited ? &metrics->misses : &metrics->hits))++;
    if (choice.answer == RANGE_UNSATISFIABLE) {
        reply_header(exchange, "Content-Range", "bytes */%" PRIu64, choice.size);
        return reply_problem(exchange, 416, "the range starts past the end of the file's %" PRIu64 " bytes",
                             choice.size);
    }
    if (choice.unchanged || request_is(&exchange->request, "HEAD") || choice.size == 0) {
        describe(exchange, &choice);
        return then_send();
    }
    if (exchange->download.copy) {
        exchange->reply.whole = exchange->download.copy->bytes + choice.range.first;
        describe(exchange, &choice);
        return then_send();
    }
    exchange->download.remaining = choice.range.count;
    exchange->download.reader = store_reader_open(exchange->service->store, file, !choice.gzip, choice.range.first);
    exchange->reply.piece = malloc(STORE_CHUNK_SIZE);
    if (!exchange->download.reader || !exchange->reply.piece)
        return reply_no_memory(exchange);
    describe(exchange, &choice);
    return read_piece(exchange);
}
