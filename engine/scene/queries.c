/* The library's calls for rays, sensors and signed distances. */
#include "engine/core/parallel.h"
#include "engine/geometry/shapes/triangle.h"
#include "engine/scene/labels.h"
#include "engine/scene/scene.h"

enum {
    RAYS_PER_PIECE = 2048,
    POINTS_PER_PIECE = 256,
};

/* The arguments of one call. Its items are its rays or its points. */
typedef struct Query {
    const Scene *scene;
    const WwHits *hits;
    const Vec3f *points; /* the rays' origins, or the points to measure from */
    WwSensor sensor;
    const WwPose *poses;
} Query;

static void store_hit(const Query *query, size_t item, float distance, uint32_t face)
{
    const Scene *scene = query->scene;
    const WwHits *hits = query->hits;
    bool hit = face != NO_FACE;

    if (hits->distances)
        hits->distances[item] = hit ? distance : INFINITY;
    if (hits->normals)
        ((Vec3f *)hits->normals)[item] =
            hit ? vec_narrow(vec_unit(mesh_face_normal(&scene->world.mesh, face))) : (Vec3f){0};
    if (hits->labels) {
        uint8_t object = hit && scene->objects ? scene->objects[face] : 0;
        hits->labels[item] = hit && !object ? label_of_shell(&scene->world, face) : object;
    }
}

static void cast_and_store(const Query *query, const Rays *rays, size_t first_item)
{
    float ranges[RAYS_PER_PIECE];
    uint32_t faces[RAYS_PER_PIECE];

    tracer_cast(&query->scene->tracer, rays, ranges, faces);
    for (size_t i = 0; i < rays->count; i++)
        store_hit(query, first_item + i, ranges[i], faces[i]);
}

static void cast_rays(void *context, size_t begin, size_t end)
{
    static const Vec3 world_axes[] = {{1, 0, 0}, {0, 1, 0}, {0, 0, 1}};
    const Query *query = context;
    Rays rays = {(const Vec3f *)query->sensor.directions + begin, end - begin, query->sensor.reach, world_axes,
                 .origins = &query->points[begin]};

    cast_and_store(query, &rays, begin);
}

/* A piece may hold the rays of several poses, or part of those of one. */
static void scan_poses(void *context, size_t begin, size_t end)
{
    const Query *query = context;
    const WwSensor *sensor = &query->sensor;

    while (begin < end) {
        const WwPose *pose = &query->poses[begin / sensor->ray_count];
        size_t first = begin % sensor->ray_count, left = sensor->ray_count - first;
        Vec3 axes[3];

        for (int i = 0; i < 3; i++)
            axes[i] = (Vec3){pose->rotation[0][i], pose->rotation[1][i], pose->rotation[2][i]};
        Rays rays = {(const Vec3f *)sensor->directions + first, left < end - begin ? left : end - begin, sensor->reach,
                     axes, .origin = {pose->position[0], pose->position[1], pose->position[2]}};
        cast_and_store(query, &rays, begin);
        begin += rays.count;
    }
}

typedef struct Column {
    Vec3 foot;
    int solids; /* how many more faces lead out of a solid than into one */
} Column;

static bool count_crossing(void *context, const Vec3 corners[3])
{
    Column *column = context;
    bool hits_front;

    if (isfinite(triangle_ray_distance(corners, column->foot, (Vec3){0, 0, 1}, &hits_front)))
        column->solids += hits_front ? -1 : 1;
    return true;
}

/* Counts the faces straight above a point. Unlike the nearest face's normal, this is right at sharp corners, and where
 * solids touch. The tiny shift keeps the line off the edges between faces, which often lie at round numbers. A
 * point at or beyond the edge of a terrain is compared with the nearest ground. */
static bool is_in_solid(const World *world, Vec3 point)
{
    if (world->traits & TRAIT_GROUND) {
        double reach = world->bounds.max.x * (1 - 1e-6) - 1e-5;
        point = (Vec3){clamp(point.x, -reach, reach), clamp(point.y, -reach, reach), point.z};
    }

    Column column = {vec_add(point, (Vec3){1.37e-6, 0.71e-6, 0}), (world->traits & TRAIT_ENCLOSED) != 0};

    mesh_index_visit(&world->index, (Box){column.foot, vec_raise(column.foot, INFINITY)}, count_crossing, &column);
    return column.solids > 0;
}

static void measure_points(void *context, size_t begin, size_t end)
{
    const Query *query = context;

    for (size_t i = begin; i < end; i++) {
        uint32_t face;
        float distance = (float)tracer_nearest(&query->scene->tracer, query->points[i], &face);
        bool inside = face != NO_FACE && is_in_solid(&query->scene->world, vec_widen(query->points[i]));

        store_hit(query, i, inside ? -distance : distance, face);
    }
}

static bool run_query(Query query, LoopBody *body, size_t count, size_t grain, const WwOptions *options,
                      WwError **error)
{
    Run run;

    run_begin(&run, options);
    if (run_stage(&run, "sensing", 1))
        parallel_for(&run, count, grain, body, &query);
    return run_end(&run, NULL, error);
}

bool ww_scene_cast(const WwScene *scene, const float *origins, const float *directions, size_t count, float reach,
                   const WwHits *hits, const WwOptions *options, WwError **error)
{
    return run_query((Query){scene, hits, (const Vec3f *)origins, .sensor = {directions, count, reach}}, cast_rays,
                     count, RAYS_PER_PIECE, options, error);
}

bool ww_scene_scan(const WwScene *scene, const WwSensor *sensor, const WwPose *poses, size_t pose_count,
                   const WwHits *hits, const WwOptions *options, WwError **error)
{
    return run_query((Query){scene, hits, .sensor = *sensor, poses}, scan_poses, pose_count * sensor->ray_count,
                     RAYS_PER_PIECE, options, error);
}

bool ww_scene_nearest(const WwScene *scene, const float *points, size_t count, const WwHits *hits,
                      const WwOptions *options, WwError **error)
{
    return run_query((Query){scene, hits, .points = (const Vec3f *)points}, measure_points, count, POINTS_PER_PIECE,
                     options, error);
}
