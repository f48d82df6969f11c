#include "engine/world/occupancy.h"

#include <assert.h>

#include "engine/core/parallel.h"
#include "engine/geometry/shapes/triangle.h"

#define FINEST_PIXEL 0.05 /* m */
#define MAX_PIXELS 64e6   /* a larger map gets coarser pixels */
#define ROCK_MARGIN 1.0   /* m of rock round a network, so that its outer walls are on the map */

enum {
    BAND = 16 /* rows in one piece of a parallel loop */
};

static size_t pixels_to(const MapFrame *frame, double distance)
{
    return (size_t)greater(0, ceil(distance / frame->pixel - 1e-3));
}

static Vec3 pixel_centre(const MapFrame *frame, size_t x, size_t y)
{
    return vec_step(frame->origin, (Vec3){(double)x + 0.5, (double)y + 0.5, 0}, frame->pixel);
}

MapFrame occupancy_frame(const World *world)
{
    Box box = box_around(world->bounds.min, world->bounds.max, world->traits & TRAIT_ENCLOSED ? ROCK_MARGIN : 0);
    MapFrame frame = {.origin = vec_flat(vec_thousandths(box.min))};
    Vec3 size = vec_sub(box.max, frame.origin);

    frame.pixel = thousandths(FINEST_PIXEL * ceil(sqrt(size.x * size.y / MAX_PIXELS) / FINEST_PIXEL));
    frame.width = pixels_to(&frame, size.x);
    frame.height = pixels_to(&frame, size.y);
    return frame;
}

/* ---- Solids: a pixel is blocked if it touches one below the robot's top that is too tall to drive over ---- */

static void mark_solid(const Solid *solid, Occupancy *map)
{
    const MapFrame *frame = &map->frame;
    Box box = footprint_bounds(&solid->footprint, 0);
    Vec3 low = vec_sub(box.min, frame->origin), high = vec_sub(box.max, frame->origin), along = solid->footprint.along;
    bool fills_box = !solid_is_round(solid) && along.x * along.y == 0;
    double reach = frame->pixel / 2 * (solid_is_round(solid) ? M_SQRT2 : fabs(along.x) + fabs(along.y));
    size_t left = (size_t)greater(0, low.x / frame->pixel + 1e-3), right = pixels_to(frame, high.x);
    size_t bottom = (size_t)greater(0, low.y / frame->pixel + 1e-3), top = pixels_to(frame, high.y);

    right = right < frame->width ? right : frame->width;
    for (size_t y = bottom; y < top && y < frame->height; y++) {
        for (size_t x = left; x < right;) {
            uint64_t *word = &map->blocked.words[y * map->blocked.stride + x / 64], marks = 0;
            do
                marks |= (uint64_t)(fills_box || solid_plan_distance(solid, pixel_centre(frame, x, y)) < reach)
                      << x % 64;
            while (++x < right && x % 64);
            __atomic_fetch_or(word, marks, __ATOMIC_RELAXED); /* another thread's solid may share the word */
        }
    }
}

typedef struct Marking {
    const World *world;
    Occupancy *map;
} Marking;

static void mark_solids(void *context, size_t begin, size_t end)
{
    const Marking *marking = context;
    const World *world = marking->world;

    for (const Solid *solid = &world->solids.items[begin]; solid < &world->solids.items[end]; solid++)
        if (world->traits & TRAIT_OBJECTS ? solid->role == ROLE_OBSTACLE
                                          : solid->footprint.centre.z < world->robot.height
                                                && solid->footprint.centre.z + solid->height > SOLID_FLAT)
            mark_solid(solid, marking->map);
}

static bool map_solids(const World *world, Run *run, Occupancy *map)
{
    return parallel_for(run, world->solids.count, 2048, mark_solids, &(Marking){world, map});
}

bool occupancy_of_building(const World *world, double pixel, Run *run, Occupancy *map)
{
    MapFrame frame = {occupancy_frame(world).origin, .pixel = pixel};

    assert(world->traits & TRAIT_SOLIDS);
    frame.width = pixels_to(&frame, world->bounds.max.x - frame.origin.x);
    frame.height = pixels_to(&frame, world->bounds.max.y - frame.origin.y);
    *map = (Occupancy){.frame = frame};
    return bitmap_create(frame.width, frame.height, run, &map->blocked) && map_solids(world, run, map);
}

/* ---- Open ground: a pixel is blocked if the slope under the robot is too steep, or a step is too high ---- */

typedef struct Mapping {
    const World *world;
    Occupancy *map;
    MeshIndex index;
    Run *run;
} Mapping;

static double rise_across(const Heightfield *field, Vec3 centre, Vec3 direction, double length)
{
    return fabs(heightfield_height(field, vec_step(centre, direction, length / 2))
                - heightfield_height(field, vec_step(centre, direction, -length / 2)));
}

static void map_ground_rows(void *context, size_t begin, size_t end)
{
    const Mapping *mapping = context;
    const Heightfield *field = &mapping->world->ground.field;
    const Robot *robot = &mapping->world->robot;
    const Vec3 east = {1, 0, 0}, north = {0, 1, 0};
    double width = 2 * robot->radius, stride = robot->radius / 4, rise = width * grade_of(robot->max_slope);

    for (size_t y = begin; y < end; y++) {
        for (size_t x = 0; x < mapping->map->frame.width; x++) {
            Vec3 at = pixel_centre(&mapping->map->frame, x, y);
            if (hypotenuse(rise_across(field, at, east, width), rise_across(field, at, north, width)) > rise
                || greater(rise_across(field, at, east, stride), rise_across(field, at, north, stride))
                       > robot->max_step)
                bitmap_set(&mapping->map->blocked, x, y);
        }
    }
}

