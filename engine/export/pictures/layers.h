/* The layers of preview.png: a plan of the world from above, and the missions on top of it.
 *
 * The canvas must have the view's size. Where a function returns bool, false means that the run has failed. */
#ifndef ENGINE_EXPORT_PICTURES_LAYERS_H
#define ENGINE_EXPORT_PICTURES_LAYERS_H

#include "engine/core/random.h"
#include "engine/export/pictures/depth_buffer.h"
#include "engine/world/world.h"

/* Returns the heights, in whole metres, that get the first and the last colour of colour_of_height. */
Range passage_plan_heights(const DepthBuffer *depth);

/* Paints tunnels or caves from their depth buffer. They are coloured by height and lit, and are outlined where one
 * surface passes over another. */
void passage_plan_paint(const DepthBuffer *depth, const View *view, Canvas *canvas);

/* Paints the objects that are not overhead, and marks the artifacts. If `depth` is not NULL, it hides the objects that
 * have another passage above them. */
bool objects_paint(const World *world, const DepthBuffer *depth, const View *view, Run *run, Canvas *canvas);

/* Paints a building's floors, walls and furniture. */
bool floor_plan_paint(const World *world, const View *view, Run *run, Canvas *canvas);

/* Paints open ground. `heights` are the heights, in metres, that get the first and the last colour of
 * colour_of_ground. */
bool hillshade_paint(const Heightfield *field, Range heights, const View *view, Run *run, Canvas *canvas);

/* Draws the route, and the start and goal with their labels. The route is faint where `depth` has another surface above
 * it. `depth` may be NULL. */
bool mission_draw(const Mission *mission, const DepthBuffer *depth, const View *view, Run *run, Canvas *canvas);

/* Draws a mission with a thin line and no labels, so that many fit in one picture. A mission without a route is a
 * straight dashed line in the goal's colour. */
bool mission_sketch(const Mission *mission, const View *view, Run *run, Canvas *canvas);

#endif
