/* The skeleton of a cave: a graph of the paper's structural points. The passages are carved along its edges. */
#ifndef ENGINE_CAVE_SKELETON_H
#define ENGINE_CAVE_SKELETON_H

#include "engine/cave/spec.h"
#include "engine/world/world.h"

typedef struct Joint {
    Range radius;     /* m: the range of the passage's radius at this point */
    bool sealed;      /* never joined to another dead end */
    NodeSection size; /* from the spec's `sections`, in place of `radius`; its width is 0 or NAN if there is none */
    bool collapsed;   /* the roof has fallen here */
} Joint;

typedef struct Skeleton {
    Graph graph;         /* edges are straight */
    ARRAY(Joint) joints; /* for each node */
    Indices edge_chains; /* the drawn passage of each edge; drawn edges come first */
} Skeleton;

/* Adds a point, rounded to the millimetre, and an edge to it from `previous` unless that is NO_INDEX. Returns the
 * point's number, or NO_INDEX if the run has failed. */
uint32_t skeleton_add(Skeleton *skeleton, Vec3 position, Joint joint, uint32_t previous, Run *run);
bool skeleton_join(Skeleton *skeleton, uint32_t from, uint32_t to, Run *run);

/* Builds the skeleton that the spec draws. Its nodes keep their numbers, and further points follow the splines between
 * them. Fails with WW_BAD_SPEC if the passages are too long. */
bool skeleton_from_guide(const CaveSpec *spec, Run *run, Skeleton *skeleton);

/* Moves a level skeleton onto one rolling bed of rock, whose steepest edge has `max_slope` degrees. Passages that
 * cross then have the same floor. The first point stays where it is. */
void skeleton_follow_bed(Skeleton *skeleton, const CaveSpec *spec, double max_slope);

typedef struct DeadEnds {
    size_t found;  /* how many dead ends are not sealed */
    size_t joined; /* how many of those were joined, as `connect_dead_ends` asks */
} DeadEnds;

/* Joins dead ends by winding passages. Fails with WW_INFEASIBLE if a passage cannot stay within `max_slope`. */
bool links_add(Skeleton *skeleton, const CaveSpec *spec, Run *run, DeadEnds *dead_ends);

/* Builds the level skeleton of the spec's `channel`. Each `variant` gives another one. */
bool channel_draw(const CaveSpec *spec, uint64_t variant, Run *run, Skeleton *skeleton);

/* Marks the points of the spec's `collapses`. */
void skeleton_mark_collapses(Skeleton *skeleton, const CaveSpec *spec);

/* `symbols` must have balanced brackets. Fails with WW_INFEASIBLE if the turtle never moves. */
bool turtle_draw(const char *symbols, const CaveSpec *spec, Run *run, Skeleton *skeleton);

#endif
