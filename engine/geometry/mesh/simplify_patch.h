/* Simplifying one patch of a surface while its border stays as it is. Used by simplify.c. */
#ifndef ENGINE_GEOMETRY_MESH_SIMPLIFY_PATCH_H
#define ENGINE_GEOMETRY_MESH_SIMPLIFY_PATCH_H

#include "engine/geometry/mesh/simplify.h"

/* A triangle of the surface so far, with the removed vertices that it answers for. */
typedef struct Facet {
    Triangle triangle;
    uint32_t first_removed; /* of a chain through `next_removed`, or NO_INDEX */
} Facet;

typedef ARRAY(Facet) Facets;

/* A removed vertex, and the index among a patch's new facets of one that it lies near. */
typedef struct RemovedVertex {
    uint32_t vertex, facet;
} RemovedVertex;

typedef struct Patch {
    const Facet *facets;
    size_t count;

    /* The result, whose chains are yet to be made from `removed`. Empty if the patch is best left alone. */
    Facets simplified;
    ARRAY(RemovedVertex) removed;
} Patch;

typedef struct PatchRules {
    const MeshIndex *original;
    const SimplifyLimits *limits;
    const uint32_t *next_removed; /* by vertex */
    double error;                 /* m */
} PatchRules;

/* False means that the run has failed. */
bool patch_simplify(Patch *patch, const PatchRules *rules, Run *run);

#endif
