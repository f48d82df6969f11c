/* The colours that all previews share. */
#ifndef ENGINE_EXPORT_PICTURES_PALETTE_H
#define ENGINE_EXPORT_PICTURES_PALETTE_H

#include "engine/export/pictures/canvas.h"

#define COLOUR_BACKGROUND ((Colour){13, 17, 24})
#define COLOUR_GRID ((Colour){22, 28, 38})
#define COLOUR_TEXT ((Colour){228, 234, 242})
#define COLOUR_QUIET_TEXT ((Colour){146, 159, 178})
#define COLOUR_OUTLINE ((Colour){222, 238, 248})
#define COLOUR_ROUTE ((Colour){255, 176, 59})
#define COLOUR_START ((Colour){255, 255, 255})
#define COLOUR_GOAL ((Colour){255, 99, 88})

enum {
    RAMP_STOPS = 5
};

static inline Colour colour_on_ramp(const Colour stops[RAMP_STOPS], double share)
{
    double place = clamp(share, 0, 1) * (RAMP_STOPS - 1);
    size_t span = (size_t)lesser(place, RAMP_STOPS - 2);

    return colour_mix(stops[span], stops[span + 1], (unsigned)((place - (double)span) * 256));
}

/* The colour of a height in tunnels and caves, from the lowest (0) to the highest (1). The colours get steadily
 * brighter, so that colour-blind people can read them. They are all cool, so that the amber route stands out. */
static inline Colour colour_of_height(double share)
{
    return colour_on_ramp(
        (const Colour[]){{70, 62, 140}, {56, 100, 172}, {44, 144, 172}, {78, 182, 160}, {184, 220, 170}}, share);
}

/* The colour of a height on open ground, from moss green (0) to bare rock (1). */
static inline Colour colour_of_ground(double share)
{
    return colour_on_ramp(
        (const Colour[]){{58, 88, 78}, {92, 116, 84}, {134, 136, 100}, {168, 152, 124}, {208, 202, 190}}, share);
}

#endif
