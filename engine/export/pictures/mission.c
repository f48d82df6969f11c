/* Draws a mission on a plan: its route, start and goal. */
#include <assert.h>

#include "engine/export/pictures/layers.h"

#include "engine/export/pictures/palette.h"
#include "engine/export/pictures/text.h"
#include "engine/export/progress.h"

/* In pixels. */
#define SHORTEST_SEGMENT 2.0
#define MARK_RADIUS 6.0
#define LABEL_GAP 10.0 /* a label is tried on rings round its mark, which are this far apart */

#define LABEL_RINGS 4
#define COVER_HEIGHT 2.5 /* m: a surface this far above the route belongs to another passage */

static const Pen label_pen = {.size = 1, .weight = 1.25, .alignment = ALIGN_CENTRE};

typedef struct Overlay {
    const DepthBuffer *depth;
    const View *view;
    Canvas *canvas;
} Overlay;

static double height_seen(const Overlay *overlay, CanvasPoint position)
{
    return overlay->depth ? depth_buffer_height(overlay->depth, position) : -INFINITY;
}

/* Adds to the canvas's mask the segments of a route that lie under another surface if `covered`, and otherwise the
 * rest. The route must not be empty. */
static void add_route_lines(const Overlay *overlay, const Points *route, bool covered, double width, Run *run)
{
    assert(route->count > 0);

    double cover = COVER_HEIGHT + 1 / overlay->view->scale; /* a coarse sample may hit this passage's wall */
    CanvasPoint last = view_to_canvas(overlay->view, route->items[0]);

    for (size_t i = 1; i < route->count && poll_cancel(run, i); i++) {
        CanvasPoint next = view_to_canvas(overlay->view, route->items[i]);

        if (canvas_distance(last, next) < SHORTEST_SEGMENT && i + 1 < route->count)
            continue;
        if ((height_seen(overlay, next) > route->items[i].z + cover) == covered)
            canvas_line(overlay->canvas, last, next, width);
        last = next;
    }
}

static void draw_route(const Overlay *overlay, const Points *route, Run *run)
{
    double width = clamp(0.5 + 0.6 * overlay->view->scale, 1.4, 2.6); /* px; must not hide a narrow passage */

    add_route_lines(overlay, route, true, width, run);
    canvas_paint(overlay->canvas, COLOUR_ROUTE, 0.25);
    add_route_lines(overlay, route, false, 1.8 * width, run);
    canvas_paint(overlay->canvas, COLOUR_BACKGROUND, 0.45);
    add_route_lines(overlay, route, false, width, run);
    canvas_paint(overlay->canvas, COLOUR_ROUTE, 1);
}

/* Scores a label's position by how much of the plan the label would hide; lower is better. `half` is half the label's
 * size. Crossing the canvas's left or right edge, or coming near the point `other`, costs much more. */
static int label_cost(const Overlay *overlay, CanvasPoint centre, CanvasPoint half, CanvasPoint other)
{
    int count = 0;

    for (int row = -2; row <= 2; row++)
        for (int column = -4; column <= 4; column++)
            count += isfinite(height_seen(overlay, canvas_offset(centre, column * half.x / 4, row * half.y / 2))) != 0;
    if (centre.x < half.x || centre.x + half.x > overlay->canvas->width)
        count += 100;
    if (fabs(centre.x - other.x) < 2 * half.x && fabs(centre.y - other.y) < 2 * half.y)
        count += 100;
    return count;
}

/* Writes the label on the emptiest side of its mark, and returns its centre. */
static CanvasPoint draw_label(const Overlay *overlay, CanvasPoint mark, const char *label, CanvasPoint other)
{
    static const CanvasPoint sides[] = {{0, -1},     {0, 1},       {1, 0},     {-1, 0},
                                        {0.8, -0.8}, {-0.8, -0.8}, {0.8, 0.8}, {-0.8, 0.8}};
    CanvasPoint half = {text_width(label, label_pen) / 2 + 6, TEXT_HEIGHT}, best = mark;
    int least = INT32_MAX;

    for (size_t i = 0; i < LABEL_RINGS * COUNT_OF(sides); i++) {
        size_t ring = i / COUNT_OF(sides);
        CanvasPoint side = sides[i % COUNT_OF(sides)];
        double gap = LABEL_GAP * (double)(ring + 1);
        CanvasPoint centre = canvas_offset(mark, side.x * (gap + half.x), side.y * (gap + half.y));
        int count = label_cost(overlay, centre, half, other) + (int)ring;

        if (count < least) {
            least = count;
            best = (CanvasPoint){floor(centre.x), floor(centre.y)};
        }
    }
    canvas_line(overlay->canvas, canvas_offset(best, half.y - half.x, 0), canvas_offset(best, half.x - half.y, 0),
                2 * half.y);
    canvas_paint(overlay->canvas, COLOUR_BACKGROUND, 0.8);
    text_draw(overlay->canvas, canvas_offset(best, 0, 3), label, label_pen);
    canvas_paint(overlay->canvas, COLOUR_TEXT, 1);
    return best;
}

static void draw_disc(Canvas *canvas, CanvasPoint centre, double radius, Colour colour)
{
    canvas_disc(canvas, centre, radius);
    canvas_paint(canvas, colour, 1);
}

/* Draws a dot for the start and a target for the goal, so that they differ in shape as well as in colour. */
static void draw_marks(Canvas *canvas, CanvasPoint start, CanvasPoint goal)
{
    draw_disc(canvas, start, MARK_RADIUS + 0.5, COLOUR_BACKGROUND);
    draw_disc(canvas, start, MARK_RADIUS - 1, COLOUR_START);
    draw_disc(canvas, goal, MARK_RADIUS + 2, COLOUR_BACKGROUND);
    draw_disc(canvas, goal, MARK_RADIUS + 0.5, COLOUR_GOAL);
    draw_disc(canvas, goal, MARK_RADIUS - 1.5, COLOUR_BACKGROUND);
    draw_disc(canvas, goal, MARK_RADIUS - 3.5, COLOUR_GOAL);
}

bool mission_draw(const Mission *mission, const DepthBuffer *depth, const View *view, Run *run, Canvas *canvas)
{
    Overlay overlay = {depth, view, canvas};
    CanvasPoint start = view_to_canvas(view, mission->start), goal = view_to_canvas(view, mission->goal);

    if (mission->route.count)
        draw_route(&overlay, &mission->route, run);
    draw_label(&overlay, goal, "goal", draw_label(&overlay, start, "start", goal));
    draw_marks(canvas, start, goal);
    return !run->failed;
}

bool mission_sketch(const Mission *mission, const View *view, Run *run, Canvas *canvas)
{
    enum {
        DASHES = 40
    };
    Overlay overlay = {NULL, view, canvas};

    if (mission->route.count)
        add_route_lines(&overlay, &mission->route, false, 1.2, run);
    for (int i = 0; !mission->route.count && i < DASHES; i++)
        canvas_line(canvas, view_to_canvas(view, vec_mix(mission->start, mission->goal, (double)i / DASHES)),
                    view_to_canvas(view, vec_mix(mission->start, mission->goal, (i + 0.5) / DASHES)), 1.2);
    canvas_paint(canvas, mission->route.count ? COLOUR_ROUTE : COLOUR_GOAL, 0.6);
    draw_disc(canvas, view_to_canvas(view, mission->start), MARK_RADIUS / 2, COLOUR_START);
    draw_disc(canvas, view_to_canvas(view, mission->goal), MARK_RADIUS / 2, COLOUR_GOAL);
    return !run->failed;
}
