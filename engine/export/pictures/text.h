/* Lettering for a canvas, in a small stroke font: a to z, digits, the signs . , - + : / % ( ) and | for a raised dot.
 * Capitals are drawn in lower case, and anything else as a space. */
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
    double size;   /* whole numbers keep upright and level strokes crisp */
    double weight; /* px: the width of a stroke */
    Alignment alignment;
} Pen;

/* In pixels. */
double text_width(const char *text, Pen pen);

/* Adds the letters to the canvas's shapes. `anchor` is on the baseline. */
void text_draw(Canvas *canvas, CanvasPoint anchor, const char *text, Pen pen);

#endif
