/* A ring on a mesh needs one search of the index instead of sixteen ray casts. The ring's plane cuts each nearby
 * triangle into a line segment, and each segment is tested against the rays. */
#include "engine/difficulty/ring.h"

#define COS_1 0.9238795325112867 /* the cosines of one, two and three sixteenths of a turn */
#define COS_2 0.7071067811865476
#define COS_3 0.3826834323650898

_Static_assert(RING_RAYS == 16, "the tables below are for sixteen rays");

/* The directions of half of the rays, with x ahead and y to the left. The other rays are their opposites. */
static const double ray_x[RING_RAYS / 2] = {1, COS_1, COS_2, COS_3, 0, -COS_3, -COS_2, -COS_1};
static const double ray_y[RING_RAYS / 2] = {0, COS_3, COS_2, COS_1, 1, COS_1, COS_2, COS_3};

typedef struct Slice {
    Footprint frame; /* the sensor's position and heading */
    Ring ring;
} Slice;

static bool cut_triangle(void *context, const Vec3 corners[3])
{
    Slice *slice = context;
    double level = slice->frame.centre.z;
    Vec3 ends[2];
    int found = 0;

    for (int i = 0, before = 2; i < 3 && found < 2; before = i++) {
        Vec3 from = corners[before], to = corners[i];
        if ((from.z < level) != (to.z < level))
            ends[found++] = footprint_to_local(&slice->frame, vec_mix(from, to, (level - from.z) / (to.z - from.z)));
    }
    for (int ray = 0; found == 2 && ray < RING_RAYS / 2; ray++) {
        double first = ray_x[ray] * ends[0].y - ray_y[ray] * ends[0].x;
        double second = ray_x[ray] * ends[1].y - ray_y[ray] * ends[1].x;
        if ((first < 0) == (second < 0))
            continue;

        Vec3 hit = vec_mix(ends[0], ends[1], first / (first - second));
        double along = ray_x[ray] * hit.x + ray_y[ray] * hit.y;
        int index = along < 0 ? ray + RING_RAYS / 2 : ray;
        if (fabs(along) < slice->ring.ranges[index]) {
            slice->ring.ranges[index] = fabs(along);
            slice->ring.wall_sines[index] = fabs(vec_unit(vec_sub(ends[1], ends[0])).y);
        }
    }
    return true;
}

Ring ring_on_mesh(const void *scene, Vec3 sensor, Vec3 ahead)
{
    Slice slice = {.frame = {.centre = sensor, .along = ahead}};
    Vec3 reach = {SENSOR_RANGE, SENSOR_RANGE, 0};

    for (int ray = 0; ray < RING_RAYS; ray++)
        slice.ring.ranges[ray] = SENSOR_RANGE;
    mesh_index_visit(scene, (Box){vec_sub(sensor, reach), vec_add(sensor, reach)}, cut_triangle, &slice);
    return slice.ring;
}

/* Returns the distance in metres to the first blocked pixel or the map's edge, up to SENSOR_RANGE. The ray advances one
 * pixel at a time, and every wall is too thick to be stepped over. */
static double march(const Occupancy *map, Vec3 sensor, Vec3 direction)
{
    const MapFrame *frame = &map->frame;
    Vec3 at = vec_scale(vec_sub(sensor, frame->origin), 1 / frame->pixel);
    int steps = 0, most = (int)(SENSOR_RANGE / frame->pixel + 0.5);

    for (; steps < most; steps++, at = vec_add(at, direction)) {
        int64_t x = (int64_t)(at.x + 1) - 1, y = (int64_t)(at.y + 1) - 1;
        if ((size_t)x >= frame->width || (size_t)y >= frame->height || bitmap_get(&map->blocked, (size_t)x, (size_t)y))
            break;
    }
    return steps * frame->pixel;
}

Ring ring_on_map(const void *scene, Vec3 sensor, Vec3 ahead)
{
    Ring ring = {0};

    for (int ray = 0; ray < RING_RAYS / 2; ray++) {
        Vec3 direction = footprint_to_world(&(Footprint){.along = ahead}, (Vec3){ray_x[ray], ray_y[ray], 0});
        ring.ranges[ray] = march(scene, sensor, direction);
        ring.ranges[ray + RING_RAYS / 2] = march(scene, sensor, vec_scale(direction, -1));
    }
    return ring;
}

double ring_mean_range(const Ring *ring)
{
    double sum = 0;

    for (int ray = 0; ray < RING_RAYS; ray++)
        sum += ring->ranges[ray];
    return sum / RING_RAYS;
}
