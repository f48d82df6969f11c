/* The things that stand in a world of any kind: furniture, fittings, rocks and artifacts. */
#ifndef ENGINE_OBJECTS_CATALOGUE_H
#define ENGINE_OBJECTS_CATALOGUE_H

#include "engine/core/emit.h"
#include "engine/geometry/shapes/solid.h"
#include "engine/objects/paint.h"

/* A class's label in scans follows from its number, so add new classes only at the end. A spec's rooms can name the
 * furniture. */
/* clang-format off */
#define FURNITURE_CLASSES(X)                                                                                           \
    X(desk) X(chair) X(table) X(sofa) X(bed) X(cabinet) X(bookcase) X(partition) X(counter) X(plant) X(bench)          \
    X(rack) X(crate) X(pallet) X(barrel) X(server) X(machine) X(tank) X(pipes) X(column) X(fence) X(barrier) X(ramp)   \
    X(rubble) X(debris) X(beam) X(puddle) X(victim) X(chemical_drum) X(gas_cylinders) X(fire)
#define OBJECT_CLASSES(X)                                                                                              \
    FURNITURE_CLASSES(X)                                                                                               \
    X(survivor) X(phone) X(backpack) X(drill) X(extinguisher) X(helmet) X(rope) X(vent) X(cube)                        \
    X(boulder) X(heap) X(support) X(prop) X(bolt) X(stopping) X(rail) X(sleeper) X(conveyor) X(walkway) X(duct)        \
    X(pipe) X(cable) X(lamp)
/* clang-format on */

typedef enum ObjectClass {
#define X(name) CLASS_##name,
    OBJECT_CLASSES(X)
#undef X
    CLASS_COUNT,
} ObjectClass;

/* Both end with NULL. */
extern const char *const class_names[], *const furniture_names[];

/* The labels of faces. An object's label is LABEL_OBJECTS plus its class. */
enum {
    LABEL_NONE,
    LABEL_FLOOR,
    LABEL_WALL,
    LABEL_CEILING,
    LABEL_GROUND,
    LABEL_OBJECTS,
};

enum {
    OBJECT_TOPPLES = 1 << 0, /* can fall on its back */
    OBJECT_FIXED = 1 << 1,   /* built in, so wreckage leaves it in place */
    OBJECT_UNEVEN = 1 << 2,  /* rough ground, not an object that stands on the ground */
    OBJECT_VARIES = 1 << 3,  /* each copy is scaled at random */
    OBJECT_HAZARD = 1 << 4,
    OBJECT_VICTIM = 1 << 5,
    OBJECT_ARTIFACT = 1 << 6, /* a thing to find */
    OBJECT_MAX_PARTS = 16,
};

typedef struct Model {
    Vec3 size; /* m: the usual width, depth and height. Its front faces its own -y */
    unsigned flags;
    const struct ModelPart *parts;
} Model;

extern const Model models[CLASS_COUNT];

/* One copy of a model, stretched to fill a box. */
typedef struct Object {
    ObjectClass class;
    Footprint footprint; /* contains the whole object */
    double yaw, height;  /* degrees and m */
    bool toppled;
    bool flush;          /* see ROLE_FLUSH */
    Paint paint;         /* of its PAINT_ACCENT parts; 0 for a random accent */
    uint32_t appearance; /* seeds its colours and its small parts */
    Vec3 approach;       /* for a victim or an artifact: a place that the robot can reach, and see it from */
} Object;

typedef ARRAY(Object) Objects;

/* Returns an object of a given size, with the middle of its base at `base`. */
Object object_at(ObjectClass class, Vec3 base, double yaw, Vec3 size);

/* Whether an object is so low that any robot can drive over it. */
static inline bool object_is_flat(const Object *object)
{
    return object->height <= SOLID_FLAT;
}

/* Whether the robot must be able to get to an object. */
static inline bool object_is_sought(const Object *object)
{
    return models[object->class].flags & (OBJECT_VICTIM | OBJECT_ARTIFACT);
}

/* Returns the class of a world's artifact with this number. Each class comes once before any comes again. */
ObjectClass artifact_class(uint64_t seed, size_t number);

/* Writes an object's solids, and returns how many there are. */
size_t object_solids(const Object *object, Solid solids[OBJECT_MAX_PARTS]);

/* Writes what world.json says of any object, apart from its class. */
void object_emit_members(Emitter *json, const Object *object);

#endif
