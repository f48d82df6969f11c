/* Open ground from above: tinted by height, and lit from the north-west. */
#ifndef ENGINE_EXPORT_PICTURES_HILLSHADE_H
#define ENGINE_EXPORT_PICTURES_HILLSHADE_H

#include "engine/core/random.h"
#include "engine/export/pictures/view.h"
#include "engine/geometry/heightfield/heightfield.h"

/* `heights` are those at the two ends of colour_of_ground. */
bool hillshade_paint(const Heightfield *field, Range heights, const View *view, Run *run, Canvas *canvas);

#endif
