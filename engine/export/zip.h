/* Writing a ZIP archive as a stream. The same entries always give the same bytes. */
#ifndef ENGINE_EXPORT_ZIP_H
#define ENGINE_EXPORT_ZIP_H

#include "engine/core/output.h"

typedef struct Zip Zip;

/* NULL means that the run has failed. */
Zip *zip_begin(Output *output, bool compressed);

/* Ends the entry before, and returns where the new one's bytes go. Its name is the three parts joined. */
Output *zip_entry(Zip *zip, const char *folder, const char *stem, const char *extension);

/* False means that the run has failed. */
bool zip_end(Zip *zip);

#endif
