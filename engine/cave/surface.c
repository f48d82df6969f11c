#include "engine/cave/surface.h"

#include "engine/cave/resolve.h"
#include "engine/core/parallel.h"
#include "engine/geometry/curl_noise.h"
#include "engine/geometry/field/handles.h"
#include "engine/geometry/field/isosurface.h"
#include "engine/geometry/mesh/cleanup.h"

#define LOG_CANYON_ASPECT 1.6 /* the logarithm of height over width at a curl amplitude of 1: five to one */

static const Material limestone = {"limestone", {255, 255, 255}, 50}, basalt = {"basalt", {255, 255, 255}, 70};

typedef struct Tinting {
    const CaveWalls *walls;
    Mesh *mesh;
    CaveTinter *tint;
} Tinting;

/* Returns the cross-section at a point. Low-frequency noise sets its size. Curl noise sets its shape and keeps its
 * area: the passage is round for middle values, a canyon for high ones and a wide crawl for low ones. */
static Section section_at(const CaveSpec *spec, Vec3 point, const Joint *joint, uint32_t seed)
{
    Range radii = joint->radius;
    bool may_squeeze = cave_allows_squeezes(spec) && (joint->size.width > 0 || radii.max < cave_core_radius(spec));
    double least = may_squeeze ? cave_least_radius(spec) : cave_core_radius(spec);

    if (joint->size.width > 0)
        return (Section){(float)greater(joint->size.width / 2, least), (float)greater(joint->size.height / 2, least)};

    double swell = clamp(0.5 + 0.3 * noise_at(vec_scale(point, spec->radius_frequency), seed), 0, 1);
    double radius = radii.min * exponential(swell * logarithm(radii.max / radii.min));
    double curl = curl_noise_at(vec_scale(point, spec->noise.curl.frequency), seed + 1).z;
    double tallness =
        LOG_CANYON_ASPECT * spec->noise.curl.amplitude * (clamp(curl - 0.15, 0, 1) - 0.6 * clamp(-curl - 0.4, 0, 1));
    double stretch = exponential(tallness / 2) * (isnan(spec->aspect) ? 1 : sqrt(spec->aspect));

    if (joint->collapsed)
        return (Section){(float)(1.2 * radius / lesser(stretch, 1) + 1),
                         (float)(1.6 * radius * lesser(stretch, 1) + 0.5)};
    return (Section){(float)greater(radius / stretch, least), (float)greater(radius * stretch, least)};
}

static double reach_of(const CaveSpec *spec, Section section)
{
    double size = lesser(section.half_width, section.half_height);

    return greater(section.half_width, section.half_height) + cave_warp_limit(&spec->noise, size)
         + METABALL_BLEND / 2 * size + FIELD_BAND * spec->resolution;
}

static bool describe_walls(const Skeleton *skeleton, const CaveSpec *spec, Run *run, CaveSurface *surface,
                           CaveWalls *walls)
{
    const Graph *graph = &skeleton->graph;
    Random random = random_stream((uint64_t)spec->surface_seed, "walls", 0);
    uint32_t seed = (uint32_t)random_bits(&random);
    Capsule *segments = run_alloc(run, graph->edges.count, sizeof *segments);
    Section(*ends)[2] = run_alloc(run, graph->edges.count, sizeof *ends);

    surface->sections = run_alloc(run, graph->nodes.count, sizeof(Section));
    if (!segments || !ends || !surface->sections)
        return false;
    for (size_t i = 0; i < graph->nodes.count; i++)
        surface->sections[i] = section_at(spec, graph->nodes.items[i], &skeleton->joints.items[i], seed);
    for (size_t i = 0; i < graph->edges.count; i++) {
        Edge edge = graph->edges.items[i];
        ends[i][0] = surface->sections[edge.from];
        ends[i][1] = surface->sections[edge.to];
        segments[i] = (Capsule){graph->nodes.items[edge.from], graph->nodes.items[edge.to],
                                greater(reach_of(spec, ends[i][0]), reach_of(spec, ends[i][1]))};
    }

    /* A vertex can lie up to a cell beyond the last sample of air. */
    *walls = (CaveWalls){segments,
                         ends,
                         spec->noise,
                         (float)cave_core_radius(spec),
                         cave_shrunk_bounds(spec, spec->resolution),
                         .seed = (uint32_t)random_bits(&random)};
    walls->least_radius = (float)cave_least_radius(spec);
    walls->surveyed = spec->drawing.sections.count;
    walls->basalt = spec->material == MATERIAL_BASALT;
    if (cave_has_floor(spec)) {
        walls->floor_depth = (float)cave_floor_depth(spec);
        walls->floor_roughness = (float)cave_floor_roughness(spec);
        walls->bench_height = (float)greater(spec->benches, 0);
    }
    return true;
}

static void tint_vertices(void *context, size_t begin, size_t end)
{
    const Tinting *tinting = context;

    tinting->tint(tinting->walls, tinting->mesh, begin, end);
}

bool cave_surface_build(const Skeleton *skeleton, const CaveSpec *spec, Run *run, CaveSurface *surface, World *world)
{
    Mesh *mesh = &world->mesh;
    CaveWalls walls;
    Field field;

    if (!run_stage(run, "carving", 0.55) || !describe_walls(skeleton, spec, run, surface, &walls))
        return false;

    FieldSource source = {spec->resolution, walls.segments, skeleton->graph.edges.count,
                          ISA_PICK(run->isa, cave_walls_sample), &walls};
    if (!field_sample(&source, run, &field) || !field_fill_necks(&field, run) || !run_stage(run, "dripping", 0.6)
        || !speleothems_grow(&field, &skeleton->graph, spec, run, &surface->speleothems)
        || !run_stage(run, "meshing", 0.8) || !isosurface_extract(&field, run, mesh))
        return false;
    field_free(&field, run);
    if (!mesh_clean_up(mesh, run) || !world_index_mesh(world, run))
        return false;
    speleothems_keep_meshed(&surface->speleothems, &world->index, spec->resolution);

    mesh->tints = run_alloc_raw(run, mesh->vertex_count, sizeof *mesh->tints);
    return mesh->tints && mesh_set_material(mesh, walls.basalt ? basalt : limestone, run)
        && parallel_for(run, mesh->vertex_count, 16384, tint_vertices,
                        &(Tinting){&walls, mesh, ISA_PICK(run->isa, cave_walls_tint)});
}
