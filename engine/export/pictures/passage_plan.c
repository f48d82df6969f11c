/* Paints tunnels and caves from their depth buffer. Outlines and shadows both come from comparing a height with the
 * heights around it, as in Luft, Colditz and Deussen, "Image enhancement by unsharp masking the depth buffer". */
#include <assert.h>

#include "engine/export/pictures/layers.h"

#include "engine/core/quad.h"
#include "engine/export/pictures/palette.h"

enum {
    TINTS = 256,
    BORDER = 5, /* px that stay unpainted at each edge, because a shadow reads pixels this far away */
};

#define MIN_HEIGHT_RANGE 10.0 /* m; keeps a level world's walls from using the whole range of colours */
#define MIN_DROP 2.5          /* m: the smallest drop that gets an outline, at any scale */
#define SHADOW_RISE 2.0       /* m: a neighbour this much higher starts a shadow; twice as high gives a full one */
#define SHADOW_DEPTH 0.3F     /* the share of the light that each of three rings of neighbours can block */
#define FULL_LIGHT 0.85F      /* the light that leaves a tint unchanged; level ground gets a little less */

typedef struct Painter {
    Floats tints[TINTS]; /* red, green, blue and a spare lane */
    ptrdiff_t stride;    /* pixels in a row of the depth buffer */
    float first_level, tints_per_level;
    float drop, rise; /* in the depth buffer's height levels */
    float outline;    /* the outline colour's share in a sample on an edge */
} Painter;

Range passage_plan_heights(const DepthBuffer *depth)
{
    double spare = greater(0, MIN_HEIGHT_RANGE - (depth->highest - depth->lowest)) / 2;

    return (Range){floor(depth->lowest - spare), ceil(depth->highest + spare)};
}

KERNEL Floats channels_of(Colour colour)
{
    return (Floats){colour.red, colour.green, colour.blue, 0};
}

KERNEL Floats samples_at(const DepthPixel *pixel, ptrdiff_t offset)
{
    return lanes_load(pixel[offset].samples);
}

/* Finds the samples on an edge: those where a neighbouring pixel is empty or much lower. */
KERNEL Ints find_edges(const Painter *painter, const DepthPixel *pixel)
{
    Floats lowest = lanes_min(lanes_min(samples_at(pixel, -1), samples_at(pixel, 1)),
                              lanes_min(samples_at(pixel, -painter->stride), samples_at(pixel, painter->stride)));

    return (lowest == 0) | (samples_at(pixel, 0) - lowest > painter->drop);
}

/* Returns the shadow, from 0 to 1, that the highest of four neighbours casts. One neighbour is at the offset (`across`,
 * `down`), and the others are at that offset rotated by 90, 180 and 270 degrees. */
KERNEL Floats shadow_of_ring(const Painter *painter, const DepthPixel *pixel, ptrdiff_t across, ptrdiff_t down)
{
    ptrdiff_t first = down * painter->stride + across, second = across * painter->stride - down;
    Floats highest = lanes_max(lanes_max(samples_at(pixel, first), samples_at(pixel, -first)),
                               lanes_max(samples_at(pixel, second), samples_at(pixel, -second)));

    return lanes_clamp((highest - samples_at(pixel, 0)) * (1 / painter->rise) - 1, 0, 1);
}

/* Each of a pixel's four samples is a blend of the height's tint, the outline colour and the background. For speed, we
 * add up the samples' weights first, and look up only one tint, for their mean height. */
KERNEL Colour colour_pixel(const Painter *painter, const DepthPixel *pixel, Colour beneath)
{
    Floats samples = samples_at(pixel, 0), levels = quad_floor(samples), none = lanes_of(0);
    Floats cover = lanes_select(samples > 0, lanes_of(0.25F), none);
    Floats shadow = shadow_of_ring(painter, pixel, 2, 0) + shadow_of_ring(painter, pixel, 2, 2)
                  + shadow_of_ring(painter, pixel, BORDER, 0);
    Floats lit = cover * (1 - SHADOW_DEPTH * shadow);

    Ints edges = find_edges(painter, pixel);
    Floats light = lanes_select(edges, lanes_of(1), (samples - levels) * (1 / FULL_LIGHT));
    Floats white = lanes_select(edges, lanes_of(painter->outline), lanes_positive(light - 1));
    float covered = quad_sum(cover), whitened = quad_sum(lit * white);
    float tinted = quad_sum(lit * (lanes_min(light, lanes_of(1)) - white));

    float place = (quad_sum(levels * cover) / covered - painter->first_level) * painter->tints_per_level;
    Floats tint = painter->tints[(int)clamp(place, 0, TINTS - 1)];
    Ints blend = lanes_truncate(tint * tinted + channels_of(COLOUR_OUTLINE) * whitened
                                + channels_of(COLOUR_BACKGROUND) * (covered - tinted - whitened)
                                + channels_of(beneath) * (1 - covered) + 0.5F);
    return (Colour){(uint8_t)blend[0], (uint8_t)blend[1], (uint8_t)blend[2]};
}

static void prepare(const DepthBuffer *depth, const View *view, Painter *painter)
{
    Range heights = passage_plan_heights(depth);

    for (int i = 0; i < TINTS; i++)
        painter->tints[i] = channels_of(colour_of_height((i + 0.5) / TINTS));
    painter->stride = depth->width;
    painter->first_level = (float)((heights.min - depth->base) / depth->step);
    painter->tints_per_level = (float)(TINTS * depth->step / (heights.max - heights.min));

    /* A difference of one level can come from rounding, or from the light in a sample's fraction. */
    painter->drop = (float)greater((MIN_DROP + 1 / view->scale) / depth->step, 2);
    painter->rise = (float)greater((SHADOW_RISE + 1 / view->scale) / depth->step, 2);

    /* Where passages are only a few pixels wide, a bright outline would hide their tint. */
    painter->outline = (float)clamp(0.18 * view->scale, 0.08, 0.5);
}

void passage_plan_paint(const DepthBuffer *depth, const View *view, Canvas *canvas)
{
    Painter painter;

    assert(canvas->width == view->width && canvas->height == view->height);
    assert(depth->width == view->width && depth->height == view->height);
    prepare(depth, view, &painter);
    for (ptrdiff_t row = BORDER; row < depth->height - BORDER; row++) {
        const DepthPixel *seen = &depth->pixels[row * painter.stride];
        Colour *colours = &canvas->pixels[row * painter.stride];

        for (ptrdiff_t column = BORDER; column < painter.stride - BORDER; column++)
            if (lanes_any(samples_at(seen, column) > 0))
                colours[column] = colour_pixel(&painter, &seen[column], colours[column]);
    }
}
