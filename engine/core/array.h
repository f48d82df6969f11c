/* Growable arrays in a run's memory. An array whose members are all zero is empty and ready to use. */
#ifndef ENGINE_CORE_ARRAY_H
#define ENGINE_CORE_ARRAY_H

#include "engine/core/run.h"

#define COUNT_OF(items) (sizeof(items) / sizeof(items)[0])

/* NOLINTBEGIN(bugprone-macro-parentheses): a type cannot stand in parentheses */
#define ARRAY(Item)                                                                                                    \
    struct {                                                                                                           \
        Item *items;                                                                                                   \
        size_t count, capacity;                                                                                        \
    }
/* NOLINTEND(bugprone-macro-parentheses) */

/* Makes room for `extra` more items, which may move the array. False means that the run has failed. */
#define array_reserve(run, array, extra)                                                                               \
    (((array)->items && (array)->count + (extra) <= (array)->capacity)                                                 \
     || array_grow(run, &(array)->items, &(array)->capacity, (array)->count + (extra), sizeof *(array)->items))

/* Appends an item. False means that the run has failed. */
#define array_push(run, array, ...)                                                                                    \
    (array_reserve(run, array, 1) && ((array)->items[(array)->count++] = (__VA_ARGS__), true))

/* Reallocates an array to hold at least `needed` items. `items` is the address of the array's pointer. On failure, the
 * array is unchanged and the run has failed. */
bool array_grow(Run *run, void *items, size_t *capacity, size_t needed, size_t item_size);

#define NO_INDEX UINT32_MAX

typedef ARRAY(uint32_t) Indices;

#endif
