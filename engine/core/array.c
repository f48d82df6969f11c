#include "engine/core/array.h"

#include <string.h>

bool array_grow(Run *run, void *items, size_t *capacity, size_t needed, size_t item_size)
{
    size_t grown = *capacity + *capacity / 2 + 8, wanted = needed > grown ? needed : grown;
    void *memory;

    memcpy(&memory, items, sizeof memory);
    memory = run_resize(run, memory, wanted, item_size);
    if (!memory)
        return false;
    memcpy(items, &memory, sizeof memory);
    *capacity = wanted;
    return true;
}
