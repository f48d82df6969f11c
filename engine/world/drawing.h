/* A network that the user draws in a spec: nodes, and chains of node indices that each describe one tunnel or
 * passage. */
#ifndef ENGINE_WORLD_DRAWING_H
#define ENGINE_WORLD_DRAWING_H

#include "engine/spec/table.h"

#define MAX_DRAWN_NODES 20000

extern const SpecField drawing_node_field, drawing_index_field;

/* For the kinds that are made of passages. */
#define LENGTH_TOLERANCE 0.05 /* the share by which the passages may miss the spec's `length` */
#define LENGTH_FIELD(Struct)                                                                                           \
    SPEC_FIELD(Struct, length, SPEC_NUMBER), .added = true, .tailors = true, .unit = "m", .min = 50, .max = 100e3,     \
        .help = "The length of all passages together, to within 5%. Set by difficulty if absent."

extern const SpecGuess passage_guesses[];

/* Fails with WW_BAD_SPEC, for a `length` that needs too many triangles. */
bool refuse_length(double length, double triangles, double resolution, Run *run);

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
