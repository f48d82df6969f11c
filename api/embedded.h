/* Files that the build puts into the binary; see rules.mk. */
#ifndef API_EMBEDDED_H
#define API_EMBEDDED_H

#include <stddef.h>
#include <stdint.h>

typedef struct EmbeddedFile {
    const char *path; /* in the source tree, or "dashboard/NAME" */
    const unsigned char *bytes;
    size_t size;
    uint32_t checksum;
} EmbeddedFile;

/* Ends with an entry whose path is NULL. */
extern const EmbeddedFile embedded_files[];

#endif
