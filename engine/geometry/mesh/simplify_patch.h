/* Simplifying one patch of a surface while its border stays as it is. Used by simplify.c. */
#ifndef ENGINE_GEOMETRY_MESH_SIMPLIFY_PATCH_H
#define ENGINE_GEOMETRY_MESH_SIMPLIFY_PATCH_H

#include "engine/geometry/mesh/simplify.h"

/* A triangle of the current surface, with the removed vertices that must stay near it. */
typedef struct Facet {
    Triangle triangle;
    uint32_t first_removed; /* the start of a linked list in `next_removed`, or NO_INDEX */
} Facet;

typedef ARRAY(Facet) Facets;

/* A removed vertex, and the index in Patch.simplified of a facet that it lies near. */
typedef struct RemovedVertex {
    uint32_t vertex, facet;
} RemovedVertex;

typedef struct Patch {
    const Facet *facets;
    size_t count;

    /* The result, which is empty if the patch could not be simplified. The caller links `removed` into the facets'
     * lists, and frees both arrays. */
    Facets simplified;
    ARRAY(RemovedVertex) removed;
} Patch;

typedef struct PatchRules {
    const MeshIndex *original;
    const SimplifyLimits *limits;
    const uint32_t *next_removed; /* by vertex: the next one in the same facet's list */
    double error;                 /* m */
} PatchRules;

/* False means that the run has failed. */
bool patch_simplify(Patch *patch, const PatchRules *rules, Run *run);

#endif
