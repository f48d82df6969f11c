/* Reads a stored file with one statement for each chunk, so that a slow client never keeps a transaction open. */
#include <assert.h>
#include <stdlib.h>
#include <string.h>
#include <zlib.h>

#include "storage/cache/compressor.h"
#include "storage/cache/sweeper.h"
#include "storage/core/failure.h"
#include "storage/core/sql.h"
#include "storage/files.h"

enum {
    GZIP_WINDOW = 15 + 16 /* zlib's way to ask for the largest window and a gzip wrapper */
};

struct StoreReader {
    Store *store;
    StoreFile file;
    uint64_t offset; /* of the next stored byte */

    /* Only for inflating. */
    unsigned char *input;
    uint64_t skip; /* plain bytes still to drop */
    z_stream stream;
};

static StoreStatus damaged(const StoreReader *reader)
{
    Sql sql = sql_begin(reader->store, STORE_WRITING);
    char world[STORE_ID_SIZE];

    sql_require(&sql, "SELECT world FROM blobs WHERE id = $1 AND state = 'kept'", INTEGER(reader->file.blob));
    sql_copy_text(&sql, 0, world, sizeof world);
    world_delete(&sql, world, false);
    return failure_set("the stored %s is damaged; %s", reader->file.key,
                       sql_end(&sql) == STORE_OK ? "its world has been removed, so generate it again"
                                                 : "delete its world and generate it again");
}

static StoreStatus read_stored(StoreReader *reader, void *bytes, size_t capacity, size_t *size)
{
    const StoreFile *file = &reader->file;
    int64_t number = file->first_chunk + (int64_t)(reader->offset / STORE_CHUNK_SIZE);
    size_t start = reader->offset % STORE_CHUNK_SIZE, chunk_size = 0;
    const char *chunk = NULL;

    if (reader->offset >= file->stored.size)
        return failure_set("the stored %s is damaged: it ends too soon", file->key);

    Sql sql = sql_begin(reader->store, STORE_READING);
    if (sql_query(&sql, "SELECT checksum, bytes FROM chunks WHERE blob = $1 AND number = $2", INTEGER(file->blob),
                  INTEGER(number)))
        chunk = sql_bytes(&sql, 1, &chunk_size);

    bool intact =
        chunk && start < chunk_size && sql_integer(&sql, 0) == chunk_checksum(file->blob, number, chunk, chunk_size);
    if (intact) {
        *size = chunk_size - start < capacity ? chunk_size - start : capacity;
        memcpy(bytes, chunk + start, *size);
        reader->offset += *size;
    }
    return sql_end(&sql) != STORE_OK || intact ? sql.status : damaged(reader);
}

static StoreStatus read_inflated(StoreReader *reader, unsigned char *bytes, size_t capacity, size_t *size)
{
    z_stream *stream = &reader->stream;

    if (stream->avail_in == 0) {
        size_t filled = 0;
        StoreStatus status = read_stored(reader, reader->input, STORE_CHUNK_SIZE, &filled);
        if (status != STORE_OK)
            return status;
        stream->next_in = reader->input;
        stream->avail_in = (unsigned)filled;
    }
    stream->next_out = bytes;
    stream->avail_out = (unsigned)capacity;
    int result = inflate(stream, Z_NO_FLUSH);
    size_t made = capacity - stream->avail_out;
    if (result == Z_MEM_ERROR)
        return store_out_of_memory();
    if (result != Z_OK && (result != Z_STREAM_END || made == 0))
        return damaged(reader);

    size_t dropped = reader->skip < made ? (size_t)reader->skip : made;
    reader->skip -= dropped;
    *size = made - dropped;
    if (dropped)
        memmove(bytes, bytes + dropped, *size);
    return STORE_OK;
}

StoreReader *store_reader_open(Store *store, const StoreFile *file, bool plain, uint64_t offset)
{
    StoreReader *reader = malloc(sizeof *reader);

    if (!reader)
        return NULL;
    if (!plain || !file->gzip) {
        *reader = (StoreReader){.store = store, .file = *file, .offset = offset};
        return reader;
    }
    *reader = (StoreReader){.store = store, .file = *file, .skip = offset, .input = malloc(STORE_CHUNK_SIZE)};
    if (reader->input && inflateInit2(&reader->stream, GZIP_WINDOW) == Z_OK)
        return reader;
    free(reader->input);
    free(reader);
    return NULL;
}

StoreStatus store_read(StoreReader *reader, void *bytes, size_t capacity, size_t *size)
{
    assert(capacity > 0 && capacity <= STORE_CHUNK_SIZE);
    *size = 0;
    return reader->input ? read_inflated(reader, bytes, capacity, size) : read_stored(reader, bytes, capacity, size);
}

void store_reader_close(StoreReader *reader)
{
    if (!reader)
        return;
    if (reader->input)
        inflateEnd(&reader->stream);
    free(reader->input);
    free(reader);
}
