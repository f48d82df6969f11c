/* The air of a network as a signed distance. Tubes are swept along the axes, roughened, blended and given a floor. */
#ifndef ENGINE_TUNNEL_SURFACE_WALLS_H
#define ENGINE_TUNNEL_SURFACE_WALLS_H

#include "engine/geometry/field/field.h"
#include "engine/tunnel/resolve.h"

/* Consecutive passages of one tunnel that all have a floor, or are all shafts. */
typedef struct Tube {
    float radius, amplitude; /* m */
    bool shaft;
    double bottom;         /* m: the height at which a shaft is cut off flat; minus infinity for none */
    float floor_influence; /* the weight of this tube's floor in the shared floor */
    ProfileShape shape;
} Tube;

typedef struct SegmentEnds {
    Section from, to;
} SegmentEnds;

typedef struct Walls {
    const Capsule *segments;       /* the pieces of the axes, grouped by tube */
    const uint32_t *segment_tubes; /* the tube of each segment */
    const Tube *tubes;
    float core;       /* m: see tunnel_core_radius */
    float wavelength; /* m */
    float floor_depth, floor_roughness;
    uint32_t seeds[3]; /* of the walls' two octaves, and of the floor */

    /* With true sections (see TunnelSpec), these replace each tube's radius, `core` and `floor_depth`. Otherwise
     * `segment_ends` is NULL. */
    const SegmentEnds *segment_ends;
    Core box;
    bool cornered;
} Walls;

/* `shape` is a Walls. */
ISA_DECLARE(BrickSampler, walls_sample);

#endif
