/* Pictures of rock and ground that tile. */
#ifndef ENGINE_EXPORT_PACKAGES_TEXTURE_H
#define ENGINE_EXPORT_PACKAGES_TEXTURE_H

#include "engine/core/output.h"
#include "engine/core/vector.h"
#include "engine/export/packages/pattern.h"

/* As a PNG whose average is about `colour` (sRGB, from 0 to 1). */
bool texture_write(Pattern pattern, Vec3 colour, uint64_t seed, Run *run, Output *output);

#endif
