/* Turns a file's plain bytes into the bytes that are stored, and computes the size and checksum of both. */
#ifndef STORAGE_CACHE_COMPRESSOR_H
#define STORAGE_CACHE_COMPRESSOR_H

#include "storage/files.h"

enum {
    COMPRESSOR_WHOLE_LIMIT = 32 << 20 /* bytes; a larger file is compressed as a stream */
};

/* A CRC-32 that also covers the chunk's blob and number, so that one chunk cannot be mistaken for another. */
uint32_t chunk_checksum(int64_t blob, int64_t number, const void *bytes, size_t size);

typedef struct Compressor Compressor;
typedef StoreStatus CompressorSink(void *user, const void *bytes, size_t size);

/* Returns NULL if memory runs out. */
Compressor *compressor_create(bool gzip, CompressorSink *sink, void *user);
StoreStatus compressor_write(Compressor *compressor, const void *bytes, size_t size);
StoreStatus compressor_finish(Compressor *compressor, StoreBytes *plain, StoreBytes *stored);
void compressor_free(Compressor *compressor);

#endif
