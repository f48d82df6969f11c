/* scans.npz: labelled LiDAR scans, as NumPy's archive of arrays. It is not compressed, which would take longer than the
 * rays do and save little. */
#include <stdlib.h>

#include "engine/core/parallel.h"
#include "engine/export/formats.h"
#include "engine/export/npy.h"
#include "engine/export/sensors/poses.h"
#include "engine/export/zip.h"
#include "engine/geometry/shapes/footprint.h"
#include "engine/scene/scene.h"

enum {
    RAYS_PER_PIECE = 1 << 14,
    RAYS_PER_BATCH = 1 << 22, /* the most ranges that are in memory at once */
};

typedef struct Scanner {
    ScanSpec spec;
    uint64_t seed;
    size_t rays; /* in one scan */
    Vec3f *directions;
    const Pose *poses;
    Scene scene;
    size_t first;       /* the first scan of the batch */
    const Pose **order; /* the batch's poses, sorted by place so that neighbours share the CPU's cache */
    float *ranges;
} Scanner;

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

/* The body of a parallel loop, in which each item is one ring of one scan. */
static void cast_rings(void *context, size_t begin, size_t end)
{
    const Scanner *scanner = context;
    size_t beams = (size_t)scanner->spec.beams, rings = (size_t)scanner->spec.rings;
    float reach = (float)scanner->spec.max_range;

    for (size_t item = begin; item < end; item++) {
        const Pose *pose = scanner->order[item / rings];
        size_t ring = (size_t)(pose - scanner->poses) * rings + item % rings;
        Random random = random_stream(scanner->seed, "scan noise", ring);
        float *ranges = &scanner->ranges[(ring - scanner->first * rings) * beams];
        Rays rays = {&scanner->directions[item % rings * beams], beams, reach, pose->axes, .origin = pose->position};

        tracer_cast(&scanner->scene.tracer, &rays, ranges, NULL);
        for (size_t i = 0; scanner->spec.noise > 0 && i < beams; i++) {
            double error = scanner->spec.noise * random_gaussian(&random);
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

static int compare_poses(const void *first, const void *second)
{
    const Pose *a = *(const Pose *const *)first, *b = *(const Pose *const *)second;

    return a->line != b->line ? a->line - b->line : (a->distance > b->distance) - (a->distance < b->distance);
}

static void write_ranges(Scanner *scanner, Zip *zip, Run *run)
{
    size_t count = (size_t)scanner->spec.count, rings = (size_t)scanner->spec.rings,
           beams = (size_t)scanner->spec.beams;
    size_t batch = (size_t)clamp(ceil((double)RAYS_PER_BATCH / (double)scanner->rays), 1, (double)count);
    Output *output = open_array(zip, "ranges", "<f4", (size_t[]){count, rings, beams}, 3);

    scanner->ranges = run_alloc_raw(run, batch * scanner->rays, sizeof(float));
    scanner->order = run_alloc_raw(run, batch, sizeof(const Pose *));
    for (scanner->first = 0; scanner->first < count && !run->failed; scanner->first += batch) {
        size_t size = count - scanner->first < batch ? count - scanner->first : batch;

        for (size_t i = 0; i < size; i++)
            scanner->order[i] = &scanner->poses[scanner->first + i];
        qsort(scanner->order, size, sizeof(const Pose *), compare_poses);
        if (run_stage(run, "scanning", mix(0.3, 1, (double)(scanner->first + size) / (double)count))
            && parallel_for(run, size * rings, RAYS_PER_PIECE / beams, cast_rings, scanner))
            output_bytes(output, scanner->ranges, size * scanner->rays * sizeof(float));
    }
}

/* Writes an array of one 4-byte member of each pose. `member` is its offset in Pose. */
static void write_label(const Scanner *scanner, Zip *zip, const char *name, const char *type, size_t member)
{
    size_t count = (size_t)scanner->spec.count;
    Output *output = open_array(zip, name, type, &count, 1);

    for (size_t i = 0; i < count; i++)
        output_bytes(output, (const char *)&scanner->poses[i] + member, 4);
}

static void write_poses(const Scanner *scanner, bool tunnels, Zip *zip)
{
    size_t count = (size_t)scanner->spec.count;
    Output *output = open_array(zip, "positions", "<f4", (size_t[]){count, 3}, 2);

    for (size_t i = 0; i < count; i++)
        output_bytes(output, (Vec3f[]){vec_narrow(scanner->poses[i].position)}, sizeof(Vec3f));
    output = open_array(zip, "rotations", "<f4", (size_t[]){count, 3, 3}, 3);
    for (size_t i = 0; i < count; i++) {
        Vec3f x = vec_narrow(scanner->poses[i].axes[0]), y = vec_narrow(scanner->poses[i].axes[1]),
              z = vec_narrow(scanner->poses[i].axes[2]);
        output_bytes(output, (float[]){x.x, y.x, z.x, x.y, y.y, z.y, x.z, y.z, z.z}, 9 * sizeof(float));
    }
    output = open_array(zip, "directions", "<f4",
                        (size_t[]){(size_t)scanner->spec.rings, (size_t)scanner->spec.beams, 3}, 3);
    output_bytes(output, scanner->directions, scanner->rays * sizeof(Vec3f));

    write_label(scanner, zip, "yaw", "<f4", offsetof(Pose, yaw));
    write_label(scanner, zip, "offset", "<f4", offsetof(Pose, offset));
    write_label(scanner, zip, tunnels ? "tunnel" : "mission", "<i4", offsetof(Pose, line));
    write_label(scanner, zip, "distance", "<f4", offsetof(Pose, distance));
    if (tunnels)
        write_label(scanner, zip, "junction_distance", "<f4", offsetof(Pose, junction_distance));
}

const OptionTable scan_options = {
    scan_fields,
    sizeof(ScanSpec),
    .help = "The LiDAR and its poses. The default of each option is the same field of the spec's `scans`.",
    .spec_member = "scans",
    .validate = scans_validate,
};

bool export_scans(const World *world, const FileOptions *options, Run *run, Output *output)
{
    Scanner scanner = {*(const ScanSpec *)options->values, .seed = options->seed};

    if (!run_stage(run, "posing", 0.1))
        return false;
    scanner.rays = (size_t)(scanner.spec.rings * scanner.spec.beams);
    scanner.directions = aim_beams(&scanner.spec, run);
    scanner.poses = poses_sample(world, options, run);

    Zip *zip = run_stage(run, "indexing", 0.3) ? zip_begin(output, false) : NULL;
    if (zip && scene_begin(world, run, &scanner.scene)) {
        write_poses(&scanner, world->traits & TRAIT_AXES, zip);
        write_ranges(&scanner, zip, run);
        zip_end(zip);
    }
    scene_end(&scanner.scene);
    return !run->failed;
}
