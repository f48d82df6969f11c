/* The air of a network, as a signed distance: tubes swept along the axes, roughened, blended and floored. */
#ifndef ENGINE_TUNNEL_SURFACE_WALLS_H
#define ENGINE_TUNNEL_SURFACE_WALLS_H

#include "engine/geometry/field/field.h"

/* A run of one tunnel's passages that all have a floor, or are all shafts. */
typedef struct Tube {
    float radius, amplitude; /* m */
    bool shaft;
    double bottom;         /* m: the height at which a shaft is cut off flat; minus infinity for none */
    float floor_influence; /* how much its own floor counts in the shared one */
} Tube;

typedef struct Walls {
    const Capsule *segments; /* the axes, tube after tube */
    const uint32_t *segment_tubes;
    const Tube *tubes;
    float core;       /* m: see tunnel_core_radius */
    float wavelength; /* m */
    float floor_depth, floor_roughness;
    uint32_t seeds[3]; /* of the walls' two octaves, and of the floor */
} Walls;

/* `shape` is a Walls. */
ISA_DECLARE(BrickSampler, walls_sample);

#endif
