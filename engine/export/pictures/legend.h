/* What surrounds a plan: its frame, grid, caption, scale bar and key to the heights. */
#ifndef ENGINE_EXPORT_PICTURES_LEGEND_H
#define ENGINE_EXPORT_PICTURES_LEGEND_H

#include "engine/core/random.h"
#include "engine/export/pictures/view.h"

/* The view that shows all of a box as large as it can, and leaves room for the rest. */
View legend_fit_view(Box bounds);

/* Lines at round coordinates, one scale bar apart. */
void legend_grid(Canvas *canvas, const View *view);

void legend_caption(Canvas *canvas, const char *title, const char *details);
void legend_scale_bar(Canvas *canvas, const View *view);

/* `heights` are those at the two ends of the ramp. */
void legend_heights(Canvas *canvas, Range heights, Colour (*ramp)(double share));

#endif
