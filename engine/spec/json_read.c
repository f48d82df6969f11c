/* Parses JSON so that a lack of memory is never mistaken for bad text. jansson reports a failed allocation as a syntax
 * error, or it drops a byte and goes on. So it is given one byte at a time, and errno is checked in between. */
#include "engine/spec/document.h"

#include <errno.h>

typedef struct Source {
    const char *next, *end;
    bool out_of_memory;
} Source;

static size_t give_byte(void *buffer, size_t capacity, void *user)
{
    Source *source = user;

    (void)capacity;
    source->out_of_memory |= errno == ENOMEM;
    if (source->out_of_memory || source->next == source->end)
        return 0;
    *(char *)buffer = *source->next++;
    return 1;
}

json_t *json_read(const char *text, size_t size, size_t flags, Run *run, json_error_t *error)
{
    Source source = {text, text + size, false};

    errno = 0;
    json_t *value = json_load_callback(give_byte, &source, flags, error);
    if (!source.out_of_memory && errno != ENOMEM)
        return value;
    json_decref(value);
    run_fail(run, WW_NO_MEMORY, NULL, "the system is out of memory");
    return NULL;
}
