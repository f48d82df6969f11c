/* Turns the text and the settings that a client sends into one JSON object. */
#ifndef ENGINE_SPEC_DOCUMENT_H
#define ENGINE_SPEC_DOCUMENT_H

#include <jansson.h>

#include "engine/core/run.h"

/* Decodes and parses the text (NULL for none), then applies the settings to it, each as a string. All numbers are
 * read as reals. The caller releases the object. NULL means that the run has failed. */
json_t *document_read(const void *text, size_t size, const WwSetting *settings, size_t setting_count, Run *run);

/* Parses a string as JSON. Returns NULL if it is not JSON. */
json_t *document_from_string(const char *text, Run *run);

/* See ww_json_decode. */
char *document_decode(const void *text, size_t size, Run *run);

/* Returns NULL if the text is not JSON or memory ran out. Only a lack of memory fails the run. A run keeps its first
 * failure, so a caller's own report cannot hide that one. `error` may be NULL. */
json_t *json_read(const char *text, size_t size, size_t flags, Run *run, json_error_t *error);

#endif
