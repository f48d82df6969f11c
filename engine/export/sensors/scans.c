/* scans.npz: labelled LiDAR scans, as NumPy's archive of arrays. It is not compressed, which would take longer than the
 * rays do and save little. */
#include <stdlib.h>

#include "engine/core/parallel.h"
#include "engine/export/formats.h"
#include "engine/export/npy.h"
#include "engine/export/sensors/poses.h"
#include "engine/export/sensors/tracer.h"
#include "engine/export/zip.h"
#include "engine/geometry/shapes/footprint.h"

enum {
    RAYS_A_PIECE = 1 << 14,
    RAYS_A_BATCH = 1 << 22, /* are held at once */
};

typedef struct Survey {
    ScanSpec spec;
    uint64_t seed;
    size_t rays; /* of one scan */
    Vec3f *directions;
    const Pose *poses;
    Tracer tracer;
    size_t first;       /* the first scan of the batch */
    const Pose **order; /* its poses, along the lines: neighbours then find the triangles in the cache */
    float *ranges;
} Survey;

/* Rings go upward, and beams counter-clockwise. A full circle starts behind, and does not repeat that beam. */
static Vec3f *aim_beams(const ScanSpec *spec, Run *run)
{
    Vec3f *directions = run_alloc_raw(run, (size_t)(spec->rings * spec->beams), sizeof *directions);
    int64_t gaps = spec->beams - (spec->field_of_view < 360);

    for (int64_t ring = 0; directions && ring < spec->rings; ring++) {
        double share = spec->rings > 1 ? (double)ring / (double)(spec->rings - 1) : 0.5;
        double elevation = radians(mix(spec->elevation.min, spec->elevation.max, share));

        for (int64_t beam = 0; beam < spec->beams; beam++) {
            Vec3 level = heading_of(spec->beams > 1 ? spec->field_of_view * ((double)beam / (double)gaps - 0.5) : 0);
            directions[ring * spec->beams + beam] =
                vec_narrow(vec_raise(vec_scale(level, cosine(elevation)), sine(elevation)));
        }
    }
    return directions;
}

/* An item is one ring of one scan. */
static void cast_rings(void *context, size_t begin, size_t end)
{
    const Survey *survey = context;
    size_t beams = (size_t)survey->spec.beams, rings = (size_t)survey->spec.rings;
    float reach = (float)survey->spec.max_range;

    for (size_t item = begin; item < end; item++) {
        const Pose *pose = survey->order[item / rings];
        size_t ring = (size_t)(pose - survey->poses) * rings + item % rings;
        Random random = random_stream(survey->seed, "scan noise", ring);
        float *ranges = &survey->ranges[(ring - survey->first * rings) * beams];

        tracer_cast(&survey->tracer, pose->position, pose->axes, &survey->directions[item % rings * beams], beams,
                    reach, ranges);
        for (size_t i = 0; survey->spec.noise > 0 && i < beams; i++) {
            double error = survey->spec.noise * random_gaussian(&random);
            ranges[i] = ranges[i] < reach ? (float)clamp(ranges[i] + error, 0, reach) : reach;
        }
    }
}

static Output *open_array(Zip *zip, const char *name, const char *type, const size_t *shape, size_t dimensions)
{
    Output *output = zip_entry(zip, "", name, ".npy");
    char header[NPY_HEADER_SIZE];

    npy_make_header(type, shape, dimensions, header);
    output_bytes(output, header, sizeof header);
    return output;
}

static int compare_places(const void *first, const void *second)
{
    const Pose *a = *(const Pose *const *)first, *b = *(const Pose *const *)second;

    return a->line != b->line ? a->line - b->line : (a->distance > b->distance) - (a->distance < b->distance);
}

