/* The steps that generate a terrain, in the order in which they run. Each takes a resolved spec. */
#ifndef ENGINE_TERRAIN_STEPS_H
#define ENGINE_TERRAIN_STEPS_H

#include "engine/geometry/heightfield/heightfield.h"
#include "engine/terrain/spec.h"
#include "engine/world/ground.h"
#include "engine/world/world.h"

/* Builds the heights as a multifractal, which is the product of the bands. Each band is first scaled to a mean of
 * `band_offset` and a range of 1. The product is scaled to a mean of 0 and a root mean square of `height_rms`. */
bool relief_build(const TerrainSpec *spec, Run *run, Heightfield *field);

/* Adds the spec's `base` to the heights, if it has one. */
bool base_add(const BaseSpec *base, Run *run, Heightfield *field);

/* Sorts the samples into the paper's roughness classes (section 2.3), by the steepest slope to their eight neighbours.
 * Then fills the gaps in the rougher classes by morphological closing with a disk. `shares` gets each class's share of
 * the area inside the border, before the closing. */
bool roughness_classify(const TerrainSpec *spec, Run *run, Ground *ground, double shares[ROUGHNESS_CLASSES]);

/* Adds the paper's random missions (section 2.3) to a world that has its ground. Fails with WW_INFEASIBLE if it cannot
 * find as many as the spec asks for. */
bool terrain_missions(const TerrainSpec *spec, Run *run, World *world);

#endif
