/* The air of a cave as a signed distance, and the colour of its rock. */
#ifndef ENGINE_CAVE_WALLS_H
#define ENGINE_CAVE_WALLS_H

#include "engine/cave/spec.h"
#include "engine/geometry/field/field.h"
#include "engine/geometry/mesh/mesh.h"

/* The shape of the metaball at a structural point. */
typedef struct Section {
    float half_width, half_height; /* m */
} Section;

typedef struct CaveWalls {
    const Capsule *segments;
    const Section (*sections)[2]; /* at both ends of each segment */
    NoiseSpec noise;
    float core; /* m: see cave_core_radius */
    Box bounds; /* the air stays inside this box */
    uint32_t seed;
    float floor_depth, floor_roughness; /* m; both are 0 unless the cave has a level floor */
    float bench_height;                 /* m */
    float least_radius;                 /* m: the core of a squeeze */
    bool surveyed;                      /* the walls must keep close to the sections */
    bool basalt;
} CaveWalls;

/* Whether the passage between two sections is too small for the robot. */
static inline bool is_squeeze(Section from, Section to, float core)
{
    return lesser(lesser(from.half_width, from.half_height), lesser(to.half_width, to.half_height)) < core;
}

#define METABALL_BLEND 0.6 /* the width over which metaballs blend, as a share of the shorter half-axis */

/* Returns the farthest that noise moves a wall, in metres, where the metaball's shorter half-axis is `size`. */
static inline double cave_warp_limit(const NoiseSpec *noise, double size)
{
    return size * (noise->simplex.amplitude + 0.5 * (noise->rocks.amplitude + noise->blocks.amplitude))
         + noise->scallops.amplitude + noise->strata.amplitude;
}

/* `shape` is a CaveWalls. */
ISA_DECLARE(BrickSampler, cave_walls_sample);

/* Sets the tints of a range of vertices. */
typedef void CaveTinter(const CaveWalls *walls, Mesh *mesh, size_t begin, size_t end);
ISA_DECLARE(CaveTinter, cave_walls_tint);

#endif
