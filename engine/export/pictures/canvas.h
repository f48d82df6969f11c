/* A picture to draw on, with anti-aliasing.
 *
 * Places are in pixels from the top left corner, with y downward, so a pixel's centre is at a half. Shapes collect in
 * a mask until canvas_paint colours them, so the joints of a translucent line are no darker than the rest. */
#ifndef ENGINE_EXPORT_PICTURES_CANVAS_H
#define ENGINE_EXPORT_PICTURES_CANVAS_H

#include "engine/core/vector.h"

/* In sRGB. */
typedef struct Colour {
    uint8_t red, green, blue;
} Colour;

typedef struct Spot {
    double x, y;
} Spot;

/* The pixels of a row from `begin` up to `end`. */
typedef struct Stretch {
    int begin, end;
} Stretch;

/* The pixels, of `count`, whose centres lie between two places. */
static inline Stretch stretch_between(double low, double high, int count)
{
    return (Stretch){(int)clamp(low + 0.5, 0, count), (int)clamp(high + 0.5, 0, count)};
}

typedef struct Canvas {
    int width, height;
    Colour *pixels; /* row after row, from the top */
    uint8_t *mask;  /* how much of each pixel the unpainted shapes cover */
    Stretch *marks; /* for each row, the part of the mask that is in use */
} Canvas;

bool canvas_create(int width, int height, Colour background, Run *run, Canvas *canvas);

/* Shapes, which may lie partly or wholly outside. A line has round ends, and costs as much as the box around it. */
void canvas_line(Canvas *canvas, Spot from, Spot to, double width);
void canvas_disc(Canvas *canvas, Spot centre, double radius);

/* Colours the shapes that were added since the last call. `opacity` runs from 0 to 1. */
void canvas_paint(Canvas *canvas, Colour colour, double opacity);

/* Sets whole pixels at once, with no mask. */
void canvas_fill(Canvas *canvas, int left, int top, int width, int height, Colour colour);

/* `share` runs from 0, for all `a`, to 256, for all `b`. */
static inline Colour colour_mix(Colour a, Colour b, unsigned share)
{
    unsigned rest = 256 - share;

    return (Colour){(uint8_t)((a.red * rest + b.red * share + 128) >> 8),
                    (uint8_t)((a.green * rest + b.green * share + 128) >> 8),
                    (uint8_t)((a.blue * rest + b.blue * share + 128) >> 8)};
}

static inline Spot spot_shift(Spot spot, double x, double y)
{
    return (Spot){spot.x + x, spot.y + y};
}

static inline double spot_distance(Spot a, Spot b)
{
    return hypotenuse(a.x - b.x, a.y - b.y);
}

#endif
