#include "engine/export/pictures/legend.h"

#include <stdio.h>

#include "engine/export/pictures/palette.h"
#include "engine/export/pictures/text.h"

/* In pixels. */
enum {
    LONG_SIDE = 768,
    MIN_WIDTH = 512, /* leaves room for the caption */
    MIN_HEIGHT = 384,
    INSET = 24,  /* from the canvas's edge to the text */
    MARGIN = 36, /* beside the plan */
    HEADER = 92, /* above the plan */
    FOOTER = 76, /* below the plan */
    LONGEST_BAR = 150,
    KEY_WIDTH = 120,
    KEY_HEIGHT = 6,
};

#define MIN_EXTENT 1.0 /* m */

static Pen small_pen(Alignment alignment)
{
    return (Pen){.size = 1, .weight = 1.25, .alignment = alignment};
}

View legend_fit_view(Box bounds)
{
    double across = greater(bounds.max.x - bounds.min.x, MIN_EXTENT);
    double along = greater(bounds.max.y - bounds.min.y, MIN_EXTENT);
    Vec3 centre = vec_mix(bounds.min, bounds.max, 0.5);
    View view = {.scale = lesser((LONG_SIDE - 2 * MARGIN) / across, (LONG_SIDE - HEADER - FOOTER) / along)};

    view.width = (int)greater(round(across * view.scale) + 2 * MARGIN, MIN_WIDTH);
    view.height = (int)greater(round(along * view.scale) + HEADER + FOOTER, MIN_HEIGHT);
    view.left = centre.x - view.width / 2.0 / view.scale;
    view.top = centre.y + (view.height + HEADER - FOOTER) / 2.0 / view.scale;
    return view;
}

/* Returns the scale bar's length in metres: the longest that fits and is 1, 2 or 5 times a power of ten. */
static double bar_length(const View *view)
{
    double most = LONGEST_BAR / view->scale, power = 0.1;

    while (power * 10 <= most)
        power *= 10;
    return power * (power * 5 <= most ? 5 : power * 2 <= most ? 2 : 1);
}

void legend_grid(Canvas *canvas, const View *view)
{
    double length = bar_length(view), spacing = length * view->scale;
    CanvasPoint first =
        view_to_canvas(view, (Vec3){ceil(view->left / length) * length, floor(view->top / length) * length, 0});

    for (int i = 0; first.x + i * spacing < canvas->width; i++)
        canvas_fill(canvas, (int)(first.x + i * spacing), 0, 1, canvas->height, COLOUR_GRID);
    for (int i = 0; first.y + i * spacing < canvas->height; i++)
        canvas_fill(canvas, 0, (int)(first.y + i * spacing), canvas->width, 1, COLOUR_GRID);
}

void legend_caption(Canvas *canvas, const char *title, const char *details)
{
    text_draw(canvas, (CanvasPoint){INSET, INSET + 2 * TEXT_HEIGHT - 4}, title, (Pen){.size = 2, .weight = 2});
    canvas_paint(canvas, COLOUR_TEXT, 1);
    text_draw(canvas, (CanvasPoint){INSET, INSET + 4 * TEXT_HEIGHT}, details, small_pen(ALIGN_LEFT));
    canvas_paint(canvas, COLOUR_QUIET_TEXT, 1);
}

void legend_scale_bar(Canvas *canvas, const View *view)
{
    double length = bar_length(view);
    int width = (int)round(length * view->scale), base = canvas->height - INSET;
    char label[32];

    canvas_fill(canvas, INSET, base - 1, width + 1, 1, COLOUR_TEXT);
    canvas_fill(canvas, INSET, base - KEY_HEIGHT, 1, KEY_HEIGHT, COLOUR_TEXT);
    canvas_fill(canvas, INSET + width / 2, base - KEY_HEIGHT / 2, 1, KEY_HEIGHT / 2, COLOUR_TEXT);
    canvas_fill(canvas, INSET + width, base - KEY_HEIGHT, 1, KEY_HEIGHT, COLOUR_TEXT);

    if (length >= 1000)
        snprintf(label, sizeof label, "%.0f km", length / 1000);
    else
        snprintf(label, sizeof label, length >= 1 ? "%.0f m" : "%.0f cm", length >= 1 ? length : length * 100);
    text_draw(canvas, (CanvasPoint){INSET + width / 2.0, base - KEY_HEIGHT - 8}, label, small_pen(ALIGN_CENTRE));
    canvas_paint(canvas, COLOUR_TEXT, 1);
}

static void label_height(Canvas *canvas, CanvasPoint anchor, double height, Alignment alignment)
{
    char label[32];

    snprintf(label, sizeof label, "%lld m", (long long)height);
    text_draw(canvas, anchor, label, small_pen(alignment));
}

void legend_heights(Canvas *canvas, Range heights, Colour (*ramp)(double share))
{
    int right = canvas->width - INSET, left = right - KEY_WIDTH, top = canvas->height - INSET - KEY_HEIGHT;

    for (int i = 0; i < KEY_WIDTH; i++)
        canvas_fill(canvas, left + i, top, 1, KEY_HEIGHT, ramp((i + 0.5) / KEY_WIDTH));
    label_height(canvas, (CanvasPoint){left, top - 8}, heights.min, ALIGN_LEFT);
    label_height(canvas, (CanvasPoint){right - 1, top - 8}, heights.max, ALIGN_RIGHT);
    canvas_paint(canvas, COLOUR_TEXT, 1);
    text_draw(canvas, (CanvasPoint){left - 10, top + KEY_HEIGHT - 1}, "height", small_pen(ALIGN_RIGHT));
    canvas_paint(canvas, COLOUR_QUIET_TEXT, 1);
}
