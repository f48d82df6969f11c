/* A network that the user draws in a spec: nodes, and chains of node indices that each describe one tunnel or
 * passage. */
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
    const char *noun; /* the word for a chain in messages; its plural is the name of the spec's field */
} Drawing;

#define DRAWING(nodes, chains, noun) ((Drawing){&(nodes), (chains).items, (chains).count, sizeof *(chains).items, noun})

/* Fails with WW_BAD_SPEC unless the chains refer only to existing nodes, use every node, and form one connected
 * network. A chain must not double back, or have two consecutive nodes at almost the same place. A drawing with no
 * chains may have one node. */
bool drawing_check(const Drawing *drawing, Run *run);

#endif
