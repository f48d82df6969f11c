/* A glyph is a list of strokes, separated by spaces. A stroke is a list of points. A point is two hexadecimal digits:
 * x, then y, which points up. Descenders reach down to 0, the baseline is at 3, small letters rise to 9, and tall
 * letters and digits rise to c.
 *
 * A point after ~ is a corner that the stroke rounds off with a quarter ellipse. Between two such corners, the stroke
 * passes through their midpoint. */
#include "engine/export/pictures/text.h"

enum {
    BASELINE = 3,
    LETTER_GAP = 3, /* between the strokes' centres */
    SPACE_WIDTH = 2,
    ARC_STEPS = 4,
    GLYPH_COUNT = 128,
};

static const char *const glyphs[GLYPH_COUNT] = {
    ['a'] = "1929~595753 5626~06~0323~4355",
    ['b'] = "0c03 06~09~5956~53~0306",
    ['c'] = "4939~0906~033343",
    ['d'] = "5c53 06~09~5956~53~0306",
    ['e'] = "0656~59~0906~033343",
    ['f'] = "4c3c~1c1a13 0939",
    ['g'] = "5953~502010 06~09~5956~53~0306",
    ['h'] = "0c03 06~0939~595753",
    ['i'] = "0903 0c0c",
    ['j'] = "2922~2000 2c2c",
    ['k'] = "0c03 4905 1643",
    ['l'] = "0c05~0323",
    ['m'] = "0903 07~09~494743 47~49~898783",
    ['n'] = "0903 06~0939~595753",
    ['o'] = "06~09~5956~53~0306",
    ['p'] = "0900 06~09~5956~53~0306",
    ['q'] = "5950 06~09~5956~53~0306",
    ['r'] = "0903 06~0939",
    ['s'] = "4929~09~0626~46~432303",
    ['t'] = "1b15~133343 0949",
    ['u'] = "0905~0323~5356 5953",
    ['v'] = "093369",
    ['w'] = "0923496389",
    ['x'] = "0953 0359",
    ['y'] = "0933 6933~2000",
    ['z'] = "09590353",
    ['0'] = "0609~0c~5c5956~53~0306",
    ['1'] = "0a3c33",
    ['2'] = "0a~0c~5c5a~58470353",
    ['3'] = "0a~0c~5c5a~5828~58~53~0305",
    ['4'] = "434c0565",
    ['5'] = "5c1c0828~58~53~0305",
    ['6'] = "4c~0c0705~03~53~58~0805",
    ['7'] = "0c5c23",
    ['8'] = "0a~0c~5c5a~58~080a 05~08~58~53~0305",
    ['9'] = "13~53585a~5c~0c~07~575a",
    ['.'] = "0303",
    [','] = "1301",
    ['-'] = "0747",
    ['+'] = "0767 343a",
    [':'] = "0303 0808",
    ['/'] = "024c",
    ['%'] = "137c 0a~0c~3c~38~080a 55~57~87~83~5355",
    ['('] = "2d~0b07~0321",
    [')'] = "0d~2b27~2301",
    ['|'] = "0707",
};

static const char *glyph_of(char character)
{
    unsigned code = (unsigned char)character;

    if (code >= 'A' && code <= 'Z')
        code += 'a' - 'A';
    return code < GLYPH_COUNT && glyphs[code] ? glyphs[code] : "";
}

static int digit_value(char digit)
{
    return digit <= '9' ? digit - '0' : digit - 'a' + 10;
}

static int glyph_width(const char *glyph)
{
    int width = *glyph ? 0 : SPACE_WIDTH;

    for (; *glyph; glyph++) {
        if (*glyph == ' ' || *glyph == '~')
            continue;
        width = digit_value(*glyph) > width ? digit_value(*glyph) : width;
        glyph++; /* past the point's y */
    }
    return width;
}

static CanvasPoint place(const char *point, CanvasPoint origin, Pen pen)
{
    return canvas_offset(origin, digit_value(point[0]) * pen.size, (BASELINE - digit_value(point[1])) * pen.size);
}

/* Draws a quarter ellipse, as a rational quadratic Bezier curve with `corner` as its control point. */
static void draw_arc(Canvas *canvas, CanvasPoint from, CanvasPoint corner, CanvasPoint to, double weight)
{
    CanvasPoint last = from;

    for (int step = 1; step <= ARC_STEPS; step++) {
        double t = (double)step / ARC_STEPS;
        double a = square(1 - t), b = sqrt(2) * t * (1 - t), c = square(t), sum = a + b + c;
        CanvasPoint next = {(a * from.x + b * corner.x + c * to.x) / sum, (a * from.y + b * corner.y + c * to.y) / sum};

        canvas_line(canvas, last, next, weight);
        last = next;
    }
}

/* Draws one stroke, and returns the rest of the glyph's text. */
static const char *draw_stroke(Canvas *canvas, const char *stroke, CanvasPoint origin, Pen pen)
{
    CanvasPoint at = place(stroke, origin, pen);

    for (stroke += 2; *stroke && *stroke != ' ';) {
        if (*stroke != '~') {
            CanvasPoint next = place(stroke, origin, pen);
            bool dot = canvas_distance(at, next) == 0; /* a dot is drawn thicker, or it would look faint */

            canvas_line(canvas, at, next, dot ? 1.6 * pen.weight : pen.weight);
            at = next;
            stroke += 2;
            continue;
        }
        CanvasPoint corner = place(stroke + 1, origin, pen);
        bool chained = stroke[3] == '~';
        CanvasPoint next = place(stroke + 3 + chained, origin, pen);

        if (chained)
            next = (CanvasPoint){mix(corner.x, next.x, 0.5), mix(corner.y, next.y, 0.5)};
        draw_arc(canvas, at, corner, next, pen.weight);
        at = next;
        stroke += chained ? 3 : 5;
    }
    return *stroke ? stroke + 1 : stroke;
}

double text_width(const char *text, Pen pen)
{
    double width = *text ? -LETTER_GAP : 0;

    for (; *text; text++)
        width += glyph_width(glyph_of(*text)) + LETTER_GAP;
    return width * pen.size;
}

void text_draw(Canvas *canvas, CanvasPoint anchor, const char *text, Pen pen)
{
    static const double lead[] = {[ALIGN_LEFT] = 0, [ALIGN_CENTRE] = 0.5, [ALIGN_RIGHT] = 1};
    double centring = pen.weight < 1.5 ? 0.5 : 0; /* centres a thin stroke on one pixel, a thick one on two */
    CanvasPoint origin = {floor(anchor.x - lead[pen.alignment] * text_width(text, pen)) + centring,
                          floor(anchor.y) + centring};

    for (; *text; text++) {
        const char *glyph = glyph_of(*text);

        for (const char *stroke = glyph; *stroke;)
            stroke = draw_stroke(canvas, stroke, origin, pen);
        origin.x += (glyph_width(glyph) + LETTER_GAP) * pen.size;
    }
}
