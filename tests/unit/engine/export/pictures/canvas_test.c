#include "engine/export/pictures/canvas.h"
#include "engine/export/pictures/text.h"
#include "tests/unit/unit.h"

static const Colour black = {0, 0, 0}, white = {255, 255, 255};

static Canvas begin(Run *run)
{
    Canvas canvas;

    run_begin(run, NULL);
    ck_assert(canvas_create(64, 40, black, run, &canvas));
    return canvas;
}

static int red_at(const Canvas *canvas, int x, int y)
{
    return canvas->pixels[y * canvas->width + x].red;
}

/* The area, in pixels, that is painted white between two columns. */
static double ink(const Canvas *canvas, int left, int right)
{
    double sum = 0;

    for (int y = 0; y < canvas->height; y++)
        for (int x = left; x < right; x++)
            sum += red_at(canvas, x, y) / 255.0;
    return sum;
}

TEST(a_disc_covers_its_area)
{
    Run run;
    Canvas canvas = begin(&run);

    canvas_disc(&canvas, (CanvasPoint){30.3, 20.6}, 10);
    canvas_paint(&canvas, white, 1);
    ck_assert_double_eq_tol(ink(&canvas, 0, canvas.width), PI * 100, 1);
    ck_assert_int_eq(red_at(&canvas, 30, 20), 255);
    ck_assert(run_end(&run, NULL, NULL));
}

TEST(a_line_between_two_rows_is_shared_by_them)
{
    Run run;
    Canvas canvas = begin(&run);

    canvas_line(&canvas, (CanvasPoint){5, 10}, (CanvasPoint){50, 10}, 1);
    canvas_paint(&canvas, white, 1);
    ck_assert(red_at(&canvas, 20, 8) == 0 && red_at(&canvas, 20, 11) == 0);
    ck_assert(red_at(&canvas, 20, 9) == 127 && red_at(&canvas, 20, 10) == 127);
    ck_assert(run_end(&run, NULL, NULL));
}

TEST(shapes_that_overlap_are_painted_once)
{
    Run run;
    Canvas canvas = begin(&run);

    canvas_line(&canvas, (CanvasPoint){5, 20}, (CanvasPoint){50, 20}, 4);
    canvas_line(&canvas, (CanvasPoint){30, 5}, (CanvasPoint){30, 35}, 4);
    canvas_paint(&canvas, white, 0.5);
    canvas_paint(&canvas, black, 1);
    ck_assert(red_at(&canvas, 30, 20) == 128 && red_at(&canvas, 10, 20) == 128);
    ck_assert(run_end(&run, NULL, NULL));
}

TEST(shapes_are_cut_at_the_edge_of_the_canvas)
{
    Run run;
    Canvas canvas = begin(&run);

    canvas_disc(&canvas, (CanvasPoint){1e30, -1e30}, 5);
    canvas_line(&canvas, (CanvasPoint){-1e6, 20}, (CanvasPoint){1e6, 20}, 2);
    canvas_paint(&canvas, white, 1);
    canvas_fill(&canvas, -3, -3, 5, 5, white);
    canvas_fill(&canvas, 63, 39, 100, 100, white);
    ck_assert_double_eq_tol(ink(&canvas, 0, canvas.width), 2 * 64 + 4 + 1, 0.6);
    ck_assert(run_end(&run, NULL, NULL));
}

TEST(every_glyph_has_ink_and_stays_within_its_width)
{
    const Pen pen = {.size = 2, .weight = 2, .alignment = ALIGN_RIGHT};

    for (const char *glyph = "abcdefghijklmnopqrstuvwxyzA0123456789.,-+:/%()|"; *glyph; glyph++) {
        const char text[] = {*glyph, '\0'};
        Run run;
        Canvas canvas = begin(&run);

        text_draw(&canvas, (CanvasPoint){40, 28}, text, pen);
        canvas_paint(&canvas, white, 1);

        double all = ink(&canvas, 0, canvas.width), within = ink(&canvas, 38 - (int)text_width(text, pen), 42);
        ck_assert_msg(all > 4 && within == all, "%s has %g of ink, %g within", text, all, within);
        ck_assert(run_end(&run, NULL, NULL));
    }
}

TEST(an_unknown_character_is_a_space)
{
    const Pen pen = {.size = 1, .weight = 1};
    Run run;
    Canvas canvas = begin(&run);

    text_draw(&canvas, (CanvasPoint){10, 20}, "\xff{\n", pen);
    canvas_paint(&canvas, white, 1);
    ck_assert_double_eq(ink(&canvas, 0, canvas.width), 0);
    ck_assert_double_eq(text_width("\xff{\n", pen), text_width("   ", pen));
    ck_assert(run_end(&run, NULL, NULL));
}
