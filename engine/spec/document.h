/* From what a client sends to one JSON object. */
#ifndef ENGINE_SPEC_DOCUMENT_H
#define ENGINE_SPEC_DOCUMENT_H

#include <jansson.h>

#include "engine/core/run.h"

/* Decodes and parses the text (NULL for none), then lays the settings over it, each as a string. All numbers come back
 * as reals. The caller releases the object. */
json_t *document_read(const void *text, size_t size, const WwSetting *settings, size_t setting_count, Run *run);

/* The JSON value that a string spells, or NULL. */
json_t *document_from_string(const char *text, Run *run);

/* See ww_json_decode. */
char *document_decode(const void *text, size_t size, Run *run);

#endif
