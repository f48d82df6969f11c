/* The framing of a POSIX tar archive: each file is a header, its bytes, and zeros up to a whole block. */
#ifndef API_BATCHES_TAR_H
#define API_BATCHES_TAR_H

#include <stddef.h>
#include <stdint.h>

enum {
    TAR_BLOCK = 512,
    TAR_HEADER = 3 * TAR_BLOCK, /* an extended header, its records, and the file's own */
    TAR_END = 2 * TAR_BLOCK,    /* zeros */
};

/* The header has no time or owner, so that the archive is reproducible. `name` must be shorter than 100 bytes, and the
 * file smaller than 64 GiB. Tar has checksums only for headers, so the file's CRC-32 goes in a pax comment, which other
 * readers ignore. */
void tar_write_header(char header[TAR_HEADER], const char *name, uint64_t size, uint32_t checksum);

static inline size_t tar_padding(uint64_t size)
{
    return (size_t)(-size % TAR_BLOCK);
}

#endif
