#include "engine/tunnel/surface/surface.h"

#include <assert.h>

#include "engine/geometry/field/handles.h"
#include "engine/geometry/field/isosurface.h"
#include "engine/geometry/field/poisson.h"
#include "engine/geometry/mesh/cleanup.h"
#include "engine/geometry/mesh/index.h"
#include "engine/geometry/mesh/sharpen.h"
#include "engine/tunnel/layout/grid.h"
#include "engine/tunnel/resolve.h"
#include "engine/tunnel/surface/blasting.h"
#include "engine/tunnel/surface/overlap.h"
#include "engine/tunnel/surface/walls.h"
#include "engine/world/axes.h"

#define SEGMENT_SAG 0.03              /* cells: how far a straight segment may be from the axis */
#define STEEP_NOISE 0.12              /* amplitude over wavelength; steeper noise makes thin threads of air */
#define CHAMBER_FLOOR_INFLUENCE 0.01F /* so small that a chamber's level floor counts only away from passages */

static const Material materials[] = {
    [MATERIAL_ROCK] = {"rock", {162, 151, 139}, 12},
    [MATERIAL_COAL] = {"coal", {84, 82, 84}, 60},
    [MATERIAL_CONCRETE] = {"lining", {178, 178, 174}, 40},
};

typedef struct Tubes {
    ARRAY(Tube) tubes;
    ARRAY(Capsule) segments;
    Indices segment_tubes;
    ARRAY(SegmentEnds) segment_ends;
} Tubes;

/* Returns the farthest sample, up to `last`, at which a straight segment from `first` can end. The segment stays within
 * `sag` metres of the axis, and covers at most `longest` metres of it unless it is a single step. */
static uint32_t segment_end(const Sample *samples, uint32_t first, uint32_t last, double longest, double sag)
{
    uint32_t end = first + 1;

    for (; end < last && samples[end + 1].distance - samples[first].distance <= longest; end++)
        for (uint32_t i = first + 1; i <= end; i++)
            if (segment_distance(samples[first].position, samples[end + 1].position, samples[i].position) > sag)
                return end;
    return end;
}

static bool add_segment(Tubes *tubes, Sample from, Sample to, double reach, Run *run)
{
    return array_push(run, &tubes->segments, (Capsule){from.position, to.position, reach})
        && array_push(run, &tubes->segment_tubes, (uint32_t)tubes->tubes.count)
        && array_push(run, &tubes->segment_ends, (SegmentEnds){from.section, to.section});
}

/* Returns how far from the axis a true section has any effect on the field, in metres. */
static double section_reach(Section section, double amplitude, const TunnelSpec *spec)
{
    double margin = amplitude + greater(spec->blasting.overbreak, 0) + FIELD_BAND * spec->resolution;

    return hypotenuse(
        section.half_width + margin,
        greater(section.roof + margin, section.depth + margin + (spec->floor.off ? 0 : spec->floor.roughness)));
}

static bool add_tube(Tubes *tubes, const Network *network, const TunnelSpec *spec, const Stop *from, const Stop *to,
                     Run *run)
{
    const Profile *profile = &network->tunnels.items[from->tunnel].profile;
    const Sample *samples = network->samples.items;
    double amplitude = profile->radius * profile->roughness, cell = spec->resolution;
    double reach = profile->radius + amplitude + FIELD_BAND * cell, lowest = INFINITY;
    const Stop *stop = from;
    Blasts blasts = {from->shaft ? (BlastingSpec){NAN, NAN} : spec->blasting,
                     (uint64_t)spec->surface_seed + from->sample};

    for (const Stop *end = from; spec->true_sections && end <= to; end++)
        reach = greater(reach, section_reach(samples[end->sample].section, amplitude, spec));

    /* Each brick visits every segment that reaches it, so segments that reach far must not be short. */
    double longest = greater(BRICK_SIDE * cell, (spec->drawing.sections.count ? reach : profile->radius) / 2);
    for (uint32_t first = from->sample, end; first < to->sample; first = end) {
        /* Sections change evenly along a segment, so one must end at each node that has a section. */
        while (stop < to && (stop->sample <= first || !spec->drawing.sections.count))
            stop++;
        end = segment_end(samples, first, blasts_round_end(&blasts, samples, first, stop->sample), longest,
                          SEGMENT_SAG * cell);
        lowest = lesser(lowest, lesser(samples[first].position.z - samples[first].section.depth,
                                       samples[end].position.z - samples[end].section.depth));
        if (!add_segment(tubes, blasts_widen(&blasts, &samples[first], samples[first]),
                         blasts_widen(&blasts, &samples[first], samples[end]), reach, run))
            return false;
    }

    /* A flat bottom keeps a shaft from digging a pit into the gallery at its foot. */
    double bottom = from->shaft && network->floored ? lowest : -INFINITY;
    return array_push(run, &tubes->tubes,
                      (Tube){(float)profile->radius, (float)amplitude, from->shaft, bottom, 1, profile->shape});
}

