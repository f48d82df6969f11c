/* Turns a file's bytes into those that are stored, and measures both. */
#ifndef STORAGE_CACHE_COMPRESSOR_H
#define STORAGE_CACHE_COMPRESSOR_H

#include "storage/files.h"

enum {
    PACKER_WHOLE_LIMIT = 32 << 20 /* bytes; a larger file is compressed as it comes */
};

/* A CRC-32 that also covers the chunk's place, so that it cannot pass for another. */
uint32_t chunk_checksum(int64_t blob, int64_t number, const void *bytes, size_t size);

typedef struct Packer Packer;
typedef StoreStatus PackerSink(void *user, const void *bytes, size_t size);

/* NULL without memory. */
Packer *packer_create(bool gzip, PackerSink *sink, void *user);
StoreStatus packer_write(Packer *packer, const void *bytes, size_t size);
StoreStatus packer_finish(Packer *packer, StoreBytes *plain, StoreBytes *stored);
void packer_free(Packer *packer);

#endif
