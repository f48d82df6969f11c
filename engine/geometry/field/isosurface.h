/* Extracts the wall between a field's air and its rock as a mesh. */
#ifndef ENGINE_GEOMETRY_FIELD_ISOSURFACE_H
#define ENGINE_GEOMETRY_FIELD_ISOSURFACE_H

#include "engine/geometry/field/field.h"
#include "engine/geometry/mesh/mesh.h"

/* Beyond this many cells from the origin, 32-bit coordinates can no longer keep the vertices apart. */
#define ISOSURFACE_MAX_CELLS 500000.0

/* Fails with `status` if a wall `farthest` metres from the origin is too far out for cells of `cell` metres. */
static inline bool isosurface_check_extent(double farthest, double cell, WwStatus status, Run *run)
{
    return farthest <= ISOSURFACE_MAX_CELLS * cell
        || run_fail(run, status, "/resolution",
                    "32-bit coordinates cannot hold %g m cells at %.0f m from the origin; raise this value, or bring "
                    "drawn nodes nearer by setting origin",
                    cell, farthest);
}

/* The typical number of triangles in an area of wall as large as one face of a cell. */
#define ISOSURFACE_DENSITY 3.0

/* Makes closed 2-manifold surfaces that face the air. No two vertices coincide, and the normals come from the field's
 * gradient. Fails with WW_INFEASIBLE if the mesh would have more than MAX_TRIANGLES. */
typedef bool IsosurfaceExtract(const Field *field, Run *run, Mesh *mesh);
ISA_DECLARE(IsosurfaceExtract, isosurface_extract);

static inline bool isosurface_extract(const Field *field, Run *run, Mesh *mesh)
{
    return ISA_PICK(run->isa, isosurface_extract)(field, run, mesh);
}

#endif
