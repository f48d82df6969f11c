/* Finds low-cost paths across a grid of nodes, each of which is connected to its eight neighbours. */
#ifndef ENGINE_GEOMETRY_LATTICE_H
#define ENGINE_GEOMETRY_LATTICE_H

#include "engine/core/queue.h"
#include "engine/core/vector.h"

enum {
    LATTICE_BLOCKED = 0,
    LATTICE_EASY = 16,               /* the cost of the easiest node; others cost up to 255 */
    LATTICE_HISTORY_BYTES = 6 << 20, /* about the most that a copy spends on its history */
};

/* Consecutive open nodes of one row, from `first` up to, but not including, `end`. A node is open if it is not
 * blocked. */
typedef struct Strip {
    uint32_t first, end;
} Strip;

/* Node (x, y) has the number y * width + x. The nodes on the border of the grid must stay blocked. */
typedef struct Lattice {
    size_t width, height;
    uint8_t *costs;

    /* Set by lattice_find_regions. */
    ARRAY(Strip) strips;
    uint32_t *regions; /* a number for each strip, which is equal for connected strips */

    double heuristic_weight; /* the weight of the A* heuristic: a path costs at most this many times the minimum */

    size_t capacity;      /* the number of nodes that there is memory for */
    struct Visit *visits; /* allocated by the first search */
    uint32_t search;      /* the number of the current search; older visits are ignored, so they need no clearing */
    Queue queue;
    uint32_t from, to; /* of the current search */

    /* A copy records how its search changed the visits, so that lattice_block can take back only the last part. */
    ARRAY(struct Change) history;
    bool keeps_history, resumable;
} Lattice;

/* Creates a lattice in the run's memory, with all nodes blocked. */
bool lattice_create(size_t width, size_t height, Run *run, Lattice *lattice);

/* Copies the costs but not the regions, so that another thread can search and change the copy. */
bool lattice_copy(const Lattice *lattice, Run *run, Lattice *copy);
void lattice_free(Lattice *lattice, Run *run);

/* Prepares the lattice for reuse at another size: blocks all nodes and forgets the regions. The new size must not have
 * more nodes than the lattice was created with. */
void lattice_reshape(Lattice *lattice, size_t width, size_t height, Run *run);

/* Finds the connected regions of open nodes. False means that the run has failed. */
bool lattice_find_regions(Lattice *lattice, Run *run);

/* Returns whether two nodes are open, and were connected when lattice_find_regions last ran. Since then, nodes may have
 * been blocked, but none may have been opened. */
bool lattice_connected(const Lattice *lattice, uint32_t a, uint32_t b);

/* Returns the lowest-numbered node in the region of an open node. The regions must have been found. */
uint32_t lattice_region_first(const Lattice *lattice, uint32_t node);

/* Replaces `path` with points (x, y, 0) from one node to another, or empties it if there is no path. The path is
 * smoothed, but the node nearest to each of its points is open. Its cost is low, but not always the lowest. False means
 * that the run has failed. */
bool lattice_find_path(Lattice *lattice, uint32_t from, uint32_t to, Points *path, Run *run);

/* Blocks a node of a copy. If the next search has the same ends as the last one, it then repeats only the part that has
 * come near that node, and still finds exactly the path that a new search would. */
bool lattice_block(Lattice *lattice, uint32_t node, Run *run);

/* Opens a node again. */
static inline void lattice_unblock(Lattice *lattice, uint32_t node, uint8_t cost)
{
    lattice->costs[node] = cost;
    lattice->resumable = false;
}

/* The node nearest to a point (x, y), which must lie within the lattice. */
static inline uint32_t lattice_node(const Lattice *lattice, Vec3 point)
{
    return (uint32_t)((size_t)(point.y + 0.5) * lattice->width + (size_t)(point.x + 0.5));
}

#endif
