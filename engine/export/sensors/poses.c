#include "engine/export/sensors/poses.h"

#include <stdio.h>

#include "engine/core/parallel.h"
#include "engine/geometry/mesh/index.h"
#include "engine/geometry/shapes/footprint.h"
#include "engine/world/axes.h"

#define DEEPEST_FLOOR 60.0 /* m */

enum {
    MAX_TRIES = 1000 /* for one pose */
};

/* A point, in the air, of a line along which poses are sampled. */
typedef struct LinePoint {
    Vec3 position, tangent;
    double distance, junction; /* m from the line's start to this point, and to the next junction */
    int32_t line;
    double sensor_height; /* m above the floor on a route for driving; otherwise 0 */
} LinePoint;

typedef struct PoseSampler {
    const World *world;
    const ScanSpec *scans;
    uint64_t seed;
    Run *run;
    MeshIndex index;
    ARRAY(LinePoint) line_points;
    Pose *poses;
    atomic_bool stuck;
} PoseSampler;

static void add_axes(PoseSampler *sampler)
{
    const World *world = sampler->world;
    double *junctions = axes_find_junctions(world, sampler->run);

    for (size_t i = 0; junctions && i < world->axes.count; i++) {
        const AxisPoint *point = &world->axes.items[i];
        array_push(
            sampler->run, &sampler->line_points,
            (LinePoint){point->position, point->tangent, point->distance, junctions[i], (int32_t)point->tunnel, 0});
    }
}

/* Adds the points of a mission's route, or only its start if it has no route. */
static void add_route(PoseSampler *sampler, int32_t number)
{
    const Mission *mission = &sampler->world->missions.items[number];
    const Vec3 *points = mission->route.count ? mission->route.items : &mission->start;
    size_t last = mission->route.count ? mission->route.count - 1 : 0;
    double sensor_height = mission->travel == TRAVEL_DRIVE ? 0.95 * sampler->world->robot.height : 0, distance = 0;

    for (size_t i = 0; i <= last; i++) {
        Vec3 tangent = vec_unit(vec_sub(points[i + (i < last)], points[i - (i > 0)]));

        distance += i ? vec_distance(points[i - 1], points[i]) : 0;
        array_push(sampler->run, &sampler->line_points,
                   (LinePoint){vec_raise(points[i], sensor_height),
                               vec_length(tangent) > 0 ? tangent : heading_of(mission->yaw), distance, INFINITY, number,
                               sensor_height});
    }
}

/* Rotates two axes of a frame about the third, by `angle` degrees. `from` moves toward `to`. */
static void turn(Vec3 *from, Vec3 *to, double angle)
{
    double along = cosine(radians(angle)), across = sine(radians(angle));
    Vec3 turned = vec_step(vec_scale(*from, along), *to, across);

    *to = vec_step(vec_scale(*to, along), *from, -across);
    *from = turned;
}

static bool is_unobstructed(const PoseSampler *sampler, Vec3 from, Vec3 to)
{
    return vec_distance(from, to) == 0 || isinf(mesh_index_cast(&sampler->index, from, to).distance);
}

/* Moves the sensor sideways by its offset, and then to `height` metres above the floor. If `height` is NaN, the line
 * point's own height is used. Returns false if there is no room. */
static bool offset_sensor(const PoseSampler *sampler, const LinePoint *line_point, double height, Pose *pose)
{
    double beyond = pose->offset ? pose->offset + copysign(sampler->world->robot.radius, pose->offset) : 0;
    Vec3 aside = vec_step(pose->position, pose->axes[1], pose->offset);

    if (!is_unobstructed(sampler, pose->position, vec_step(pose->position, pose->axes[1], beyond)))
        return false;
    pose->position = aside;
    if (isnan(height) && !line_point->sensor_height)
        return true;

    Hit floor = mesh_index_cast(&sampler->index, aside, vec_raise(aside, -DEEPEST_FLOOR));
    if (!floor.from_air)
        return false;
    pose->position = vec_raise(aside, (isnan(height) ? line_point->sensor_height : height) - floor.distance);
    return is_unobstructed(sampler, aside, pose->position);
}

static bool try_pose(const PoseSampler *sampler, Random *random, Pose *pose)
{
    const ScanSpec *scans = sampler->scans;
    size_t index = random_below(random, sampler->line_points.count);
    const LinePoint *line_point = &sampler->line_points.items[index];
    const LinePoint *next =
        line_point + (index + 1 < sampler->line_points.count && line_point[1].line == line_point->line);
    double share = random_unit(random), distance = mix(line_point->distance, next->distance, share);
    double junction = line_point->junction >= distance ? line_point->junction : next->junction;
    Vec3 ahead = vec_unit(vec_mix(line_point->tangent, next->tangent, share));
    Vec3 left = hypotenuse(ahead.x, ahead.y) > 1e-6 ? vec_unit((Vec3){-ahead.y, ahead.x, 0}) : (Vec3){0, 1, 0};

    *pose = (Pose){vec_mix(line_point->position, next->position, share),
                   {ahead, left, vec_cross(ahead, left)},
                   .line = line_point->line,
                   .distance = (float)distance,
                   .junction_distance = isinf(junction) ? -1 : (float)(junction - distance)};
    pose->offset = (float)random_in(random, scans->offset);
    if (vec_length(ahead) == 0 || !offset_sensor(sampler, line_point, random_in(random, scans->height), pose))
        return false;
    pose->yaw = (float)random_in(random, scans->yaw);
    turn(&pose->axes[0], &pose->axes[1], pose->yaw);
    turn(&pose->axes[2], &pose->axes[0], random_in(random, scans->pitch));
    turn(&pose->axes[1], &pose->axes[2], random_in(random, scans->roll));
    return true;
}

static void sample_poses(void *context, size_t begin, size_t end)
{
    PoseSampler *sampler = context;

    for (size_t i = begin; i < end && !sampler->stuck; i++) {
        Random random = random_stream(sampler->seed, "scan pose", i);
        int tries = 0;

        while (tries < MAX_TRIES && !try_pose(sampler, &random, &sampler->poses[i]))
            tries++;
        if (tries == MAX_TRIES)
            sampler->stuck = true;
    }
}

Pose *poses_sample(const World *world, const FileOptions *options, Run *run)
{
    const ScanSpec *scans = options->values;
    PoseSampler sampler = {world, scans, options->seed, run,
                           .poses = run_alloc_raw(run, (size_t)scans->count, sizeof(Pose))};

    if (world->traits & TRAIT_AXES)
        add_axes(&sampler);
    for (int32_t i = 0; !(world->traits & TRAIT_AXES) && (size_t)i < world->missions.count; i++)
        add_route(&sampler, i);
    sampler.stuck = !sampler.line_points.count;
    if (run->failed || !mesh_index_build(&world->mesh, run, &sampler.index)
        || !parallel_for(run, (size_t)scans->count, 64, sample_poses, &sampler))
        return NULL;
    mesh_index_free(&sampler.index, run);
    if (sampler.stuck) {
        char pointer[32];
        snprintf(pointer, sizeof pointer, "/%s/offset", options->group);
        run_fail(run, WW_INFEASIBLE, pointer, "the sensor finds no room; bring this nearer to 0, or lower %s.height",
                 options->group);
    }
    return run->failed ? NULL : sampler.poses;
}
