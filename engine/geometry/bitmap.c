#include "engine/geometry/bitmap.h"

#include "engine/core/maths.h"

bool bitmap_create(size_t width, size_t height, Run *run, Bitmap *bitmap)
{
    *bitmap = (Bitmap){.width = width, .height = height, .stride = (width + 63) / 64};
    bitmap->words = run_alloc(run, bitmap->stride * height, sizeof(uint64_t));
    return bitmap->words;
}

static void clear_padding(Bitmap *bitmap)
{
    for (size_t y = 0; bitmap->width % 64 && y < bitmap->height; y++)
        bitmap->words[(y + 1) * bitmap->stride - 1] &= (UINT64_C(1) << bitmap->width % 64) - 1;
}

void bitmap_invert(Bitmap *bitmap)
{
    for (size_t i = 0; i < bitmap->stride * bitmap->height; i++)
        bitmap->words[i] = ~bitmap->words[i];
    clear_padding(bitmap);
}

/* Dilates each row by one cell to the left and to the right. */
static void widen_rows(uint64_t *words, size_t stride, size_t height)
{
    for (uint64_t *row = words; row < words + stride * height; row += stride) {
        uint64_t before = 0;
        for (size_t i = 0; i < stride; i++) {
            uint64_t word = row[i], after = i + 1 < stride ? row[i + 1] : 0;
            row[i] = word | word << 1 | before >> 63 | word >> 1 | after << 63;
            before = word;
        }
    }
}

/* A disk is a stack of rows that get wider toward its middle. So one copy of the set is widened step by step, and at
 * each width it is shifted up and down and added to the result. */
bool bitmap_dilate(Bitmap *bitmap, double radius, Run *run)
{
    size_t count = bitmap->stride * bitmap->height, widened = 0;
    uint64_t *rows = run_copy(run, bitmap->words, count, sizeof *rows);

    if (!rows)
        return false;
    for (size_t rise = (size_t)radius + 1; rise-- > 0 && run_poll(run, 0);) {
        for (; square((double)widened + 1) + square((double)rise) <= square(radius); widened++)
            widen_rows(rows, bitmap->stride, bitmap->height);
        for (size_t shift = rise * bitmap->stride, i = shift; i < count; i++) {
            bitmap->words[i] |= rows[i - shift];
            bitmap->words[i - shift] |= rows[i];
        }
    }
    clear_padding(bitmap);
    run_free(run, rows);
    return !run->failed;
}

bool bitmap_close(Bitmap *bitmap, double radius, Run *run)
{
    for (int pass = 0; pass < 2; pass++) {
        if (!bitmap_dilate(bitmap, radius, run))
            return false;
        bitmap_invert(bitmap);
    }
    return true;
}
