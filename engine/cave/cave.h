/* Natural caves, after Mark, Berechet, Mahlmann and Togelius, "Procedural generation of 3D caves for games on the GPU".
 */
#ifndef ENGINE_CAVE_CAVE_H
#define ENGINE_CAVE_CAVE_H

#include "engine/spec/kind.h"

extern const Kind cave_kind;

#endif
