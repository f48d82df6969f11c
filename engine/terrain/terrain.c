/* Off-road terrain, after Majhor and Bos, "Multifractal terrain generation for evaluating autonomous off-road ground
 * vehicles". */
#include "engine/difficulty/measure.h"
#include "engine/dressing/site.h"
#include "engine/spec/kind.h"
#include "engine/terrain/band.h"
#include "engine/terrain/planner.h"
#include "engine/terrain/resolve.h"
#include "engine/terrain/steps.h"

#define MAX_PRODUCTS 5e11 /* multiplications in the synthesis: about a minute on one core */

static bool validate(const void *given, Run *run, size_t *memory)
{
    Band bands[MAX_BANDS];
    TerrainSpec spec = terrain_resolve(given, bands);
    double samples = (double)spec.samples, waves = 0;

    if (!terrain_check_fields(given, &spec, run))
        return false;
    for (size_t i = 0; i < spec.bands.count; i++)
        waves += (double)(band_octaves(&spec, i) * (size_t)(bands[i].ridges + 2));
    if (waves / 2 * square(samples) > MAX_PRODUCTS)
        return run_fail(run, WW_BAD_SPEC, "/bands",
                        "%.0f waves on this many samples is %.1f times the limit; use fewer ridges or samples, or "
                        "raise frequency_ratio",
                        waves, waves / 2 * square(samples) / MAX_PRODUCTS);
    *memory = (size_t)(16e6 + 9 * square(samples)
                       + planner_memory(samples, spec.spacing, &spec.robot, (double)spec.missions.count)
                       + 2 * waves * (samples + 200) + 200 * spec.missions.length * (double)spec.missions.count);
    return true;
}

static void emit_bands(Emitter *json, const TerrainSpec *spec)
{
    emit_array(json, "bands");
    for (const Band *band = spec->bands.items; band < spec->bands.items + spec->bands.count; band++) {
        emit_object(json, NULL);
        spec_emit_resolved(json, terrain_band_fields, band);
        emit_object_end(json);
    }
    emit_array_end(json);
}

static void emit_metrics(Emitter *json, const World *world, const double shares[ROUGHNESS_CLASSES])
{
    Box box = ground_bounds(world);
    int64_t routed = 0;

    for (size_t i = 0; i < world->missions.count; i++)
        routed += world->missions.items[i].route.count > 0;
    emit_object(json, "area_shares");
    emit_decimal(json, "low", shares[ROUGHNESS_LOW], 5);
    emit_decimal(json, "semi", shares[ROUGHNESS_SEMI], 5);
    emit_decimal(json, "high", shares[ROUGHNESS_HIGH], 5);
    emit_object_end(json);
    emit_decimal(json, "relief", box.max.z - box.min.z, 3);
    emit_integer(json, "missions_with_route", routed);
}

/* Writes what a reader of heightmap.png needs to convert its values to metres. */
static void emit_heightmap(Emitter *json, const World *world)
{
    Box box = ground_bounds(world);

    emit_object(json, "heightmap");
    emit_integer(json, "samples", world->ground.field.samples);
    emit_exact(json, "spacing", world->ground.field.spacing);
    emit_decimal(json, "min", box.min.z, 7);
    emit_decimal(json, "max", box.max.z, 7);
    emit_object_end(json);
}

static bool describe(const TerrainSpec *spec, const double shares[ROUGHNESS_CLASSES], Run *run, World *world)
{
    Output resolved = output_to_memory(run), metrics = output_to_memory(run), truth = output_to_memory(run);
    Emitter json = {.output = &resolved}, members = {.output = &truth};

    spec_emit_resolved(&json, terrain_fields, spec);
    emit_bands(&json, spec);
    emit_metrics(&(Emitter){.output = &metrics}, world, shares);
    emit_heightmap(&members, world);
    emit_members(&members, world->ground_truth);
    return output_keep(&resolved, &world->resolved) && output_keep(&metrics, &world->metrics)
        && output_keep(&truth, &world->ground_truth);
}

static bool dress(const TerrainSpec *spec, Run *run, World *world)
{
    if (spec->common.artifacts <= 0)
        return true;

    Site site = site_begin(world, spec->common.seed, run);
    return site_finish(&site, spec->common.artifacts);
}

/* Builds the heights, classifies their roughness, then adds missions. Meshes are made later, when a file needs one. */
static bool generate(const void *given, Run *run, World *world)
{
    Band bands[MAX_BANDS];
    TerrainSpec spec = terrain_resolve(given, bands);
    double shares[ROUGHNESS_CLASSES];

    world->traits = terrain_kind.public.traits;
    world->robot = spec.robot;
    world->ground = (Ground){.border = spec.border, .mesh_error = spec.mesh_error, .fitted = spec.common.fitted};
    if (!relief_build(&spec, run, &world->ground.field) || !base_add(&spec.base, run, &world->ground.field))
        return false;
    world->bounds = heightfield_bounds(&world->ground.field);
    return run_stage(run, "classing", 0.75) && roughness_classify(&spec, run, &world->ground, shares)
        && run_stage(run, "routing", 0.95) && terrain_missions(&spec, run, world) && dress(&spec, run, world)
        && describe(&spec, shares, run, world) && run_stage(run, "scoring", 0.96) && measure_ground(run, world);
}

const Kind terrain_kind = {
    .public = {.name = "terrain",
               .summary = "Multifractal off-road ground, with roughness classes and missions across it.",
               .revision = 1,
               .traits = TRAIT_GROUND | TRAIT_MAPPED},
    .fields = terrain_fields,
    .guesses = terrain_guesses,
    .robot_offset = offsetof(TerrainSpec, robot),
    .spec_size = sizeof(TerrainSpec),
    .validate = validate,
    .generate = generate,
};
