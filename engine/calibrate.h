/* Searching for a world whose measured difficulty is the one that its spec asks for. */
#ifndef ENGINE_CALIBRATE_H
#define ENGINE_CALIBRATE_H

#include "engine/kinds.h"

#define CALIBRATION_TOLERANCE 0.5 /* points of difficulty */

/* Sets the spec's `search_memory`, and raises its `memory`, to the bytes that the largest try may need. */
void calibration_estimate(WwSpec *spec);

/* Replaces the kind's `generate` for a spec that asks for calibration. Fails with WW_INFEASIBLE if no try comes within
 * CALIBRATION_TOLERANCE of the requested difficulty. */
bool calibration_generate(const WwSpec *spec, Run *run, WwWorld *world);

#endif
