/* Colours a relief: tinted by height, lit, and outlined where one surface passes over another. */
#ifndef ENGINE_EXPORT_PICTURES_PASSAGE_PLAN_H
#define ENGINE_EXPORT_PICTURES_PASSAGE_PLAN_H

#include "engine/core/random.h"
#include "engine/export/pictures/depth_buffer.h"

/* The heights, in whole metres, at the two ends of the colours. */
Range passage_plan_heights(const DepthBuffer *depth);

/* The canvas must be of the view's size. */
void passage_plan_paint(const DepthBuffer *depth, const View *view, Canvas *canvas);

#endif
