/* Paints open ground from above, coloured by height and lit from the north-west. */
#include <assert.h>

#include "engine/export/pictures/layers.h"

#include "engine/export/pictures/palette.h"

enum {
    TINTS = 256
};

/* Samples the ground's height, in metres, at the pixel corners along the top edge of a row. */
static void sample_row(const Heightfield *field, const View *view, PixelSpan columns, int row, float *heights)
{
    for (int column = columns.begin; column <= columns.end; column++)
        heights[column] = (float)heightfield_height(field, view_to_world(view, (CanvasPoint){column, row}));
}

static uint8_t lit(uint8_t level, double light)
{
    return (uint8_t)lesser(level * light, UINT8_MAX);
}

bool hillshade_paint(const Heightfield *field, Range heights, const View *view, Run *run, Canvas *canvas)
{
    const Vec3 sun = vec_unit((Vec3){-1, 1, 1.1});
    double half = heightfield_side(field) / 2;
    PixelRect rect = view_pixels_in(view, (Box){{-half, -half, 0}, {half, half, 0}});
    float *upper = run_alloc(run, 2 * ((size_t)view->width + 1), sizeof *upper), *lower = upper + view->width + 1;
    Colour tints[TINTS];

    assert(canvas->width == view->width && canvas->height == view->height);
    if (!upper)
        return false;
    for (int i = 0; i < TINTS; i++)
        tints[i] = colour_of_ground((i + 0.5) / TINTS);
    sample_row(field, view, rect.columns, rect.rows.begin, upper);
    for (int row = rect.rows.begin; row < rect.rows.end; row++) {
        sample_row(field, view, rect.columns, row + 1, lower);
        for (int i = rect.columns.begin; i < rect.columns.end; i++) {
            Vec3 normal = {upper[i] + lower[i] - upper[i + 1] - lower[i + 1],
                           lower[i] + lower[i + 1] - upper[i] - upper[i + 1], 2 / view->scale};
            double light = 0.3 + 1.12 * greater(0, vec_dot(normal, sun) / vec_length(normal));
            Colour tint =
                tints[(int)clamp(TINTS * (upper[i] - heights.min) / (heights.max - heights.min), 0, TINTS - 1)];
            canvas->pixels[row * canvas->width + i] =
                (Colour){lit(tint.red, light), lit(tint.green, light), lit(tint.blue, light)};
        }

        float *swapped = upper;
        upper = lower;
        lower = swapped;
    }
    return run_poll(run, 1);
}
