/* Writing a PNG a row at a time, for images too large to hold. */
#ifndef ENGINE_EXPORT_PICTURES_PNG_ROWS_H
#define ENGINE_EXPORT_PICTURES_PNG_ROWS_H

#include "engine/core/output.h"
#include "engine/export/pictures/canvas.h"

typedef struct RowImage {
    size_t width, height;
    const Colour
        *palette; /* with it, a pixel is a byte that indexes it; without, two bytes of grey, the high one first */
    size_t palette_size;
    void (*fill_row)(const void *context, size_t row, uint8_t *pixels); /* rows count from the top */
    const void *context;
} RowImage;

bool png_write_by_rows(const RowImage *image, Run *run, Output *output);

#endif
