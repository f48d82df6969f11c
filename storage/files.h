/* The files of stored worlds: finding them, reading them, and asking a worker for a missing one. */
#ifndef STORAGE_FILES_H
#define STORAGE_FILES_H

#include "storage/store.h"

typedef struct StoreBytes {
    uint64_t size;
    uint32_t checksum; /* CRC-32 */
} StoreBytes;

typedef struct StoreFile {
    char name[STORE_NAME_SIZE];
    uint32_t revision;
    bool part; /* the world is rebuilt from it */
    bool gzip; /* how it is stored */
    StoreBytes plain, stored;
    int64_t blob, first_chunk;
} StoreFile;

StoreStatus store_find_file(Store *store, const char *world, const char *name, uint32_t revision, StoreFile *file);

/* A file that a client wants to download. */
typedef struct StoreFileRequest {
    const char *world, *name;
    uint32_t revision;
    bool gzip; /* as it is stored, rather than plain */
} StoreFileRequest;

/* All of its bytes, in memory. They stay until the copy is returned, whatever becomes of the world. */
typedef struct StoreCopy {
    StoreFile file;
    const char *bytes;
    int descriptor; /* of a file with the same bytes, or -1 */
} StoreCopy;

/* Never waits. NULL unless the file was downloaded a moment ago. */
const StoreCopy *store_find_copy(Store *store, const StoreFileRequest *request);

/* As store_find_file, and lends a copy if the file is small and much in demand. Else `*copy` is NULL. */
StoreStatus store_find_download(Store *store, const StoreFileRequest *request, StoreFile *file, const StoreCopy **copy);
void store_return_copy(Store *store, const StoreCopy *copy); /* accepts NULL */

/* Finds the file as the world's own run wrote it, whatever its revision. */
StoreStatus store_find_part(Store *store, const char *world, const char *name, StoreFile *file);

/* Joins or queues the run that derives a file. `*run` is 0 if the file is there by now. */
StoreStatus store_request_file(Store *store, const char *world, const char *name, uint32_t revision, const char *client,
                               int64_t *run);

typedef struct StoreReader StoreReader;

/* Reads a file from `offset` on: the plain bytes, or those stored. NULL without memory. */
StoreReader *store_reader_open(Store *store, const StoreFile *file, bool plain, uint64_t offset);

/* Gives up to `capacity` bytes, which is at most STORE_CHUNK_SIZE, for a bounded amount of work. It may give none
 * while it inflates its way to the offset. Reading past the end fails. So does reading a damaged chunk, which also
 * deletes its world, unless that is pinned, so that the next request makes it anew. */
StoreStatus store_read(StoreReader *reader, void *bytes, size_t capacity, size_t *size);
void store_reader_close(StoreReader *reader);

#endif