static bool list_tubes(const Network *network, const TunnelSpec *spec, Run *run, Tubes *tubes)
{
    const Stop *stops = network->stops.items;

    for (uint32_t first = 0, last; first < network->stops.count; first = last + stop_is_last(network, last)) {
        for (last = first + 1; !stop_is_last(network, last) && stops[last].shaft == stops[first].shaft;)
            last++;
        if (!add_tube(tubes, network, spec, &stops[first], &stops[last], run))
            return false;
    }
    return true;
}

/* A chamber is a tube with no length. */
static bool list_chambers(const Features *features, const TunnelSpec *spec, Run *run, Tubes *tubes)
{
    for (size_t i = 0; i < features->chambers.count; i++) {
        const Chamber *chamber = &features->chambers.items[i];
        double amplitude = chamber->radius * chamber->roughness;
        Sample centre = {chamber->centre,
                         .section = {chamber->radius, chamber->radius, chamber->depth, chamber->radius}};

        add_segment(tubes, centre, centre, chamber->radius + amplitude + FIELD_BAND * spec->resolution, run);
        array_push(run, &tubes->tubes,
                   (Tube){(float)chamber->radius, (float)amplitude, spec->floor.off, -INFINITY, CHAMBER_FLOOR_INFLUENCE,
                          PROFILE_ROUND});
    }
    return !run->failed;
}

/* The paper's method: takes rings of points from the walls, and reconstructs the surface from those points alone. */
static bool reconstruct(const World *world, const FieldSource *source, Run *run, Field *field)
{
    PointCloud cloud;

    if (!run_stage(run, "sampling", 0.3)
        || !axes_cast_rings(world, field->cell / 2, field_find_wall, field, run, &cloud)
        || !run_stage(run, "solving", 0.45) || !poisson_reconstruct(&cloud, source, run, field))
        return false;
    run_free(run, cloud.items);
    return true;
}

static bool sample_walls(const Network *network, const Features *features, const TunnelSpec *spec, const World *world,
                         Run *run, Field *field)
{
    Random random = random_stream((uint64_t)spec->surface_seed, "walls", 0);
    Tubes tubes = {0};

    if (!list_tubes(network, spec, run, &tubes) || !list_chambers(features, spec, run, &tubes))
        return false;

    Walls walls = {tubes.segments.items, tubes.segment_tubes.items, tubes.tubes.items,
                   .core = (float)tunnel_core_radius(spec), .wavelength = (float)spec->noise_wavelength};
    if (spec->true_sections) {
        walls.segment_ends = tubes.segment_ends.items;
        walls.box = tunnel_core(spec);
        walls.cornered = spec->cornered;
    }
    if (network->floored) {
        walls.floor_depth = spec->true_sections ? 0 : (float)spec->floor.depth;
        walls.floor_roughness = (float)spec->floor.roughness;
    }
    for (size_t i = 0; i < COUNT_OF(walls.seeds); i++)
        walls.seeds[i] = (uint32_t)random_bits(&random);

    FieldSource source = {spec->resolution, walls.segments, tubes.segments.count, ISA_PICK(run->isa, walls_sample),
                          &walls};
    bool steep = features->rocks.count || features->rubble.count;
    for (size_t i = 0; i < tubes.tubes.count; i++)
        steep |= tubes.tubes.items[i].amplitude > STEEP_NOISE * spec->noise_wavelength;
    return field_sample(&source, run, field)
        && (spec->mesher != MESHER_POISSON || reconstruct(world, &source, run, field))
        && rocks_carve(&features->rocks, run, field) && rocks_carve(&features->rubble, run, field)
        && (!steep || field_fill_necks(field, run));
}

