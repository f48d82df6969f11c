/* Converts between sRGB, which most formats use for colours, and the linear colours of glTF and USD. */
#ifndef ENGINE_EXPORT_COLOUR_H
#define ENGINE_EXPORT_COLOUR_H

#include "engine/geometry/mesh/mesh.h"

static inline double linear_of_srgb(uint8_t level)
{
    return level <= 10 ? level / 255.0 / 12.92 : exponential(2.4 * logarithm((level / 255.0 + 0.055) / 1.055));
}

static inline uint8_t srgb_of_linear(double light)
{
    return (uint8_t)(255 * (light <= 0.0031308 ? 12.92 * light : 1.055 * exponential(logarithm(light) / 2.4) - 0.055)
                     + 0.5);
}

/* Returns one sRGB colour (0 to 1) for a whole part: the mean of its vertex colours if it has them, and otherwise its
 * material's colour. */
Vec3 part_colour(const Mesh *mesh, const MeshPart *part);

#endif
