/* For anti-aliasing, a pixel's coverage depends on the distance from its centre to the line's edge. It is full when the
 * centre is half a pixel inside the edge, and zero when the centre is half a pixel outside. */
#include "engine/export/pictures/canvas.h"

#include <assert.h>
#include <string.h>

bool canvas_create(int width, int height, Colour background, Run *run, Canvas *canvas)
{
    size_t area = (size_t)width * (size_t)height;

    assert(width > 0 && height > 0);
    *canvas = (Canvas){.width = width, .height = height};
    canvas->pixels = run_alloc_raw(run, area, sizeof *canvas->pixels);
    canvas->mask = run_alloc(run, area, sizeof *canvas->mask);
    canvas->mask_spans = run_alloc(run, (size_t)height, sizeof *canvas->mask_spans);
    if (!canvas->pixels || !canvas->mask || !canvas->mask_spans)
        return false;
    canvas_fill(canvas, 0, 0, width, height, background);
    return true;
}

static void widen(PixelSpan *span, PixelSpan more)
{
    if (span->begin == span->end || more.begin < span->begin)
        span->begin = more.begin;
    if (more.end > span->end)
        span->end = more.end;
}

void canvas_line(Canvas *canvas, CanvasPoint from, CanvasPoint to, double width)
{
    double reach = width / 2 + 0.5;
    PixelSpan columns = pixels_between(lesser(from.x, to.x) - reach, greater(from.x, to.x) + reach, canvas->width);
    PixelSpan rows = pixels_between(lesser(from.y, to.y) - reach, greater(from.y, to.y) + reach, canvas->height);
    CanvasPoint along = {to.x - from.x, to.y - from.y};
    double inverse = 1 / greater(square(along.x) + square(along.y), 1e-12);

    for (int row = rows.begin; row < rows.end && columns.begin < columns.end; row++) {
        uint8_t *mask = &canvas->mask[(size_t)row * (size_t)canvas->width];

        for (int column = columns.begin; column < columns.end; column++) {
            double x = column + 0.5 - from.x, y = row + 0.5 - from.y;
            double share = clamp((x * along.x + y * along.y) * inverse, 0, 1);
            double depth = reach - hypotenuse(x - share * along.x, y - share * along.y);
            uint8_t cover = (uint8_t)(clamp(depth, 0, 1) * UINT8_MAX);

            mask[column] = cover > mask[column] ? cover : mask[column];
        }
        widen(&canvas->mask_spans[row], columns);
    }
}

void canvas_disc(Canvas *canvas, CanvasPoint centre, double radius)
{
    canvas_line(canvas, centre, centre, 2 * radius);
}

void canvas_paint(Canvas *canvas, Colour colour, double opacity)
{
    unsigned strength = (unsigned)(opacity * 257); /* so that a full mask of 255 gives a share of 256 */

    assert(opacity >= 0 && opacity <= 1);
    for (int row = 0; row < canvas->height; row++) {
        size_t start = (size_t)row * (size_t)canvas->width;
        PixelSpan marked = canvas->mask_spans[row];

        for (size_t i = start + (size_t)marked.begin; i < start + (size_t)marked.end; i++) {
            if (canvas->mask[i]) {
                canvas->pixels[i] = colour_mix(canvas->pixels[i], colour, (canvas->mask[i] * strength + 128) >> 8);
                canvas->mask[i] = 0;
            }
        }
        canvas->mask_spans[row] = (PixelSpan){0};
    }
}

void canvas_fill(Canvas *canvas, int left, int top, int width, int height, Colour colour)
{
    PixelSpan columns = pixels_between(left, left + width, canvas->width),
              rows = pixels_between(top, top + height, canvas->height);
    size_t stride = (size_t)canvas->width;

    if (rows.begin >= rows.end || columns.begin >= columns.end)
        return;

    Colour *first = &canvas->pixels[(size_t)rows.begin * stride + (size_t)columns.begin];
    size_t count = (size_t)(columns.end - columns.begin);
    for (size_t i = 0; i < count; i++)
        first[i] = colour;
    for (int row = 1; row < rows.end - rows.begin; row++)
        memcpy(first + (size_t)row * stride, first, count * sizeof *first);
}
