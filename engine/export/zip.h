/* Writes a ZIP archive as a stream. The same entries always give the same bytes. */
#ifndef ENGINE_EXPORT_ZIP_H
#define ENGINE_EXPORT_ZIP_H

#include "engine/core/array.h"
#include "engine/core/output.h"

typedef struct Zip Zip;

typedef struct UnpackedEntry {
    const char *name;
    size_t start; /* where its contents begin in the output's bytes */
} UnpackedEntry;

/* An output to memory that points to one of these gets only the entries' contents, one after another. */
typedef struct Unpacked {
    ARRAY(UnpackedEntry) entries;
} Unpacked;

/* The archive belongs to the output's run. NULL means that the run has failed. */
Zip *zip_begin(Output *output, bool compressed);

/* Ends the previous entry, starts a new one, and returns the output for its contents. The entry's name is `folder`,
 * `stem` and `extension` joined together, and must be shorter than 64 bytes. */
Output *zip_entry(Zip *zip, const char *folder, const char *stem, const char *extension);

/* Ends the last entry and writes the archive's directory. False means that the run has failed. */
bool zip_end(Zip *zip);

#endif
