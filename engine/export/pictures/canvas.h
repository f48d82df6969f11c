/* A picture to draw on, with anti-aliasing.
 *
 * Coordinates are in pixels from the top left corner, with y downward, so the first pixel's centre is (0.5, 0.5).
 * Shapes collect in a mask until canvas_paint colours them all at once. That keeps the joints of a translucent line
 * from being painted twice. */
#ifndef ENGINE_EXPORT_PICTURES_CANVAS_H
#define ENGINE_EXPORT_PICTURES_CANVAS_H

#include "engine/core/vector.h"

/* In sRGB. */
typedef struct Colour {
    uint8_t red, green, blue;
} Colour;

typedef struct CanvasPoint {
    double x, y;
} CanvasPoint;

/* A range of columns or rows. It includes `begin` but not `end`. */
typedef struct PixelSpan {
    int begin, end;
} PixelSpan;

/* Returns the pixels whose centres lie between two coordinates, in a row or column of `count` pixels. */
static inline PixelSpan pixels_between(double low, double high, int count)
{
    return (PixelSpan){(int)clamp(low + 0.5, 0, count), (int)clamp(high + 0.5, 0, count)};
}

typedef struct Canvas {
    int width, height;
    Colour *pixels;        /* row after row, from the top */
    uint8_t *mask;         /* how much of each pixel the unpainted shapes cover */
    PixelSpan *mask_spans; /* for each row, the part of the mask that is in use */
} Canvas;

/* The canvas's memory belongs to the run. False means that the run has failed. */
bool canvas_create(int width, int height, Colour background, Run *run, Canvas *canvas);

/* These add a shape to the mask. It may lie partly or wholly outside the canvas. A line has round ends, and takes time
 * in proportion to the area of its bounding box. */
void canvas_line(Canvas *canvas, CanvasPoint from, CanvasPoint to, double width);
void canvas_disc(Canvas *canvas, CanvasPoint centre, double radius);

/* Colours the shapes that were added since the last call. `opacity` runs from 0 to 1. */
void canvas_paint(Canvas *canvas, Colour colour, double opacity);

/* Fills a rectangle of whole pixels immediately, without using the mask. */
void canvas_fill(Canvas *canvas, int left, int top, int width, int height, Colour colour);

/* Blends two colours. A `share` of 0 gives `a`, and 256 gives `b`. */
static inline Colour colour_mix(Colour a, Colour b, unsigned share)
{
    unsigned rest = 256 - share;

    return (Colour){(uint8_t)((a.red * rest + b.red * share + 128) >> 8),
                    (uint8_t)((a.green * rest + b.green * share + 128) >> 8),
                    (uint8_t)((a.blue * rest + b.blue * share + 128) >> 8)};
}

static inline CanvasPoint canvas_offset(CanvasPoint position, double x, double y)
{
    return (CanvasPoint){position.x + x, position.y + y};
}

static inline double canvas_distance(CanvasPoint a, CanvasPoint b)
{
    return hypotenuse(a.x - b.x, a.y - b.y);
}

#endif
