#include "api/common/file_options.h"

#include <assert.h>
#include <ctype.h>
#include <jansson.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "api/common/file_types.h"

_Static_assert(STORE_NAME_SIZE + WW_MAX_FILE_OPTIONS_SIZE <= STORE_FILE_KEY_SIZE, "a key holds a name and options");

bool setting_is_file_option(const char *name)
{
    return strncmp(name, FILE_OPTION_PREFIX, strlen(FILE_OPTION_PREFIX)) == 0;
}

size_t settings_select_fields(const WwSetting *settings, size_t count, WwSetting fields[MAX_SETTINGS])
{
    size_t selected = 0;

    assert(count <= MAX_SETTINGS);
    for (size_t i = 0; i < count; i++)
        if (!setting_is_file_option(settings[i].name))
            fields[selected++] = settings[i];
    return selected;
}

bool file_options_parse(const WwFile *const *files, size_t file_count, const WwSetting *settings, size_t setting_count,
                        const WwSpec *spec, char **options, WwError **error)
{
    WwSetting selected[MAX_SETTINGS];
    size_t count = 0;

    assert(setting_count <= MAX_SETTINGS);
    for (size_t i = 0; i < setting_count; i++)
        if (setting_is_file_option(settings[i].name))
            selected[count++] = (WwSetting){settings[i].name + strlen(FILE_OPTION_PREFIX), settings[i].value};
    for (size_t i = 0; i < file_count; i++)
        options[i] = NULL;
    return !count || ww_file_options_parse(files, file_count, selected, count, spec, options, error);
}

/* Returns a text that reads back as the same value. 15 digits keep 0.1 short, but some numbers need 17. */
static char *spell(const json_t *value)
{
    if (json_is_string(value))
        return strdup(json_string_value(value));

    char *text = json_dumps(value, JSON_ENCODE_ANY | JSON_COMPACT | JSON_REAL_PRECISION(15));
    json_t *again = text ? json_loads(text, JSON_DECODE_ANY, NULL) : NULL;
    bool exact = json_equal(again, value);

    json_decref(again);
    if (exact)
        return text;
    free(text);
    return json_dumps(value, JSON_ENCODE_ANY | JSON_COMPACT | JSON_REAL_PRECISION(17));
}

static bool write_parameter(FILE *query, const char *name, const json_t *value)
{
    char *text = spell(value);

    if (!text)
        return false;
    fprintf(query, FILE_OPTION_PREFIX "%s=", name);
    for (const unsigned char *at = (const unsigned char *)text; *at; at++)
        fprintf(query, isalnum(*at) || strchr("-._,", *at) ? "%c" : "%%%02X", *at);
    fputc('&', query);
    free(text);
    return true;
}

bool file_options_query(const char *options, char query[FILE_QUERY_SIZE])
{
    *query = '\0';
    if (!options)
        return true;

    json_t *members = json_loads(options, 0, NULL), *value;
    FILE *stream = fmemopen(query, FILE_QUERY_SIZE, "w");
    bool written = members && stream;
    const char *name;

    json_object_foreach (members, name, value)
        written = written && write_parameter(stream, name, value);
    json_decref(members);
    return stream && fclose(stream) == 0 && written;
}

const char *file_key(const WwFile *file, const char *options, char key[STORE_FILE_KEY_SIZE])
{
    assert(strlen(file->name) < STORE_NAME_SIZE && !file->name[strspn(file->name, STORE_FILE_NAME_CHARACTERS)]);
    assert(!options || strlen(options) <= WW_MAX_FILE_OPTIONS_SIZE);
    stpcpy(stpcpy(key, file->name), options ? options : "");
    return key;
}

const WwFile *file_key_parse(const char *key, const char **options)
{
    char name[STORE_NAME_SIZE];

    *options = strchr(key, '{');
    snprintf(name, sizeof name, "%.*s", (int)strcspn(key, "{"), key);
    return !*options || strlen(*options) <= WW_MAX_FILE_OPTIONS_SIZE ? file_type_find(name) : NULL;
}
