/* Questions about the engine's files that the routes, the workers and the command line all ask. */
#ifndef API_COMMON_FILE_TYPES_H
#define API_COMMON_FILE_TYPES_H

#include "engine/worldwell.h"

enum {
    FILE_TYPE_NAME_SIZE = 128
};

/* Takes the next name from a list with commas between, which may be NULL. False after the last. */
bool file_type_next_name(const char **list, char name[FILE_TYPE_NAME_SIZE]);

/* Any file by name, the internal ones too, or NULL. */
const WwFile *file_type_find(const char *name);

/* Whether a world with these traits has the file for download. */
bool file_type_is_offered(const WwFile *file, uint32_t traits);

/* Whether the world is rebuilt from this file. */
bool file_type_is_part(const WwFile *file, const WwWorld *world);

/* By index, then NULL: the files that one gets without naming any. `traits` are a world's, or its kind's. */
const WwFile *file_type_default(uint32_t traits, size_t index);

/* Whether the file is stored as soon as the world is generated, unasked. */
bool file_type_is_standard(const WwFile *file, const WwWorld *world);

#endif
