/* The wall between a field's air and its rock, as a mesh. */
#ifndef ENGINE_GEOMETRY_FIELD_ISOSURFACE_H
#define ENGINE_GEOMETRY_FIELD_ISOSURFACE_H

#include "engine/geometry/field/field.h"
#include "engine/geometry/mesh/mesh.h"

/* How many cells from the origin a wall may lie before 32-bit coordinates can no longer keep vertices apart. */
#define ISOSURFACE_MAX_CELLS 500000.0

static inline bool isosurface_check_extent(double farthest, double cell, WwStatus status, Run *run)
{
    return farthest <= ISOSURFACE_MAX_CELLS * cell
        || run_fail(run, status, "/resolution",
                    "32-bit coordinates cannot hold %g m cells at %.0f m from the origin; raise this value, or move "
                    "the world nearer",
                    cell, farthest);
}

/* About this many triangles cover the area of one cell's face. */
#define ISOSURFACE_DENSITY 3.0

/* Gives closed 2-manifold surfaces that face the air, with no two vertices in one place, and normals from the field. */
typedef bool IsosurfaceExtract(const Field *field, Run *run, Mesh *mesh);
ISA_DECLARE(IsosurfaceExtract, isosurface_extract);

static inline bool isosurface_extract(const Field *field, Run *run, Mesh *mesh)
{
    return ISA_PICK(run->isa, isosurface_extract)(field, run, mesh);
}

#endif
