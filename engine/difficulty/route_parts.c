/* Rings of rays are cast at evenly spaced "stations" along the route, and their measurements are averaged. Clearance,
 * visibility, dispersion, width and tortuosity are the metrics of Perille, Truong, Xiao and Stone's "Benchmarking
 * Metric Ground Navigation" (BARN), computed from rays instead of grid cells. */
#include "engine/difficulty/ring.h"

#include <assert.h>

#include "engine/world/route.h"

#define STATION_SPACING 10.0                 /* m along the route, unless that gives too few or too many stations */
#define OPEN_RANGE (SENSOR_RANGE / 2)        /* m: a ray that gets this far counts as open */
#define LOOK_ALIKE_RMS (0.03 * SENSOR_RANGE) /* m: rings with a smaller RMS difference look alike */
#define SAME_PLACE_RANGE (SENSOR_RANGE / 2)  /* m: nearer stations count as the same place */

enum {
    MIN_STATIONS = 8,
    MAX_STATIONS = 32,
};

typedef struct Station {
    Vec3 sensor;
    Ring ring;
} Station;

static size_t visit_stations(const World *world, RingCaster *cast, const void *scene, Station stations[MAX_STATIONS])
{
    const Mission *mission = world_first_mission(world);
    const Points *route = &mission->route;
    size_t count = (size_t)clamp(route_length(route) / STATION_SPACING, MIN_STATIONS, MAX_STATIONS);

    assert(route->count >= 2);
    for (size_t i = 0; i < count; i++) {
        size_t point = (2 * i + 1) * (route->count - 1) / (2 * count);
        Vec3 ahead = vec_unit(vec_flat(vec_sub(route->items[point + 1], route->items[point])));

        stations[i].sensor = vec_raise(route->items[point], mission->travel == TRAVEL_DRIVE ? world->robot.height : 0);
        stations[i].ring = cast(scene, stations[i].sensor, vec_length(ahead) > 0 ? ahead : (Vec3){1, 0, 0});
    }
    return count;
}

static bool has_look_alike(const Station *station, const Station *stations, size_t count)
{
    for (const Station *other = stations; other < stations + count; other++) {
        double squares = 0;
        for (int ray = 0; ray < RING_RAYS; ray++)
            squares += square(station->ring.ranges[ray] - other->ring.ranges[ray]);
        if (squares < RING_RAYS * square(LOOK_ALIKE_RMS)
            && vec_distance(station->sensor, other->sensor) > SAME_PLACE_RANGE)
            return true;
    }
    return false;
}

/* Returns the mean of `wall_sines` over the six rays that point most nearly sideways. */
static double side_wall_sine(const Ring *ring)
{
    double sum = 0;

    for (int ray = RING_RAYS / 4 - 1; ray <= RING_RAYS / 4 + 1; ray++)
        sum += ring->wall_sines[ray] + ring->wall_sines[ray + RING_RAYS / 2];
    return sum / 6;
}

void parts_along_route(const World *world, RingCaster *cast, const void *scene, Parts *parts)
{
    const Mission *mission = world_first_mission(world);
    Station stations[MAX_STATIONS];
    size_t count = visit_stations(world, cast, scene, stations);
    Parts sums = {0};

    for (const Station *station = stations; station < stations + count; station++) {
        const double *ranges = station->ring.ranges;
        double nearest = INFINITY, narrowest = INFINITY;

        for (int ray = 0; ray < RING_RAYS; ray++) {
            nearest = lesser(nearest, ranges[ray]);
            narrowest = lesser(narrowest, ranges[ray] + ranges[(ray + RING_RAYS / 2) % RING_RAYS]);
            sums.dispersion += (ranges[ray] > OPEN_RANGE) != (ranges[(ray + 1) % RING_RAYS] > OPEN_RANGE);
        }
        sums.clearance += nearest;
        sums.width += narrowest;
        sums.visibility += ring_mean_range(&station->ring);
        sums.look_alikes += has_look_alike(station, stations, count);
        sums.roughness += side_wall_sine(&station->ring);
    }

    double share = 1 / (double)count, chord = vec_distance(mission->start, mission->goal);
    parts->clearance = share * sums.clearance / world->robot.radius;
    parts->width = share * sums.width / (2 * world->robot.radius);
    parts->visibility = 100 * share * sums.visibility / SENSOR_RANGE;
    parts->dispersion = share * sums.dispersion;
    parts->look_alikes = 100 * share * sums.look_alikes;
    parts->tortuosity = greater(1, route_length(&mission->route) / greater(chord, world->robot.radius));
    if (world->traits & TRAIT_ENCLOSED)
        parts->roughness = 100 * share * sums.roughness;
}
