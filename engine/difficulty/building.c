/* A building is measured on a coarse occupancy grid. The parts that count toward its score are densities and means, so
 * a larger building of the same sort gets the same score. */
#include "engine/difficulty/measure.h"
#include "engine/difficulty/ring.h"
#include "engine/world/graph.h"

#define PIXEL 0.1 /* m: half of a wall's thickness */

enum {
    VIEWPOINTS = 256
};

static size_t count_members(const Bitmap *bitmap)
{
    size_t count = 0;

    for (size_t i = 0; i < bitmap->stride * bitmap->height; i++)
        count += (size_t)__builtin_popcountll(bitmap->words[i]);
    return count;
}

/* Returns the mean ray length, in metres, from viewpoints all over the floor. `inflated` holds the pixels where the
 * robot does not fit, and viewpoints there are skipped. The viewpoints form a Fibonacci lattice, which cannot line up
 * with the regular walls. */
static double mean_range_over_floor(const Occupancy *map, const Bitmap *inflated)
{
    double sum = 0, count = 0;

    for (int i = 0; i < VIEWPOINTS; i++) {
        double turns = (i + 0.5) * 0.6180339887498949;
        Vec3 at = {(turns - floor(turns)) * (double)inflated->width, (i + 0.5) / VIEWPOINTS * (double)inflated->height,
                   0};
        if (bitmap_get(inflated, (size_t)at.x, (size_t)at.y))
            continue;

        Ring ring = ring_on_map(map, vec_step(map->frame.origin, at, map->frame.pixel), (Vec3){1, 0, 0});
        sum += ring_mean_range(&ring);
        count++;
    }
    return sum / greater(count, 1);
}

bool measure_building(size_t rooms, size_t empty_loops, Run *run, World *world)
{
    Occupancy map;
    GraphShape shape;

    if (!graph_measure(&world->graph, run, &shape) || !occupancy_of_building(world, PIXEL, run, &map))
        return false;

    /* Inflate the obstacles by the robot's radius. */
    Bitmap inflated = map.blocked;
    inflated.words = run_copy(run, inflated.words, inflated.stride * inflated.height, sizeof *inflated.words);
    if (!inflated.words || !bitmap_dilate(&inflated, world->robot.radius / PIXEL, run))
        return false;

    double pixels = (double)(inflated.width * inflated.height), area = pixels * square(PIXEL);
    Parts parts = parts_none();
    parts.size = sqrt(area) / SENSOR_RANGE;
    parts.rooms = 1000 * (double)rooms / area;
    parts.loops = 1000 * (double)(shape.loops - empty_loops) / area;
    parts.dead_ends = 1000 * (double)shape.dead_ends / area;
    parts.clutter = 100 * (double)count_members(&inflated) / pixels;
    parts.openness = 100 * mean_range_over_floor(&map, &inflated) / SENSOR_RANGE;
    parts_along_route(world, ring_on_map, &map, &parts);
    run_free(run, inflated.words);
    run_free(run, map.blocked.words);
    return score_record(&parts, &indoor_scale, run, world);
}