/* ---- Tunnels: a pixel is free if its lowest passage is tall enough and, for driving, not too steep ---- */

typedef struct Column {
    float floor, roof; /* m; infinite in solid rock */
    bool steep;
} Column;

typedef struct Band {
    const MapFrame *frame;
    size_t begin, end; /* rows */
    double grade;
    Column *columns;
} Band;

/* Returns twice a triangle's area as seen from above. It is positive if the corners are counter-clockwise. */
static double twice_signed_area(Vec3 a, Vec3 b, Vec3 c)
{
    return vec_cross(vec_sub(a, c), vec_sub(b, c)).z;
}

/* Rasterises a triangle into the band, keeping the lowest floor and the lowest roof of each pixel. */
static bool draw_triangle(void *context, const Vec3 corners[3])
{
    const Band *band = context;
    const MapFrame *frame = band->frame;
    Vec3 normal = triangle_normal(corners);
    Box box = triangle_box(corners);
    Vec3 low = vec_sub(box.min, frame->origin), high = vec_sub(box.max, frame->origin);
    size_t right = pixels_to(frame, high.x), top = pixels_to(frame, high.y);
    bool steep = hypotenuse(normal.x, normal.y) > band->grade * normal.z;

    for (size_t y = (size_t)greater((double)band->begin, low.y / frame->pixel); y < top && y < band->end; y++) {
        for (size_t x = (size_t)greater(0, low.x / frame->pixel); x < right && x < frame->width && normal.z; x++) {
            Vec3 at = pixel_centre(frame, x, y);
            double a = twice_signed_area(corners[1], corners[2], at) / normal.z,
                   b = twice_signed_area(corners[2], corners[0], at) / normal.z;
            double c = twice_signed_area(corners[0], corners[1], at) / normal.z;
            float z = (float)(a * corners[0].z + b * corners[1].z + c * corners[2].z);
            Column *column = &band->columns[(y - band->begin) * frame->width + x];

            if (a < 0 || b < 0 || c < 0)
                continue;
            if (normal.z > 0 && z < column->floor)
                *column = (Column){z, column->roof, steep};
            else if (normal.z < 0 && z < column->roof)
                column->roof = z;
        }
    }
    return true;
}

/* Marks the free pixels in `known`. map_tunnels adds the walls afterwards. */
static void map_tunnel_rows(void *context, size_t begin, size_t end)
{
    const Mapping *mapping = context;
    const World *world = mapping->world;
    const MapFrame *frame = &mapping->map->frame;
    bool flown = world_first_mission(world)->travel == TRAVEL_FLY;
    double room = flown ? 2 * world->robot.radius : world->robot.height;
    size_t count = (end - begin) * frame->width;
    Band band = {frame, begin, end, grade_of(world->robot.max_slope),
                 run_alloc_raw(mapping->run, count, sizeof(Column))};
    Box strip = world->bounds;

    if (!band.columns)
        return;
    for (size_t i = 0; i < count; i++)
        band.columns[i] = (Column){INFINITY, INFINITY, false};
    strip.min.y = pixel_centre(frame, 0, begin).y;
    strip.max.y = pixel_centre(frame, 0, end - 1).y;
    mesh_index_visit(&mapping->index, strip, draw_triangle, &band);
    for (size_t i = 0; i < count; i++)
        if (band.columns[i].roof - band.columns[i].floor >= room && (flown || !band.columns[i].steep))
            bitmap_set(&mapping->map->known, i % frame->width, begin + i / frame->width);
    run_free(mapping->run, band.columns);
}

/* As in a map that a robot has made, the walls are a thin band round the free space, and what lies behind them is
 * unknown. */
static bool map_tunnels(Mapping *mapping, Run *run)
{
    Occupancy *map = mapping->map;
    size_t words = map->known.stride * map->known.height;
    Mesh shell = mesh_shell(&mapping->world->mesh);

    if (!mesh_index_build(&shell, run, &mapping->index)
        || !parallel_for(run, map->frame.height, BAND, map_tunnel_rows, mapping))
        return false;
    mesh_index_free(&mapping->index, run);
    for (size_t i = 0; i < words; i++)
        map->blocked.words[i] = map->known.words[i];
    if (!bitmap_dilate(&map->known, 3, run))
        return false;
    for (size_t i = 0; i < words; i++)
        map->blocked.words[i] ^= map->known.words[i];
    if (!map_solids(mapping->world, run, map))
        return false;
    for (size_t i = 0; i < words; i++)
        map->blocked.words[i] &= map->known.words[i]; /* an object may reach into the rock */
    return true;
}

bool world_occupancy(const World *world, Run *run, Occupancy *map)
{
    Mapping mapping = {world, map, .run = run};

    map->frame = occupancy_frame(world);
    if (!bitmap_create(map->frame.width, map->frame.height, run, &map->blocked)
        || !bitmap_create(map->frame.width, map->frame.height, run, &map->known))
        return false;
    if (world->traits & TRAIT_ENCLOSED)
        return map_tunnels(&mapping, run);
    bitmap_invert(&map->known);
    return (!(world->traits & TRAIT_GROUND) || parallel_for(run, map->frame.height, BAND, map_ground_rows, &mapping))
        && map_solids(world, run, map);
}
