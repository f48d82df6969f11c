/* Stalactites and stalagmites (the paper's section 3.3). */
#ifndef ENGINE_CAVE_SPELEOTHEMS_H
#define ENGINE_CAVE_SPELEOTHEMS_H

#include "engine/cave/spec.h"
#include "engine/geometry/field/field.h"
#include "engine/world/world.h"

typedef enum SpeleothemType {
    STALACTITE,
    STALAGMITE,
    COLUMN, /* a stalactite and a stalagmite that have met; its base is on the floor */
} SpeleothemType;

typedef struct Speleothem {
    SpeleothemType type;
    Vec3 base, tip;
    double radius; /* m, at the base */
} Speleothem;

typedef ARRAY(Speleothem) Speleothems;

/* Adds speleothems to the field and lists them. They stay clear of the robot's path along the graph. */
bool speleothems_grow(Field *field, const Graph *graph, const CaveSpec *spec, Run *run, Speleothems *speleothems);

/* Removes from the list the speleothems that are not in the mesh, because they grew on floating rock or in a sealed
 * pocket of air. */
void speleothems_keep_meshed(Speleothems *speleothems, const MeshIndex *index, double cell);

#endif
