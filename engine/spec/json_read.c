/* jansson reports a failed allocation as a syntax error, or not at all: it drops a byte and goes on. So the text is
 * handed over a byte at a time, with a look at errno in between. */
#include "engine/spec/json_read.h"

#include <errno.h>

typedef struct Source {
    const char *next, *end;
    bool starved;
} Source;

static size_t give_byte(void *buffer, size_t capacity, void *user)
{
    Source *source = user;

    (void)capacity;
    source->starved |= errno == ENOMEM;
    if (source->starved || source->next == source->end)
        return 0;
    *(char *)buffer = *source->next++;
    return 1;
}

json_t *json_read(const char *text, size_t size, size_t flags, Run *run, json_error_t *error)
{
    Source source = {text, text + size, false};

    errno = 0;
    json_t *value = json_load_callback(give_byte, &source, flags, error);
    if (!source.starved && errno != ENOMEM)
        return value;
    json_decref(value);
    run_fail(run, WW_NO_MEMORY, NULL, "the system is out of memory");
    return NULL;
}
