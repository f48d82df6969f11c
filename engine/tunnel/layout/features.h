/* What a network has besides its tunnels. */
#ifndef ENGINE_TUNNEL_LAYOUT_FEATURES_H
#define ENGINE_TUNNEL_LAYOUT_FEATURES_H

#include "engine/world/world.h"

/* A fallen passage. `from` and `to` are the numbers that its nodes had before the cave-ins. */
typedef struct CaveIn {
    uint32_t from, to;
    Vec3 position; /* the middle of the passage */
} CaveIn;

typedef struct Chamber {
    uint32_t node;
    Vec3 centre;
    double radius, roughness;
    double depth; /* m from the centre down to the floor */
} Chamber;

/* A block with slanted facets and no overhang. It extends down into the floor. */
typedef struct Rock {
    Vec3 foot;
    double radius, height; /* m; the radius is horizontal, and measured at the foot */
    double root;           /* m: how far the rock extends below its foot */
    uint64_t shape;        /* seeds the facets */
} Rock;

typedef ARRAY(Rock) Rocks;

typedef struct Features {
    ARRAY(CaveIn) cave_ins;
    Graph dropped; /* every node from before the cave-ins, and the passages that the cave-ins cut off */
    ARRAY(Chamber) chambers;
    Rocks rocks, rubble;
} Features;

#endif