static bool extract(const Field *field, Run *run, Mesh *mesh)
{
    mesh_free(mesh, run);
    return isosurface_extract(field, run, mesh) && mesh_clean_up(mesh, run);
}

/* Whether every axis is still in open air, which shows that the repair closed only unwanted handles. A wall that closes
 * a handle can be thinner than the gap between samples, so this casts a ray from each sample to the next. */
static bool axes_are_open(const Network *network, const Field *field, const Mesh *mesh, Run *run)
{
    const Sample *samples = network->samples.items;
    MeshIndex index;
    bool open = mesh_index_build(mesh, run, &index);

    for (uint32_t i = 0; open && i < network->samples.count; i++) {
        Vec3 from = vec_raise(samples[i].position, field->cell / 2);
        open = field_is_air(field, from)
            && (i == tunnel_last_sample(network, sample_tunnel(network, i))
                || isinf(mesh_index_cast(&index, from, vec_raise(samples[i + 1].position, field->cell / 2)).distance));
    }
    mesh_index_free(&index, run);
    return open;
}

/* Fails the run when the mesh does not have the graph's shape. Two mistakes can pass the overlap test: a loop whose
 * corners are too tight to keep any rock, and a crossing at so small an angle that the walls seem to merge all the way
 * from a bend. To find the place, this repeats the test with wider tunnels for a loop, or narrower ones for a
 * crossing. */
static bool refuse_drawing(const Network *network, const TunnelSpec *spec, OverlapType type, Run *run)
{
    Overlaps overlaps;

    assert(type == OVERLAP_CROSSING || type == OVERLAP_FILLED_LOOP);
    for (int step = 1; step <= 9 && spec->drawing.chains.count && !grid_is_asked(spec); step++) {
        if (!overlap_find(network, 1 + (type == OVERLAP_FILLED_LOOP ? 0.1 : -0.1) * step, tunnel_least_wall(spec), run,
                          &overlaps))
            return false;
        for (Overlap *overlap = overlaps.items; overlap < overlaps.items + overlaps.count; overlap++) {
            if (overlap->type == type && overlap->tunnels[1] < spec->drawing.chains.count) {
                overlap_refuse(&(Overlaps){overlap, 1, 1}, &spec->drawing, WW_INFEASIBLE, run);
                return false;
            }
        }
    }
    return run_fail(run, WW_INFEASIBLE, "/resolution",
                    "the rock between two tunnels is too thin for cells of %g m; lower this value or roughness, or "
                    "make the tunnels narrower",
                    spec->resolution);
}

bool surface_build(const Network *network, const Features *features, const TunnelSpec *spec, Run *run, World *world)
{
    size_t passages = network->stops.count - network->tunnels.count, loops = passages + 1 - network->nodes.count;
    Mesh *mesh = &world->mesh;
    Field field;

    if (!run_stage(run, "carving", spec->mesher == MESHER_POISSON ? 0.1 : 0.45)
        || !sample_walls(network, features, spec, world, run, &field) || !run_stage(run, "meshing", 0.65)
        || !extract(&field, run, mesh))
        return false;

    /* Rarely, a wedge of rock between two tunnels is thinner than a cell and gets holes, each of which adds a
     * handle. */
    if (mesh_genus(mesh) > (int64_t)loops) {
        if (!run_stage(run, "repairing", 0.7) || !field_limit_handles(&field, loops, run)
            || !extract(&field, run, mesh))
            return false;
        if (!axes_are_open(network, &field, mesh, run))
            return !run->failed && refuse_drawing(network, spec, OVERLAP_CROSSING, run);
    }
    if (mesh_genus(mesh) < (int64_t)loops)
        return refuse_drawing(network, spec, OVERLAP_FILLED_LOOP, run);
    field_free(&field, run);
    return (!spec->cornered || (mesh_sharpen(mesh, spec->resolution, run) && mesh_clean_up(mesh, run)))
        && mesh_set_material(mesh, materials[spec->material == SPEC_ABSENT ? MATERIAL_ROCK : spec->material], run);
}
