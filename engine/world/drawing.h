/* A network that a spec draws: nodes, and chains that pass through them. */
#ifndef ENGINE_WORLD_DRAWING_H
#define ENGINE_WORLD_DRAWING_H

#include "engine/spec/table.h"

#define MAX_DRAWN_NODES 20000

extern const SpecField drawing_node_field, drawing_index_field;

typedef ARRAY(int64_t) Chain;

typedef struct Drawing {
    const Points *nodes;
    const void *chains; /* structs whose first member is a Chain */
    size_t chain_count, chain_size;
    const char *noun; /* what a chain is called; its plural is the spec's field */
} Drawing;

#define DRAWING(nodes, chains, noun) ((Drawing){&(nodes), (chains).items, (chains).count, sizeof *(chains).items, noun})

/* Fails with WW_BAD_SPEC unless the chains name real nodes, use them all and form one network. With no chains, one
 * node is allowed. */
bool drawing_check(const Drawing *drawing, Run *run);

#endif
