/* From a WwSpec to a checked world. */
#include <string.h>

#include "engine/calibrate.h"
#include "engine/difficulty/score.h"
#include "engine/fitting.h"
#include "engine/world/check.h"

#define NOTABLE_MISS 2.0 /* points between the measured difficulty and the requested one */

static bool identify(World *world, const WwSpec *spec, Run *run)
{
    world->id = run_copy(run, spec->id, sizeof spec->id, 1);
    world->kind = spec->kind->public.name;
    world->spec = run_copy(run, spec->json, strlen(spec->json) + 1, 1);
    world->revision = spec->kind->public.revision;
    return !run->failed;
}

static bool build_once(const WwSpec *spec, Run *run, World *world)
{
    return spec->values->calibrate ? calibration_generate(spec, run, world)
                                   : fitting_generate(spec, spec->values, run, world);
}

/* Builds the world with the kind's plain choices, or else with fitted ones (see fitting.c). */
static bool build(const WwSpec *parsed, Run *run, World *world)
{
    const World initial = *world;
    WwSpec spec = *parsed;

    spec.values = run_copy(run, parsed->values, 1, parsed->kind->spec_size);
    if (!spec.values)
        return false;

    Mark mark = run_mark(run);
    Scope whole = run->scope;
    if (build_once(&spec, run, world))
        return true;
    if (!spec.values->fitted && run_clear_spec_error(run) && run_rewind(run, mark)) {
        *world = initial;
        run->scope = whole;
        spec.values->fitted = true;
        if (fitting_validate(&spec, run) && run_rewind(run, mark) && build_once(&spec, run, world))
            return true;
    }
    return fitting_blame(&spec, run);
}

/* The default difficulty may not have been asked for at all, so it gets no warning. */
static bool warn_of_difficulty(const WwSpec *spec, Run *run, World *world)
{
    double asked = spec->given->difficulty, measured = score_difficulty(world);

    return !(fabs(measured - asked) > NOTABLE_MISS) || spec->values->calibrate
        || world_warn(world, run,
                      "The world measures %.1f, though the difficulty asked for is %g. Set calibrate to search for one "
                      "that matches, and leave its size and shape open.",
                      measured, asked);
}

static bool summarise(World *world, Run *run)
{
    Output text = output_to_memory(run);
    Emitter json = {.output = &text};

    emit_object(&json, NULL);
    emit_object(&json, "bounds");
    emit_point(&json, "min", world->bounds.min);
    emit_point(&json, "max", world->bounds.max);
    emit_object_end(&json);
    emit_object(&json, "metrics");
    emit_members(&json, world->metrics);
    emit_object_end(&json);
    emit_array(&json, "warnings");
    emit_members(&json, world->warnings);
    emit_array_end(&json);
    emit_object_end(&json);
    return output_keep(&text, &world->summary);
}

WwWorld *ww_generate(const WwSpec *spec, const WwOptions *options, WwError **error)
{
    Run run;

    run_begin(&run, options);
    World *world = run_alloc(&run, 1, sizeof *world);

    if (world && identify(world, spec, &run) && build(spec, &run, world) && warn_of_difficulty(spec, &run, world)
        && run_stage(&run, "checking", 1) && world_check(world, &run) && summarise(world, &run))
        run_poll(&run, 1);
    return run_end(&run, world ? &world->heap : NULL, error) ? world : NULL;
}

void ww_world_free(WwWorld *world)
{
    if (world)
        heap_free(world->heap);
}

uint32_t ww_world_traits(const WwWorld *world)
{
    return world->traits;
}

const char *ww_world_summary(const WwWorld *world)
{
    return world->summary;
}

WwArrays ww_world_arrays(const WwWorld *world)
{
    const Mesh *mesh = &world->mesh;
    const Heightfield *field = &world->ground.field;

    return (WwArrays){(const float *)mesh->positions,
                      (const float *)mesh->normals,
                      (const uint32_t *)mesh->triangles,
                      mesh->vertex_count,
                      mesh->triangle_count,
                      field->heights,
                      field->samples,
                      field->spacing};
}
