/* A world made ready for sensors and moving robots. scans.npz and the library's public calls share it. */
#ifndef ENGINE_SCENE_SCENE_H
#define ENGINE_SCENE_SCENE_H

#include "engine/scene/tracer.h"
#include "engine/world/world.h"

typedef struct WwScene {
    Heap heap;   /* of a scene from ww_scene_create; holds the scene itself */
    World world; /* a shallow copy, with a mesh and an index */
    Tracer tracer;
    uint8_t *objects; /* for each triangle, the label of the object that it belongs to, or 0; NULL if there are none */
} Scene;

/* The world must have its mesh, and the scene must not move afterwards. Call scene_end even if this fails, which means
 * that the run has failed. */
bool scene_begin(const World *world, Run *run, Scene *scene);
void scene_end(Scene *scene);

#endif
