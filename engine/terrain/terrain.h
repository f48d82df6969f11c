/* Off-road terrain, after Majhor and Bos, "Multifractal terrain generation for evaluating autonomous off-road ground
 * vehicles". */
#ifndef ENGINE_TERRAIN_TERRAIN_H
#define ENGINE_TERRAIN_TERRAIN_H

#include "engine/spec/kind.h"

extern const Kind terrain_kind;

#endif
