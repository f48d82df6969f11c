/* The layers of preview.png: a plan of the world from above, and the missions on top of it.
 *
 * The canvas must have the view's size. Where a function returns bool, false means that the run has failed. */
#ifndef ENGINE_EXPORT_PICTURES_LAYERS_H
#define ENGINE_EXPORT_PICTURES_LAYERS_H

#include "engine/core/random.h"
#include "engine/export/pictures/depth_buffer.h"
#include "engine/world/world.h"

/* The heights, in whole metres, at the two ends of the colours. */
Range passage_plan_heights(const DepthBuffer *depth);

/* The canvas must be of the view's size. */
void passage_plan_paint(const DepthBuffer *depth, const View *view, Canvas *canvas);

bool floor_plan_paint(const World *world, const View *view, Run *run, Canvas *canvas);

/* `heights` are those at the two ends of colour_of_ground. */
bool hillshade_paint(const Heightfield *field, Range heights, const View *view, Run *run, Canvas *canvas);

/* The route, faint where it passes under another surface, and the labelled start and goal. `relief` may be NULL. */
bool mission_draw(const Mission *mission, const DepthBuffer *depth, const View *view, Run *run, Canvas *canvas);

/* Thin and unlabelled, for showing many. A mission without a route is its straight line, in the colour of a goal. */
bool mission_sketch(const Mission *mission, const View *view, Run *run, Canvas *canvas);

#endif
