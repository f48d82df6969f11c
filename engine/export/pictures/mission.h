/* Draws a mission on a plan. */
#ifndef ENGINE_EXPORT_PICTURES_MISSION_H
#define ENGINE_EXPORT_PICTURES_MISSION_H

#include "engine/export/pictures/depth_buffer.h"
#include "engine/world/world.h"

/* The route, faint where it passes under another surface, and the labelled start and goal. `relief` may be NULL. */
bool mission_draw(const Mission *mission, const DepthBuffer *depth, const View *view, Run *run, Canvas *canvas);

/* Thin and unlabelled, for showing many. A mission without a route is its straight line, in the colour of a goal. */
bool mission_sketch(const Mission *mission, const View *view, Run *run, Canvas *canvas);

#endif
