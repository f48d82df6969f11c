#include "engine/scene/scene.h"

#include "engine/scene/labels.h"
#include "engine/world/ground_mesh.h"

bool scene_begin(const World *world, Run *run, Scene *scene)
{
    const Mesh *mesh = &scene->world.mesh;

    *scene = (Scene){.world = *world};
    return mesh_index_build(mesh, run, &scene->world.index) && labels_mark_objects(&scene->world, run, &scene->objects)
        && tracer_begin(mesh, run, &scene->tracer);
}

void scene_end(Scene *scene)
{
    tracer_end(&scene->tracer);
}

WwScene *ww_scene_create(const WwWorld *world, const WwOptions *options, WwError **error)
{
    World meshed;
    Run run;

    run_begin(&run, options);
    Scene *scene = run_alloc(&run, 1, sizeof *scene);

    if (scene && world_mesh(world, &run, &meshed) && run_stage(&run, "indexing", 1)
        && !scene_begin(&meshed, &run, scene))
        scene_end(scene);
    return run_end(&run, scene ? &scene->heap : NULL, error) ? scene : NULL;
}

void ww_scene_free(WwScene *scene)
{
    if (!scene)
        return;
    scene_end(scene);
    heap_free(scene->heap);
}
