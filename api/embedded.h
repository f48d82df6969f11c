/* Files that the build puts into the binary; see rules.mk. */
#ifndef API_EMBEDDED_H
#define API_EMBEDDED_H

#include <stddef.h>

typedef struct EmbeddedFile {
    const char *path; /* in the source tree */
    const unsigned char *bytes;
    size_t size;
} EmbeddedFile;

/* Ends with an entry whose path is NULL. */
extern const EmbeddedFile embedded_files[];

#endif
