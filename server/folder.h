/* Writes a world's files to disk. */
#ifndef SERVER_FOLDER_H
#define SERVER_FOLDER_H

#include "engine/worldwell.h"

/* Makes the folder and any missing parents. False leaves the reason in errno. */
bool folder_make(const char *path);

/* The file appears under its name only when it is whole. False leaves the reason in `*error` if the engine failed,
 * else in errno. */
bool folder_write(const char *folder, const WwWorld *world, const char *name, const WwOptions *options,
                  WwError **error);

#endif
