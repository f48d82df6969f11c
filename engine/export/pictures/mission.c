#include "engine/export/pictures/mission.h"

#include "engine/export/pictures/palette.h"
#include "engine/export/pictures/text.h"
#include "engine/export/progress.h"

/* In pixels. */
#define SHORTEST_SEGMENT 2.0
#define MARK_RADIUS 6.0
#define LABEL_GAP 10.0 /* from a mark's centre to the nearest ring of places for its label, and between rings */

#define LABEL_RINGS 4
#define COVER_HEIGHT 2.5 /* m: a surface this far above the route belongs to another passage */

static const Pen label_pen = {.size = 1, .weight = 1.25, .alignment = ALIGN_CENTRE};

typedef struct Scene {
    const Relief *relief;
    const View *view;
    Canvas *canvas;
} Scene;

static double height_seen(const Scene *scene, Spot spot)
{
    return scene->relief ? relief_height(scene->relief, spot) : -INFINITY;
}

/* Adds the parts of a route that are covered, or those that are not. */
static void trace(const Scene *scene, const Points *route, bool covered, double width, Run *run)
{
    double cover = COVER_HEIGHT + 1 / scene->view->scale; /* a coarse sample may lie on the passage's own wall */
    Spot last = view_spot(scene->view, route->items[0]);

    for (size_t i = 1; i < route->count && poll_cancel(run, i); i++) {
        Spot next = view_spot(scene->view, route->items[i]);

        if (spot_distance(last, next) < SHORTEST_SEGMENT && i + 1 < route->count)
            continue;
        if ((height_seen(scene, next) > route->items[i].z + cover) == covered)
            canvas_line(scene->canvas, last, next, width);
        last = next;
    }
}

static void draw_route(const Scene *scene, const Points *route, Run *run)
{
    double width = clamp(0.5 + 0.6 * scene->view->scale, 1.4, 2.6); /* it must not hide a narrow passage */

    trace(scene, route, true, width, run);
    canvas_paint(scene->canvas, COLOUR_ROUTE, 0.25);
    trace(scene, route, false, 1.8 * width, run);
    canvas_paint(scene->canvas, COLOUR_BACKGROUND, 0.45);
    trace(scene, route, false, width, run);
    canvas_paint(scene->canvas, COLOUR_ROUTE, 1);
}

/* How much a label of this size would hide there. It must keep off the canvas's sides and the `other` mark's label. */
static int clutter(const Scene *scene, Spot centre, Spot half, Spot other)
{
    int count = 0;

    for (int row = -2; row <= 2; row++)
        for (int column = -4; column <= 4; column++)
            count += isfinite(height_seen(scene, spot_shift(centre, column * half.x / 4, row * half.y / 2))) != 0;
    if (centre.x < half.x || centre.x + half.x > scene->canvas->width)
        count += 100;
    if (fabs(centre.x - other.x) < 2 * half.x && fabs(centre.y - other.y) < 2 * half.y)
        count += 100;
    return count;
}

/* Writes the label on the emptiest side of its mark, and returns its centre. */
static Spot draw_label(const Scene *scene, Spot mark, const char *label, Spot other)
{
    static const Spot sides[] = {{0, -1}, {0, 1}, {1, 0}, {-1, 0}, {0.8, -0.8}, {-0.8, -0.8}, {0.8, 0.8}, {-0.8, 0.8}};
    Spot half = {text_width(label, label_pen) / 2 + 6, TEXT_HEIGHT}, best = mark;
    int least = INT32_MAX;

    for (size_t i = 0; i < LABEL_RINGS * COUNT_OF(sides); i++) {
        size_t ring = i / COUNT_OF(sides);
        Spot side = sides[i % COUNT_OF(sides)];
        double gap = LABEL_GAP * (double)(ring + 1);
        Spot centre = spot_shift(mark, side.x * (gap + half.x), side.y * (gap + half.y));
        int count = clutter(scene, centre, half, other) + (int)ring;

        if (count < least) {
            least = count;
            best = (Spot){floor(centre.x), floor(centre.y)};
        }
    }
    canvas_line(scene->canvas, spot_shift(best, half.y - half.x, 0), spot_shift(best, half.x - half.y, 0), 2 * half.y);
    canvas_paint(scene->canvas, COLOUR_BACKGROUND, 0.8);
    text_draw(scene->canvas, spot_shift(best, 0, 3), label, label_pen);
    canvas_paint(scene->canvas, COLOUR_TEXT, 1);
    return best;
}

static void draw_disc(Canvas *canvas, Spot centre, double radius, Colour colour)
{
    canvas_disc(canvas, centre, radius);
    canvas_paint(canvas, colour, 1);
}

/* A dot for the start and a target for the goal, so that they differ by more than colour. */
static void draw_marks(Canvas *canvas, Spot start, Spot goal)
{
    draw_disc(canvas, start, MARK_RADIUS + 0.5, COLOUR_BACKGROUND);
    draw_disc(canvas, start, MARK_RADIUS - 1, COLOUR_START);
    draw_disc(canvas, goal, MARK_RADIUS + 2, COLOUR_BACKGROUND);
    draw_disc(canvas, goal, MARK_RADIUS + 0.5, COLOUR_GOAL);
    draw_disc(canvas, goal, MARK_RADIUS - 1.5, COLOUR_BACKGROUND);
    draw_disc(canvas, goal, MARK_RADIUS - 3.5, COLOUR_GOAL);
}

bool mission_draw(const Mission *mission, const Relief *relief, const View *view, Run *run, Canvas *canvas)
{
    Scene scene = {relief, view, canvas};
    Spot start = view_spot(view, mission->start), goal = view_spot(view, mission->goal);

    if (mission->route.count)
        draw_route(&scene, &mission->route, run);
    draw_label(&scene, goal, "goal", draw_label(&scene, start, "start", goal));
    draw_marks(canvas, start, goal);
    return !run->failed;
}

bool mission_sketch(const Mission *mission, const View *view, Run *run, Canvas *canvas)
{
    enum {
        DASHES = 40
    };
    Scene scene = {NULL, view, canvas};

    if (mission->route.count)
        trace(&scene, &mission->route, false, 1.2, run);
    for (int i = 0; !mission->route.count && i < DASHES; i++)
        canvas_line(canvas, view_spot(view, vec_mix(mission->start, mission->goal, (double)i / DASHES)),
                    view_spot(view, vec_mix(mission->start, mission->goal, (i + 0.5) / DASHES)), 1.2);
    canvas_paint(canvas, mission->route.count ? COLOUR_ROUTE : COLOUR_GOAL, 0.6);
    draw_disc(canvas, view_spot(view, mission->start), MARK_RADIUS / 2, COLOUR_START);
    draw_disc(canvas, view_spot(view, mission->goal), MARK_RADIUS / 2, COLOUR_GOAL);
    return !run->failed;
}
