/* What each face of a world is: a floor, a wall, a ceiling, open ground, or an object of some class. */
#ifndef ENGINE_SCENE_LABELS_H
#define ENGINE_SCENE_LABELS_H

#include "engine/world/world.h"

/* Sets `objects` to an array in the run's memory that has, for each triangle, the label of its object or 0. It is NULL
 * if the world has no objects. The world must have its index. False means that the run has failed. */
bool labels_mark_objects(const World *world, Run *run, uint8_t **objects);

/* Returns the label of a triangle that belongs to no object. */
uint8_t label_of_shell(const World *world, size_t triangle);

#endif
