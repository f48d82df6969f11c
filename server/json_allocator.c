#include "server/json_allocator.h"

#include <errno.h>
#include <jansson.h>
#include <stdlib.h>
#include <unistd.h>

#include "api/common/log.h"

enum {
    PAUSE = 2000,  /* microseconds */
    TRIES = 15000, /* half a minute */
};

/* A JSON document is small compared with a job, and jobs fail and free their memory when it runs out, so waiting is
 * enough. errno is set to ENOMEM after a wait, which makes the engine stop reading. Ending the process loses no
 * accepted job. */
static void *allocate_with_retries(size_t size)
{
    void *memory = malloc(size);

    for (int tries = 0; !memory; tries++) {
        if (tries == TRIES) {
            log_line("out of memory for half a minute; give the process more, or lower --memory");
            _exit(EXIT_FAILURE);
        }
        usleep(PAUSE);
        memory = malloc(size);
        errno = ENOMEM;
    }
    return memory;
}

void json_allocator_install(void)
{
    json_set_alloc_funcs(allocate_with_retries, free);
}
