/* Draws text on a canvas in a small stroke font. The font has a to z, the digits, the signs . , - + : / % ( ) and a
 * raised dot, which is written |. Capitals are drawn in lower case, and any other character as a space. */
#ifndef ENGINE_EXPORT_PICTURES_TEXT_H
#define ENGINE_EXPORT_PICTURES_TEXT_H

#include "engine/export/pictures/canvas.h"

#define TEXT_HEIGHT 9.0 /* px from the baseline to the top of a digit, at size 1 */

typedef enum Alignment {
    ALIGN_LEFT,
    ALIGN_CENTRE,
    ALIGN_RIGHT,
} Alignment;

typedef struct Pen {
    double size;   /* a scale factor; whole numbers keep vertical and horizontal strokes sharp */
    double weight; /* px: the width of a stroke */
    Alignment alignment;
} Pen;

/* In pixels. */
double text_width(const char *text, Pen pen);

/* Adds the text to the canvas's mask, for canvas_paint to colour. `anchor` is on the baseline. */
void text_draw(Canvas *canvas, CanvasPoint anchor, const char *text, Pen pen);

#endif
