/* Writes a world's files to disk. */
#ifndef SERVER_FOLDER_H
#define SERVER_FOLDER_H

#include <limits.h>

#include "engine/worldwell.h"

/* Makes the folder and any missing parents. False leaves the reason in errno. */
bool folder_make(const char *path);

/* The file appears under its name only when it is whole. False leaves the reason in `*error` if the engine failed,
 * else in errno. */
bool folder_write(const char *folder, const WwWorld *world, const char *name, const WwOptions *options,
                  WwError **error);

/* For a folder that must appear whole or not at all: makes a hidden one beside it to write into. Its name is the
 * folder's between a dot and ".XXXXXX". */
bool folder_begin(const char *folder, char draft[PATH_MAX]);

/* Gives the draft the folder's name if `keep`, and else removes it. A folder that another process finished meanwhile
 * stays as it is. */
bool folder_end(const char *draft, const char *folder, bool keep);

/* Whether the folder's world.json has this id, and `name` was written no earlier, and so belongs to it. */
bool folder_contains(const char *folder, const char *id, const char *name);

#endif
