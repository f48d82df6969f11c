/* What stands here and there in tunnels: steel sets, props, stoppings, stores and debris. Each is measured to fit the
 * rock around it, by casting rays. */
#include "engine/tunnel/fittings.h"

#include "engine/tunnel/resolve.h"
#include "engine/world/graph.h"
#include "engine/world/route.h"

#define SET_SPACING 1.5 /* m */
#define FOOTING 0.15    /* m by which a fitting reaches into the floor and the rock */

enum {
    SETS_IN_GROUP = 5
};

typedef struct Dresser {
    const TunnelSpec *spec;
    Site site;
    Random random;
} Dresser;

static Spot spot_at(const AxisPoint *point)
{
    return (Spot){point->position, point->tangent, AXIS_SPACING};
}

static double headroom_at(const Site *site, Vec3 floor)
{
    return isnan(floor.z) ? NAN : 0.3 + site_cast(site, vec_raise(floor, 0.3), (Vec3){0, 0, 1}, 60);
}

/* Adds an object that reaches across the passage from `right` to `left`, and up from `bottom` to `top`. These are
 * metres to the left of the axis, and above the floor. */
static bool add_across(Site *site, ObjectClass class, const AxisPoint *point, Range across, Range heights)
{
    double yaw = spot_yaw(spot_at(point)) + 90;
    Vec3 base = vec_step(point->position, heading_of(yaw), range_middle(across));
    Vec3 size = {across.max - across.min, models[class].size.y, heights.max - heights.min};

    base.z = point->floor_z + heights.min;
    return size.x > 0.1 && size.x < 5 * point->radius && size.z > 0.1 && size.z < 5 * point->radius
        && site_add(site, object_at(class, base, yaw, size), point->floor_z);
}

/* A set's cap is as high as it can be while its legs stand near the walls. */
static void add_set(Site *site, const AxisPoint *point)
{
    Spot spot = spot_at(point);
    double height = headroom_at(site, spot_floor(site, spot, 0)),
           width = spot_wall(site, spot, 1, height / 2) + spot_wall(site, spot, -1, height / 2);

    for (int share = 19; share > 12 && isfinite(height); share--) {
        double top = height * share / 20;
        Range across = {-spot_wall(site, spot, -1, top), spot_wall(site, spot, 1, top)};

        if (across.max - across.min > 0.82 * width) {
            add_across(site, CLASS_support, point, across, (Range){-FOOTING, top});
            return;
        }
    }
}

/* A stopping is two walls and the lintel over its doorway. */
static void add_stopping(Site *site, const AxisPoint *point)
{
    Spot spot = spot_at(point);
    double height = headroom_at(site, spot_floor(site, spot, 0)) + 2 * FOOTING, door = site->clearance + 0.15;
    double lintel =
        greater(site->world->robot.height + 0.35, point->position.z - point->floor_z + site->clearance + 0.1);

    if (isfinite(height)
        && add_across(site, CLASS_stopping, point, (Range){door, spot_wall(site, spot, 1, height / 2) + 2 * FOOTING},
                      (Range){-FOOTING, height})
        && add_across(site, CLASS_stopping, point, (Range){-spot_wall(site, spot, -1, height / 2) - 2 * FOOTING, -door},
                      (Range){-FOOTING, height}))
        add_across(site, CLASS_stopping, point, (Range){-door, door}, (Range){lintel, height});
}

/* Stands an object near a wall, unless something else is there. A prop reaches up to the roof. */
static void add_at_wall(Dresser *dresser, ObjectClass class, Spot spot)
{
    Site *site = &dresser->site;
    Vec3 size = models[class].size;
    double side = random_below(&dresser->random, 2) ? 1 : -1,
           gap = size.y / 2 + random_between(&dresser->random, 0.15, 0.7);
    double wall = spot_wall(site, spot, side, 0.15), yaw = spot_yaw(spot) + random_between(&dresser->random, -20, 20);
    Vec3 floor = isnan(wall) ? (Vec3){0, 0, NAN} : spot_floor(site, spot, side * (wall - gap));
    double headroom = headroom_at(site, floor);

    size.z = class == CLASS_prop ? headroom + 0.08 : size.z;
    if (!(size.z < headroom + 0.1) || isinf(headroom) || fabs(floor.z - spot_floor(site, spot, 0).z) > 0.15)
        return;

    Object object = object_at(class, vec_raise(floor, -0.04), yaw, size);
    object.appearance = (uint32_t)random_bits(&dresser->random);
    if (!site_is_taken(site, &object))
        site_add(site, object, floor.z);
}

static Paint loose_paint(const TunnelSpec *spec)
{
    return spec->material == MATERIAL_COAL     ? PAINT_COAL
         : spec->material == MATERIAL_CONCRETE ? PAINT_RUBBLE
                                               : PAINT_STONE;
}

