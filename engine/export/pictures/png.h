/* Writes PNG files. */
#ifndef ENGINE_EXPORT_PICTURES_PNG_H
#define ENGINE_EXPORT_PICTURES_PNG_H

#include "engine/core/output.h"
#include "engine/export/pictures/canvas.h"

typedef enum PixelFormat {
    PIXELS_RGB,     /* three bytes, as in a Colour */
    PIXELS_GREY_16, /* two bytes, the high one first */
    PIXELS_INDEXED, /* one byte, an index into the palette */
} PixelFormat;

typedef struct PngImage {
    size_t width, height; /* px */
    PixelFormat format;
    void (*fill_row)(const void *context, size_t row, uint8_t *pixels); /* row 0 is the top one */
    const void *context;
    const Colour *palette; /* only for PIXELS_INDEXED */
    size_t palette_size;
} PngImage;

/* An RGB image is compressed in one piece, which takes memory for two copies of its pixels. The other formats take
 * memory for only a few rows, and report progress and check for a cancel at each row. False means that the run has
 * failed. */
bool png_write(const PngImage *image, Run *run, Output *output);

/* Calls png_write with the canvas as an RGB image. */
bool canvas_write_png(const Canvas *canvas, Run *run, Output *output);

#endif
