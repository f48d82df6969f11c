/* libdeflate is about 2.5 times as fast as zlib but needs the whole file at once. So a file is gathered up to a limit,
 * and only one that passes it goes through zlib's stream: memory, and the time until a cancel is noticed, stay
 * bounded. Both run at level 1, since the higher levels cost more than generating and gain little on meshes. */
#include "storage/cache/compressor.h"

#define ZLIB_CONST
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

struct Packer {
    bool gzip, streaming;
    PackerSink *sink;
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

static StoreStatus emit(Packer *packer, const void *bytes, size_t size)
{
    measure(&packer->stored, bytes, size);
    return packer->sink(packer->user, bytes, size);
}

static StoreStatus gather(Packer *packer, const void *bytes, size_t size)
{
    if (packer->size + size > packer->capacity) {
        size_t capacity = packer->capacity ? packer->capacity : PIECE_SIZE;
        while (capacity < packer->size + size)
            capacity *= 2;
        char *grown = realloc(packer->gathered, capacity);
        if (!grown)
            return store_out_of_memory();
        packer->gathered = grown;
        packer->capacity = capacity;
    }
    memcpy(packer->gathered + packer->size, bytes, size);
    packer->size += size;
    return STORE_OK;
}

static StoreStatus compress_whole(Packer *packer)
{
    struct libdeflate_compressor *compressor = libdeflate_alloc_compressor(LEVEL);
    size_t bound = compressor ? libdeflate_gzip_compress_bound(compressor, packer->size) : 0;
    void *packed = compressor ? malloc(bound) : NULL;
    const char *whole = packer->gathered ? packer->gathered : "";
    StoreStatus status =
        packed ? emit(packer, packed, libdeflate_gzip_compress(compressor, whole, packer->size, packed, bound))
               : store_out_of_memory();

    free(packed);
    libdeflate_free_compressor(compressor);
    return status;
}

static StoreStatus drain_stream(Packer *packer, int flush)
{
    unsigned char piece[PIECE_SIZE];
    StoreStatus status;

    do {
        packer->stream.next_out = piece;
        packer->stream.avail_out = sizeof piece;
        deflate(&packer->stream, flush);
        status = emit(packer, piece, sizeof piece - packer->stream.avail_out);
    } while (status == STORE_OK && packer->stream.avail_out == 0);
    packer->stream.next_out = NULL;
    return status;
}

static StoreStatus feed_stream(Packer *packer, const void *bytes, size_t size)
{
    StoreStatus status = STORE_OK;

    for (size_t done = 0; done < size && status == STORE_OK; done += PIECE_SIZE) {
        packer->stream.next_in = (const unsigned char *)bytes + done;
        packer->stream.avail_in = (unsigned)(size - done < PIECE_SIZE ? size - done : PIECE_SIZE);
        status = drain_stream(packer, Z_NO_FLUSH);
    }
    return status;
}

static StoreStatus start_stream(Packer *packer)
{
    if (deflateInit2(&packer->stream, LEVEL, Z_DEFLATED, GZIP_WINDOW, MEMORY_LEVEL, Z_DEFAULT_STRATEGY) != Z_OK)
        return store_out_of_memory();
    packer->streaming = true;

    StoreStatus status = feed_stream(packer, packer->gathered, packer->size);
    free(packer->gathered);
    packer->gathered = NULL;
    return status;
}

Packer *packer_create(bool gzip, PackerSink *sink, void *user)
{
    Packer *packer = malloc(sizeof *packer);

    if (packer)
        *packer = (Packer){.gzip = gzip, .sink = sink, .user = user};
    return packer;
}

StoreStatus packer_write(Packer *packer, const void *bytes, size_t size)
{
    if (size == 0)
        return STORE_OK;
    measure(&packer->plain, bytes, size);
    if (!packer->gzip)
        return emit(packer, bytes, size);
    if (packer->plain.size <= PACKER_WHOLE_LIMIT)
        return gather(packer, bytes, size);

    StoreStatus status = packer->streaming ? STORE_OK : start_stream(packer);
    return status == STORE_OK ? feed_stream(packer, bytes, size) : status;
}

StoreStatus packer_finish(Packer *packer, StoreBytes *plain, StoreBytes *stored)
{
    StoreStatus status = STORE_OK;

    if (packer->gzip)
        status = packer->streaming ? drain_stream(packer, Z_FINISH) : compress_whole(packer);
    *plain = packer->plain;
    *stored = packer->stored;
    return status;
}

void packer_free(Packer *packer)
{
    if (!packer)
        return;
    if (packer->streaming)
        deflateEnd(&packer->stream);
    free(packer->gathered);
    free(packer);
}
