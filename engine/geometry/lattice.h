/* Cheap ways across a grid of nodes, each joined to its eight neighbours. */
#ifndef ENGINE_GEOMETRY_LATTICE_H
#define ENGINE_GEOMETRY_LATTICE_H

#include "engine/core/queue.h"
#include "engine/core/vector.h"

enum {
    LATTICE_BLOCKED = 0,
    LATTICE_EASY = 16, /* the cost of the easiest node; others cost up to 255 */
};

/* Open nodes side by side in a row. */
typedef struct Strip {
    uint32_t first, end;
} Strip;

/* Node (x, y) is number y * width + x. Those on the rim must stay blocked. */
typedef struct Lattice {
    size_t width, height;
    uint8_t *costs;

    /* Set by lattice_find_regions. */
    ARRAY(Strip) strips;
    uint32_t *regions; /* equal for the strips that are joined */

    double haste; /* the weight of the search's estimate: a path costs at most this many times the best */

    size_t capacity;      /* nodes */
    struct Visit *visits; /* made by the first search */
    uint32_t search;      /* counts the searches, so that none need clear the last one's marks */
    Queue queue;
} Lattice;

/* With all nodes blocked. */
bool lattice_create(size_t width, size_t height, Run *run, Lattice *lattice);

/* The same costs, with no regions, for another thread to search and to change. */
bool lattice_copy(const Lattice *lattice, Run *run, Lattice *copy);
void lattice_free(Lattice *lattice, Run *run);

/* Blocks all nodes and forgets the regions, to use the lattice again with no more nodes than it was made with. */
void lattice_reshape(Lattice *lattice, size_t width, size_t height, Run *run);

bool lattice_find_regions(Lattice *lattice, Run *run);

/* Whether two nodes are open, and were joined when the regions were found. Nodes may since have been blocked, not
 * opened. */
bool lattice_joins(const Lattice *lattice, uint32_t a, uint32_t b);

/* The lowest node of an open node's region. */
uint32_t lattice_first_joined(const Lattice *lattice, uint32_t node);

/* Replaces `path` with points (x, y, 0) from one node to another, or with nothing if there is no way. The path is
 * rounded off, but the node nearest to each of its points is open. It is cheap, but need not be the cheapest. */
bool lattice_find_path(Lattice *lattice, uint32_t from, uint32_t to, Points *path, Run *run);

/* The node nearest to a point (x, y), which must lie within the lattice. */
static inline uint32_t lattice_node(const Lattice *lattice, Vec3 point)
{
    return (uint32_t)((size_t)(point.y + 0.5) * lattice->width + (size_t)(point.x + 0.5));
}

#endif
