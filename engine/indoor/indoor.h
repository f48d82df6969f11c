/* Indoor rescue maps, after Zwennes, Weiss and Visser, "Adapting the mapping difficulty for the automatic generation of
 * rescue challenges". */
#ifndef ENGINE_INDOOR_INDOOR_H
#define ENGINE_INDOOR_INDOOR_H

#include "engine/spec/kind.h"

extern const Kind indoor_kind;

#endif