static void write_ranges(Survey *survey, Zip *zip, Run *run)
{
    size_t count = (size_t)survey->spec.count, rings = (size_t)survey->spec.rings, beams = (size_t)survey->spec.beams;
    size_t batch = (size_t)clamp(ceil((double)RAYS_A_BATCH / (double)survey->rays), 1, (double)count);
    Output *output = open_array(zip, "ranges", "<f4", (size_t[]){count, rings, beams}, 3);

    survey->ranges = run_alloc_raw(run, batch * survey->rays, sizeof(float));
    survey->order = run_alloc_raw(run, batch, sizeof(const Pose *));
    for (survey->first = 0; survey->first < count && !run->failed; survey->first += batch) {
        size_t size = count - survey->first < batch ? count - survey->first : batch;

        for (size_t i = 0; i < size; i++)
            survey->order[i] = &survey->poses[survey->first + i];
        qsort(survey->order, size, sizeof(const Pose *), compare_places);
        if (run_stage(run, "scanning", mix(0.3, 1, (double)(survey->first + size) / (double)count))
            && parallel_for(run, size * rings, RAYS_A_PIECE / beams, cast_rings, survey))
            output_bytes(output, survey->ranges, size * survey->rays * sizeof(float));
    }
}

/* A member of four bytes, from each pose. */
static void write_label(const Survey *survey, Zip *zip, const char *name, const char *type, size_t member)
{
    size_t count = (size_t)survey->spec.count;
    Output *output = open_array(zip, name, type, &count, 1);

    for (size_t i = 0; i < count; i++)
        output_bytes(output, (const char *)&survey->poses[i] + member, 4);
}

static void write_poses(const Survey *survey, bool tunnels, Zip *zip)
{
    size_t count = (size_t)survey->spec.count;
    Output *output = open_array(zip, "positions", "<f4", (size_t[]){count, 3}, 2);

    for (size_t i = 0; i < count; i++)
        output_bytes(output, (Vec3f[]){vec_narrow(survey->poses[i].position)}, sizeof(Vec3f));
    output = open_array(zip, "rotations", "<f4", (size_t[]){count, 3, 3}, 3);
    for (size_t i = 0; i < count; i++) {
        Vec3f x = vec_narrow(survey->poses[i].axes[0]), y = vec_narrow(survey->poses[i].axes[1]),
              z = vec_narrow(survey->poses[i].axes[2]);
        output_bytes(output, (float[]){x.x, y.x, z.x, x.y, y.y, z.y, x.z, y.z, z.z}, 9 * sizeof(float));
    }
    output =
        open_array(zip, "directions", "<f4", (size_t[]){(size_t)survey->spec.rings, (size_t)survey->spec.beams, 3}, 3);
    output_bytes(output, survey->directions, survey->rays * sizeof(Vec3f));

    write_label(survey, zip, "yaw", "<f4", offsetof(Pose, yaw));
    write_label(survey, zip, "offset", "<f4", offsetof(Pose, offset));
    write_label(survey, zip, tunnels ? "tunnel" : "mission", "<i4", offsetof(Pose, line));
    write_label(survey, zip, "distance", "<f4", offsetof(Pose, distance));
    if (tunnels)
        write_label(survey, zip, "junction_distance", "<f4", offsetof(Pose, junction_distance));
}

bool export_scans(const World *world, Run *run, Output *output)
{
    Survey survey = {0};

    if (!scans_read(world->spec, run, &survey.spec, &survey.seed) || !run_stage(run, "posing", 0.1))
        return false;
    survey.rays = (size_t)(survey.spec.rings * survey.spec.beams);
    survey.directions = aim_beams(&survey.spec, run);
    survey.poses = poses_draw(world, &survey.spec, survey.seed, run);

    Zip *zip = run_stage(run, "indexing", 0.3) ? zip_begin(output, false) : NULL;
    if (zip && tracer_begin(&world->mesh, run, &survey.tracer)) {
        write_poses(&survey, world->traits & TRAIT_AXES, zip);
        write_ranges(&survey, zip, run);
        zip_end(zip);
    }
    tracer_end(&survey.tracer);
    return !run->failed;
}
