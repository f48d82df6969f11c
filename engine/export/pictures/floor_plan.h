/* A building from above, without its ceiling and lintels. */
#ifndef ENGINE_EXPORT_PICTURES_FLOOR_PLAN_H
#define ENGINE_EXPORT_PICTURES_FLOOR_PLAN_H

#include "engine/export/pictures/view.h"
#include "engine/world/world.h"

bool floor_plan_paint(const World *world, const View *view, Run *run, Canvas *canvas);

#endif
