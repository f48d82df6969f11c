/* File options, as queries and the command line spell them ("file.rings=16"), and as the store keeps them. A file's
 * `options` are the canonical JSON from ww_file_options_parse, or NULL if there are none. */
#ifndef API_COMMON_FILE_OPTIONS_H
#define API_COMMON_FILE_OPTIONS_H

#include "engine/worldwell.h"
#include "storage/files.h"

#define FILE_OPTION_PREFIX "file."

enum {
    MAX_SETTINGS = 128,
    FILE_QUERY_SIZE = 3 * STORE_FILE_KEY_SIZE, /* percent-encoding may triple the length */
};

bool setting_is_file_option(const char *name);

/* Copies the settings that are fields of the spec, and not file options, to `fields`. Returns their number. */
size_t settings_select_fields(const WwSetting *settings, size_t count, WwSetting fields[MAX_SETTINGS]);

/* Works like ww_file_options_parse, on those of the settings that are file options. */
bool file_options_parse(const WwFile *const *files, size_t file_count, const WwSetting *settings, size_t setting_count,
                        const WwSpec *spec, char **options, WwError **error);

/* Writes the options as query parameters, each followed by "&". Returns false if memory runs out. */
bool file_options_query(const char *options, char query[FILE_QUERY_SIZE]);

/* Writes and returns the key that the file is stored under: its name followed by its options. */
const char *file_key(const WwFile *file, const char *options, char key[STORE_FILE_KEY_SIZE]);

/* The reverse of file_key. `*options` points into the key. Returns NULL if the file's name is unknown. */
const WwFile *file_key_parse(const char *key, const char **options);

#endif
