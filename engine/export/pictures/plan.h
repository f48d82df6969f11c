/* Colours a relief: tinted by height, lit, and outlined where one surface passes over another. */
#ifndef ENGINE_EXPORT_PICTURES_PLAN_H
#define ENGINE_EXPORT_PICTURES_PLAN_H

#include "engine/core/random.h"
#include "engine/export/pictures/relief.h"

/* The heights, in whole metres, at the two ends of the colours. */
Range plan_heights(const Relief *relief);

/* The canvas must be of the view's size. */
void plan_paint(const Relief *relief, const View *view, Canvas *canvas);

#endif
