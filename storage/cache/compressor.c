/* libdeflate is about 2.5 times as fast as zlib, but it needs the whole file at once. So a file is collected in memory
 * up to a limit, and only a larger file goes through zlib's stream. That limits both the memory used and the time until
 * a cancellation is noticed. Both libraries run at level 1, because higher levels take longer than generating the world
 * and gain little on meshes. */
#include "storage/cache/compressor.h"

#define ZLIB_CONST
#include <assert.h>
#include <libdeflate.h>
#include <stdlib.h>
#include <string.h>
#include <zlib.h>

#include "storage/core/failure.h"

enum {
    LEVEL = 1,
    GZIP_WINDOW = 15 + 16, /* zlib's way to ask for the largest window and a gzip wrapper */
    MEMORY_LEVEL = 8,      /* zlib's default */
    PIECE_SIZE = 64 << 10,
};

struct Compressor {
    bool gzip, streaming;
    CompressorSink *sink;
    void *user;
    StoreBytes plain, stored;
    char *gathered;
    size_t size, capacity;
    z_stream stream;
};

uint32_t chunk_checksum(int64_t blob, int64_t number, const void *bytes, size_t size)
{
    return libdeflate_crc32((uint32_t)blob << 16 ^ (uint32_t)number, bytes, size);
}

static void measure(StoreBytes *total, const void *bytes, size_t size)
{
    total->size += size;
    total->checksum = libdeflate_crc32(total->checksum, bytes, size);
}

static StoreStatus emit(Compressor *compressor, const void *bytes, size_t size)
{
    measure(&compressor->stored, bytes, size);
    return compressor->sink(compressor->user, bytes, size);
}

static StoreStatus gather(Compressor *compressor, const void *bytes, size_t size)
{
    assert(!compressor->streaming && compressor->size + size <= COMPRESSOR_WHOLE_LIMIT);
    if (compressor->size + size > compressor->capacity) {
        size_t capacity = compressor->capacity ? compressor->capacity : PIECE_SIZE;
        while (capacity < compressor->size + size)
            capacity *= 2;
        char *grown = realloc(compressor->gathered, capacity);
        if (!grown)
            return store_out_of_memory();
        compressor->gathered = grown;
        compressor->capacity = capacity;
    }
    memcpy(compressor->gathered + compressor->size, bytes, size);
    compressor->size += size;
    return STORE_OK;
}

static StoreStatus compress_whole(Compressor *compressor)
{
    struct libdeflate_compressor *deflater = libdeflate_alloc_compressor(LEVEL);
    size_t bound = deflater ? libdeflate_gzip_compress_bound(deflater, compressor->size) : 0;
    void *packed = deflater ? malloc(bound) : NULL;
    const char *whole = compressor->gathered ? compressor->gathered : "";
    StoreStatus status =
        packed ? emit(compressor, packed, libdeflate_gzip_compress(deflater, whole, compressor->size, packed, bound))
               : store_out_of_memory();

    free(packed);
    libdeflate_free_compressor(deflater);
    return status;
}

static StoreStatus drain_stream(Compressor *compressor, int flush)
{
    unsigned char piece[PIECE_SIZE];
    StoreStatus status;

    do {
        compressor->stream.next_out = piece;
        compressor->stream.avail_out = sizeof piece;
        deflate(&compressor->stream, flush);
        status = emit(compressor, piece, sizeof piece - compressor->stream.avail_out);
    } while (status == STORE_OK && compressor->stream.avail_out == 0);
    compressor->stream.next_out = NULL;
    return status;
}

static StoreStatus feed_stream(Compressor *compressor, const void *bytes, size_t size)
{
    StoreStatus status = STORE_OK;

    for (size_t done = 0; done < size && status == STORE_OK; done += PIECE_SIZE) {
        compressor->stream.next_in = (const unsigned char *)bytes + done;
        compressor->stream.avail_in = (unsigned)(size - done < PIECE_SIZE ? size - done : PIECE_SIZE);
        status = drain_stream(compressor, Z_NO_FLUSH);
    }
    return status;
}

static StoreStatus start_stream(Compressor *compressor)
{
    if (deflateInit2(&compressor->stream, LEVEL, Z_DEFLATED, GZIP_WINDOW, MEMORY_LEVEL, Z_DEFAULT_STRATEGY) != Z_OK)
        return store_out_of_memory();
    compressor->streaming = true;

    StoreStatus status = feed_stream(compressor, compressor->gathered, compressor->size);
    free(compressor->gathered);
    compressor->gathered = NULL;
    return status;
}

Compressor *compressor_create(bool gzip, CompressorSink *sink, void *user)
{
    Compressor *compressor = malloc(sizeof *compressor);

    if (compressor)
        *compressor = (Compressor){.gzip = gzip, .sink = sink, .user = user};
    return compressor;
}

StoreStatus compressor_write(Compressor *compressor, const void *bytes, size_t size)
{
    if (size == 0)
        return STORE_OK;
    measure(&compressor->plain, bytes, size);
    if (!compressor->gzip)
        return emit(compressor, bytes, size);
    if (compressor->plain.size <= COMPRESSOR_WHOLE_LIMIT)
        return gather(compressor, bytes, size);

    StoreStatus status = compressor->streaming ? STORE_OK : start_stream(compressor);
    return status == STORE_OK ? feed_stream(compressor, bytes, size) : status;
}

StoreStatus compressor_finish(Compressor *compressor, StoreBytes *plain, StoreBytes *stored)
{
    StoreStatus status = STORE_OK;

    if (compressor->gzip)
        status = compressor->streaming ? drain_stream(compressor, Z_FINISH) : compress_whole(compressor);
    *plain = compressor->plain;
    *stored = compressor->stored;
    return status;
}

void compressor_free(Compressor *compressor)
{
    if (!compressor)
        return;
    if (compressor->streaming)
        deflateEnd(&compressor->stream);
    free(compressor->gathered);
    free(compressor);
}
