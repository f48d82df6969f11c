/* The catalogue of things that stand in rooms. */
#ifndef ENGINE_INDOOR_FURNITURE_H
#define ENGINE_INDOOR_FURNITURE_H

#include "engine/geometry/shapes/solid.h"
#include "engine/indoor/paint.h"

/* Each class, in the order of the spec's choices. */
/* clang-format off */
#define FURNITURE_CLASSES(X)                                                                                           \
    X(desk) X(chair) X(table) X(sofa) X(bed) X(cabinet) X(bookcase) X(partition) X(counter) X(plant) X(bench)          \
    X(rack) X(crate) X(pallet) X(barrel) X(server) X(machine) X(tank) X(pipes) X(column) X(fence) X(barrier) X(ramp)   \
    X(rubble) X(debris) X(beam) X(puddle) X(victim) X(chemical_drum) X(gas_cylinders) X(fire)
/* clang-format on */

typedef enum Furniture {
#define X(name) FURNITURE_##name,
    FURNITURE_CLASSES(X)
#undef X
    FURNITURE_COUNT,
} Furniture;

extern const char *const furniture_names[]; /* ends with NULL */

enum {
    FURNITURE_TOPPLES = 1 << 0, /* can fall on its back */
    FURNITURE_FIXED = 1 << 1,   /* built in, so wreckage leaves it in place */
    FURNITURE_UNEVEN = 1 << 2,  /* rough ground, not an object that stands on the ground */
    FURNITURE_VARIES = 1 << 3,  /* each copy is scaled at random */
    FURNITURE_HAZARD = 1 << 4,
    FURNITURE_VICTIM = 1 << 5,
    FURNITURE_MAX_PARTS = 16,
};

typedef struct FurnitureClass {
    Vec3 size; /* m: the usual width, depth and height. Its front faces its own -y */
    unsigned flags;
    const struct FurniturePart *parts;
} FurnitureClass;

extern const FurnitureClass furniture_classes[FURNITURE_COUNT];

/* A piece of furniture in a room. */
typedef struct Object {
    Furniture furniture;
    Footprint footprint; /* contains the whole object */
    double yaw, height;  /* degrees and m */
    bool toppled;
    uint32_t appearance; /* seeds its colours and its small parts */
    Vec3 approach;       /* for a victim: a place beside it that the robot can reach */
} Object;

/* Whether an object is so low that any robot can drive over it. */
static inline bool object_is_flat(const Object *object)
{
    return object->height <= SOLID_FLAT;
}

/* Writes an object's solids and the paint of each. Returns how many there are. */
size_t object_solids(const Object *object, Solid solids[FURNITURE_MAX_PARTS], Paint paint[FURNITURE_MAX_PARTS]);

#endif
