/* Where the world lies on a canvas, seen from above with +X to the right and +Y up. */
#ifndef ENGINE_EXPORT_PICTURES_VIEW_H
#define ENGINE_EXPORT_PICTURES_VIEW_H

#include "engine/export/pictures/canvas.h"

typedef struct View {
    int width, height; /* px */
    double left, top;  /* m: the x and y of the canvas's top left corner */
    double scale;      /* px a metre */
} View;

static inline Spot view_spot(const View *view, Vec3 point)
{
    return (Spot){(point.x - view->left) * view->scale, (view->top - point.y) * view->scale};
}

static inline Vec3 view_point(const View *view, Spot spot)
{
    return (Vec3){view->left + spot.x / view->scale, view->top - spot.y / view->scale, 0};
}

typedef struct Patch {
    Stretch columns, rows;
} Patch;

/* The pixels whose centres lie in a box. */
static inline Patch view_patch(const View *view, Box box)
{
    Spot low = view_spot(view, box.min), high = view_spot(view, box.max);

    return (Patch){stretch_between(low.x, high.x, view->width), stretch_between(high.y, low.y, view->height)};
}

#endif
