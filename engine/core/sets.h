/* Disjoint sets of the numbers below a count (union-find). A set's root is its smallest member. */
#ifndef ENGINE_CORE_SETS_H
#define ENGINE_CORE_SETS_H

#include "engine/core/run.h"

/* Puts each number in a set of its own, and returns the array of parents. NULL means that the run has failed. */
static inline uint32_t *sets_create(Run *run, size_t count)
{
    uint32_t *parents = run_alloc_raw(run, count, sizeof *parents);

    for (uint32_t i = 0; parents && i < count; i++)
        parents[i] = i;
    return parents;
}

static inline uint32_t sets_root(uint32_t *parents, uint32_t member)
{
    while (parents[member] != member)
        member = parents[member] = parents[parents[member]];
    return member;
}

/* Merges the sets of two numbers. Returns whether they were different sets. */
static inline bool sets_join(uint32_t *parents, uint32_t a, uint32_t b)
{
    a = sets_root(parents, a);
    b = sets_root(parents, b);
    parents[a > b ? a : b] = a > b ? b : a;
    return a != b;
}

#endif
