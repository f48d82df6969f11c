/* A set of the cells of a rectangular grid, stored as one bit for each cell. */
#ifndef ENGINE_GEOMETRY_BITMAP_H
#define ENGINE_GEOMETRY_BITMAP_H

#include "engine/core/run.h"

typedef struct Bitmap {
    uint64_t *words;
    size_t width, height;
    size_t stride; /* words in a row; the bits past the width are zero */
} Bitmap;

/* Creates an empty set in the run's memory. */
bool bitmap_create(size_t width, size_t height, Run *run, Bitmap *bitmap);

static inline bool bitmap_get(const Bitmap *bitmap, size_t x, size_t y)
{
    return bitmap->words[y * bitmap->stride + x / 64] >> x % 64 & 1;
}

static inline void bitmap_set(Bitmap *bitmap, size_t x, size_t y)
{
    bitmap->words[y * bitmap->stride + x / 64] |= UINT64_C(1) << x % 64;
}

void bitmap_invert(Bitmap *bitmap);

/* Morphological dilation: adds each cell whose centre is within `radius` cells of the centre of a cell in the set. */
bool bitmap_dilate(Bitmap *bitmap, double radius, Run *run);

/* Morphological closing: adds each cell that a disk of `radius` cells cannot cover without touching the set. */
bool bitmap_close(Bitmap *bitmap, double radius, Run *run);

#endif
