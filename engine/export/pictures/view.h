/* Where the world lies on a canvas, seen from above with +X to the right and +Y up. */
#ifndef ENGINE_EXPORT_PICTURES_VIEW_H
#define ENGINE_EXPORT_PICTURES_VIEW_H

#include "engine/export/pictures/canvas.h"

typedef struct View {
    int width, height; /* px */
    double left, top;  /* m: the x and y of the canvas's top left corner */
    double scale;      /* px per metre */
} View;

static inline CanvasPoint view_to_canvas(const View *view, Vec3 point)
{
    return (CanvasPoint){(point.x - view->left) * view->scale, (view->top - point.y) * view->scale};
}

static inline Vec3 view_to_world(const View *view, CanvasPoint position)
{
    return (Vec3){view->left + position.x / view->scale, view->top - position.y / view->scale, 0};
}

typedef struct PixelRect {
    PixelSpan columns, rows;
} PixelRect;

/* Returns the pixels whose centres lie in a box of the world, as seen from above. */
static inline PixelRect view_pixels_in(const View *view, Box box)
{
    CanvasPoint low = view_to_canvas(view, box.min), high = view_to_canvas(view, box.max);

    return (PixelRect){pixels_between(low.x, high.x, view->width), pixels_between(high.y, low.y, view->height)};
}

#endif
