/* The layout of a preview, and all that surrounds its plan: the grid, caption, scale bar and colour key. */
#ifndef ENGINE_EXPORT_PICTURES_LEGEND_H
#define ENGINE_EXPORT_PICTURES_LEGEND_H

#include "engine/core/random.h"
#include "engine/export/pictures/view.h"

/* Returns the view that shows the whole box as large as possible, with margins for the caption and the legend. */
View legend_fit_view(Box bounds);

/* Draws grid lines at round coordinates, one scale bar apart. */
void legend_grid(Canvas *canvas, const View *view);

void legend_caption(Canvas *canvas, const char *title, const char *details);
void legend_scale_bar(Canvas *canvas, const View *view);

/* Draws the colour key. `heights` are the heights, in metres, that get the first and the last colour of `ramp`. */
void legend_heights(Canvas *canvas, Range heights, Colour (*ramp)(double share));

#endif
