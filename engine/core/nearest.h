/* Finds the known name that a user most likely meant. */
#ifndef ENGINE_CORE_NEAREST_H
#define ENGINE_CORE_NEAREST_H

#include <stddef.h>

typedef struct Nearest {
    const char *given;
    const char *name; /* the best name so far, or NULL if none is near enough */
    size_t edits;     /* a name needs fewer edits than this to become the best */
} Nearest;

/* Start a search with nearest_to, and then offer each known name, in lower case. No string is copied. */
Nearest nearest_to(const char *given);
void nearest_offer(Nearest *nearest, const char *name);

#endif
