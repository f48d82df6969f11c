/* Finds the known name that a user most likely meant. */
#ifndef ENGINE_CORE_NEAREST_H
#define ENGINE_CORE_NEAREST_H

#include <stddef.h>

typedef struct Nearest {
    const char *given;
    const char *name; /* NULL while none is near enough */
    size_t edits;     /* that a name must beat */
} Nearest;

Nearest nearest_to(const char *given);
void nearest_offer(Nearest *nearest, const char *name);

#endif
