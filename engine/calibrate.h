/* Searching for a world whose measured difficulty is the one that its spec asks for. */
#ifndef ENGINE_CALIBRATE_H
#define ENGINE_CALIBRATE_H

#include "engine/kinds.h"

#define CALIBRATION_TOLERANCE 0.5

/* Sets `search_memory`, and raises `memory`, to what the largest try may need. */
void calibration_estimate(WwSpec *spec);

/* In place of the kind's `generate`. */
bool calibration_generate(const WwSpec *spec, Run *run, WwWorld *world);

#endif