/* Fills the closed end of each stub that a cave-in left. */
static void add_falls(Dresser *dresser, const Network *network)
{
    for (uint32_t i = 0; i < network->stops.count; i++) {
        const Stop *stop = &network->stops.items[i];
        const Sample *end = &network->samples.items[stop->sample];
        Spot spot = {end->position, vec_scale(end->tangent, stop_is_last(network, i) ? 1 : -1), SAMPLE_SPACING};

        if (network->nodes.items[stop->node].number == NO_INDEX)
            debris_add_fall(&dresser->site, loose_paint(dresser->spec), spot, end->section.half_width,
                            end->section.roof + end->section.depth, &dresser->random);
    }
}

/* Dresses one point of an axis. `end` is the end of all axes. */
static void dress_point(Dresser *dresser, const AxisPoint *point, const AxisPoint *end)
{
    static const ObjectClass stores[] = {CLASS_barrel, CLASS_crate, CLASS_pallet};
    const TunnelSpec *spec = dresser->spec;
    Random *random = &dresser->random;
    Site *site = &dresser->site;
    Spot spot = spot_at(point);
    const size_t stride = (size_t)(SET_SPACING / AXIS_SPACING);

    debris_scatter(site, &spec->debris, loose_paint(spec), spot, random);
    if (fabs(point->tangent.z) > 0.3)
        return;
    if (spot_has(spot, spec->fittings.props, random))
        add_at_wall(dresser, CLASS_prop, spot);
    if (spot_has(spot, spec->fittings.stores, random))
        add_at_wall(dresser, stores[random_below(random, COUNT_OF(stores))], spot);

    /* Junctions take up about half of a mine. */
    if (spot_has(spot, 2 * spec->fittings.stoppings, random) && !point->junction)
        add_stopping(site, point);
    if (spot_has(spot, 2 * spec->fittings.supports / SETS_IN_GROUP, random))
        for (size_t i = 0; i < SETS_IN_GROUP * stride && point + i < end && point[i].tunnel == point->tunnel;
             i += stride)
            if (!point[i].junction)
                add_set(site, &point[i]);
}

/* Keeps every axis clear up to the middle of its tunnel. */
static bool keep_axes_clear(const Network *network, const TunnelSpec *spec, Site *site)
{
    World *world = site->world;
    const Mission *mission = world->missions.items;
    uint32_t *stops = network_edge_stops(network, site->run);
    bool *usable = run_alloc(site->run, world->graph.edges.count, sizeof *usable);
    ShortestPaths ways;

    for (size_t i = 0; !site->run->failed && i < world->graph.edges.count; i++) {
        const Stop *stop = &network->stops.items[stops[i]];
        usable[i] =
            mission->travel == TRAVEL_DRIVE ? network_is_drivable(network, stop, &world->robot) : !stop->squeeze;
    }
    if (site->run->failed
        || !graph_shortest_paths(&world->graph, network_find_node(network, spec->start), usable, site->run, &ways))
        return false;
    for (uint32_t i = 0, edge = 0; i < network->stops.count; i++) {
        const Stop *stop = &network->stops.items[i];
        bool reachable = stop_is_edge(network, i) && usable[edge++] && isfinite(ways.distances[stop->node]);

        for (uint32_t j = stop->sample; !stop_is_last(network, i) && j <= stop[1].sample; j++) {
            const Sample *sample = &network->samples.items[j];
            LanePoint point = {sample->position, sample->position.z, stop->shaft ? TRAVEL_FLY : mission->travel};

            if (point.travel == TRAVEL_DRIVE)
                point.position = route_floor_under(&world->index, sample->position, sample->section.depth);
            else
                point.position.z += tunnel_flight_lift(spec, sample->section.depth);
            site_keep_clear(site, point, reachable);
        }
    }
    return !site->run->failed;
}

double tunnel_dressing_memory(const TunnelSpec *spec, double length)
{
    const FittingsSpec *fittings = &spec->fittings;
    double bolts = greater(fittings->bolts, 0) * tunnel_radius_extremes(spec).max * 0.7; /* they have few faces */
    double others = spec_any_given(tunnel_fittings_fields, fittings) ? 2 : 0;

    return BYTES_PER_SOLID * ((bolts + others) * length + debris_count_solids(&spec->debris, length));
}

bool tunnel_dress(const Network *network, const TunnelSpec *spec, Run *run, World *world, size_t *obstacles)
{
    if (!spec_any_given(tunnel_fittings_fields, &spec->fittings) && !spec_any_given(debris_fields, &spec->debris)
        && spec->common.artifacts <= 0 && spec->cave_ins.mode != CAVE_IN_HEAP)
        return true;

    Dresser dresser = {spec, site_begin(world, spec->common.seed, run),
                       random_stream((uint64_t)spec->common.seed, "fittings", 0)};
    Site *site = &dresser.site;
    if (!keep_axes_clear(network, spec, site))
        return false;
    if (network->floored)
        services_install(network, &spec->fittings, site);

    size_t services = site->objects.count;
    if (spec->cave_ins.mode == CAVE_IN_HEAP)
        add_falls(&dresser, network);
    for (size_t i = 0; i < world->axes.count && run_poll_periodically(run, i); i++)
        dress_point(&dresser, &world->axes.items[i], world->axes.items + world->axes.count);
    *obstacles += site->objects.count - services;
    return site_finish(site, spec->common.artifacts);
}
