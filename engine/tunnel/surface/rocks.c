#include "engine/tunnel/surface/surface.h"

#include <inttypes.h>

#include "engine/geometry/shapes/footprint.h"
#include "engine/tunnel/layout/axis_index.h"
#include "engine/tunnel/resolve.h"

#define MAX_SPREAD 1.3 /* how far a rock's corners and root may extend from its middle, in radii */

enum {
    SIDES = 6,
    FACETS = SIDES + 4,
    TRIES_PER_ROCK = 200,
    BLOCKS_PER_HEAP = 40, /* the blocks of rubble that are tried on each side of a cave-in */
};

typedef struct Facet {
    Vec3 normal;
    double offset; /* m from the foot */
} Facet;

/* Picks the planes that bound a rock: steep sides, sloping shoulders and a slanted top. */
static void cut_facets(const Rock *rock, Facet facets[FACETS])
{
    Random random = random_stream(rock->shape, "facets", 0);
    double turn = random_between(&random, 0, 360), top = greater(rock->height - rock->radius, 0);

    for (int i = 0; i < FACETS; i++) {
        bool side = i < SIDES, crown = i == FACETS - 1;
        Vec3 out = heading_of(turn + (i + random_between(&random, 0, 0.5)) * (side ? 360.0 / SIDES : 120));
        double lift = side ? random_between(&random, 0.05, 0.3) : crown ? 5 : random_between(&random, 0.8, 1.6);
        double inset = random_between(&random, 0.75, 0.95);
        Vec3 through = side  ? vec_raise(vec_scale(out, inset * rock->radius), top / 4)
                     : crown ? (Vec3){0, 0, rock->height}
                             : vec_raise(vec_scale(out, inset * 0.6 * rock->radius), rock->height - 0.1 * rock->radius);

        facets[i].normal = vec_unit(vec_raise(out, lift));
        facets[i].offset = vec_dot(facets[i].normal, through);
    }
}

/* Returns a signed distance to the rock, in metres. It is negative inside, and never more than the true distance. */
static double rock_distance(const Rock *rock, const Facet facets[FACETS], Vec3 point)
{
    Vec3 at = vec_sub(point, rock->foot);
    double distance = greater(hypotenuse(at.x, at.y) - MAX_SPREAD * rock->radius, -at.z - rock->root);

    for (int i = 0; i < FACETS; i++)
        distance = greater(distance, vec_dot(facets[i].normal, at) - facets[i].offset);
    return distance;
}

bool rocks_carve(const Rocks *rocks, Run *run, Field *field)
{
    for (const Rock *rock = rocks->items; rock < rocks->items + rocks->count && run_poll(run, 0); rock++) {
        double margin = FIELD_BAND * field->cell, width = MAX_SPREAD * rock->radius + margin;
        Cell low = cell_at(vec_sub(rock->foot, (Vec3){width, width, rock->root}), field->cell);
        Cell high = cell_at(vec_add(rock->foot, (Vec3){width, width, 1.3 * rock->height + margin}), field->cell);
        Facet facets[FACETS];

        cut_facets(rock, facets);
        for (Cell at = low; at.z <= high.z + 1; at.z++)
            for (at.y = low.y; at.y <= high.y + 1; at.y++)
                for (at.x = low.x; at.x <= high.x + 1; at.x++)
                    field_raise(field, at,
                                -rock_distance(rock, facets, vec_scale((Vec3){XYZ(at)}, field->cell)) / field->cell,
                                run);
    }
    return !run->failed;
}

typedef struct Scatter {
    const Network *network;
    const TunnelSpec *spec;
    AxisIndex axis_index;
    Random random;
    double clearance; /* m: the width kept free of rocks on each side of an axis */
} Scatter;

static double depth_below(const Scatter *scatter, uint32_t sample)
{
    Section section = scatter->network->samples.items[sample].section;

    return sample_stop(scatter->network, sample)->shaft ? section_size(section) : section.depth;
}

/* Whether a rock leaves the clearance around every axis free, from floor to roof. No route enters a stub, so there only
 * the axis itself must stay in the air. */
static bool is_out_of_the_way(Scatter *scatter, const Rock *rock)
{
    const Network *network = scatter->network;
    const Indices *near = axis_index_near(&scatter->axis_index, rock->foot);
    Facet facets[FACETS];

    cut_facets(rock, facets);
    for (size_t i = 0; i < near->count; i++) {
        Vec3 axis = network->samples.items[near->items[i]].position;
        Vec3 level = {axis.x, axis.y,
                      clamp(rock->foot.z - rock->root / 2, axis.z - depth_below(scatter, near->items[i]), axis.z)};

        if (sample_stop(network, near->items[i])->stub ? rock_distance(rock, facets, axis) < scatter->spec->resolution
                                                       : rock_distance(rock, facets, level) < scatter->clearance)
            return false;
    }
    return true;
}

/* Makes a rock on the floor near a sample. `ahead` is in metres along the axis, and `aside` in metres to its left. */
static Rock rock_near(Scatter *scatter, uint32_t sample, double ahead, double aside, double radius, double height)
{
    const Sample *at = &scatter->network->samples.items[sample];
    Vec3 left = vec_left_of(at->tangent);
    Vec3 foot =
        vec_raise(vec_step(vec_step(at->position, at->tangent, ahead), left, aside), -depth_below(scatter, sample));
    double root = scatter->spec->resolution + radius * fabs(at->tangent.z) * MAX_SPREAD;

    return (Rock){vec_thousandths(foot), thousandths(radius), thousandths(height),
                  root + (scatter->network->floored ? scatter->spec->floor.roughness : 0),
                  random_bits(&scatter->random)};
}

/* Proposes a rock beside the robot's path, and returns whether it may stay. Its middle is on the floor if there is
 * room. Otherwise it may stand partly in the wall, with its middle at most half a radius beyond the floor's edge. */
static bool propose_rock(Scatter *scatter, Rock *rock)
{
    const Network *network = scatter->network;
    uint32_t sample = (uint32_t)random_below(&scatter->random, network->samples.count);
    const Profile *profile = &sample_tunnel(network, sample)->profile;
    double radius = random_in(&scatter->random, scatter->spec->rocks.radius);
    double nearest = scatter->clearance + 0.85 * radius;
    Section section = network->samples.items[sample].section;
    double edge =
        network->true_sections
            ? section_half_width(profile->shape, section, -section.depth) - profile->radius * profile->roughness / 2
            : sqrt(greater(0, square(profile->radius * (1 - profile->roughness / 2)) - square(section.depth)));
    double aside = random_between(&scatter->random, nearest, greater(edge, nearest + 0.2 * radius));
    double height = radius * random_between(&scatter->random, 0.9, 1.4);

    aside *= random_below(&scatter->random, 2) ? 1 : -1;
    *rock = rock_near(scatter, sample, 0, aside, radius, height);
    return !sample_stop(network, sample)->shaft && fabs(aside) - radius / 2 < edge && is_out_of_the_way(scatter, rock);
}

static bool scatter_rocks(Scatter *scatter, Run *run, Rocks *rocks)
{
    const RockSpec *asked = &scatter->spec->rocks;
    PointGrid placed = {.range = 2 * asked->radius.max};
    Indices near = {0};

    for (int tries = 0; (int64_t)rocks->count < asked->count && run_poll(run, 0); tries++) {
        Rock rock;

        if (tries == TRIES_PER_ROCK)
            return run_fail(run, WW_INFEASIBLE, "/rocks/count",
                            "only %zu of %" PRId64
                            " rocks fit beside the robot's way; lower the count or rocks.radius, "
                            "or widen the tunnels",
                            rocks->count, asked->count);
        if (!propose_rock(scatter, &rock) || !point_grid_near(&placed, rock.foot, &near, run))
            continue;

        bool apart = true;
        for (size_t i = 0; i < near.count && rocks->items; i++)
            apart &= vec_distance(rocks->items[near.items[i]].foot, rock.foot)
                  >= rocks->items[near.items[i]].radius + rock.radius;
        if (apart && point_grid_add(&placed, rock.foot, (uint32_t)rocks->count, run) && array_push(run, rocks, rock))
            tries = -1;
    }
    return !run->failed;
}

/* Piles blocks from the floor to the roof across the closed end of a stub. `direction` is 1 if that end lies forward
 * along the tunnel, and -1 if it lies backward. */
static void heap_rubble(Scatter *scatter, uint32_t sample, double direction, Run *run, Rocks *rubble)
{
    double size = sample_tunnel(scatter->network, sample)->profile.radius, cell = scatter->spec->resolution;

    for (int i = 0; i < BLOCKS_PER_HEAP; i++) {
        double ahead = random_between(&scatter->random, -0.9, 1), aside = random_between(&scatter->random, -1, 1);
        double radius = greater(1.5 * cell, size * random_between(&scatter->random, 0.18, 0.32));
        double height = (size + depth_below(scatter, sample)) * square(ahead + 1.1) / 4.4
                      + radius * random_between(&scatter->random, 0.3, 0.9);
        Rock block = rock_near(scatter, sample, direction * ahead * size, aside * size, radius, height);

        if (is_out_of_the_way(scatter, &block))
            array_push(run, rubble, block);
    }
}

bool rocks_place(const Network *network, const TunnelSpec *spec, Run *run, Features *features)
{
    Scatter scatter = {network, spec, .random = random_stream((uint64_t)spec->common.seed, "rocks", 0),
                       .clearance = hypotenuse(spec->robot.radius + 0.6 * spec->resolution, SAMPLE_SPACING / 2)};
    double largest = greater(spec->rocks.count > 0 ? spec->rocks.radius.max : 0, network_widest_reach(network) / 2);

    if (spec->rocks.count <= 0 && !features->cave_ins.count)
        return true;
    if (!axis_index_build(network, MAX_SPREAD * largest + scatter.clearance + network_widest_reach(network), run,
                          &scatter.axis_index)
        || (spec->rocks.count > 0 && !scatter_rocks(&scatter, run, &features->rocks)))
        return false;
    scatter.random = random_stream((uint64_t)spec->common.seed, "rubble", 0);
    for (uint32_t i = 0; i < network->stops.count && spec->cave_ins.mode == CAVE_IN_BLOCK; i++) {
        const Stop *stop = &network->stops.items[i];
        if (network->nodes.items[stop->node].number == NO_INDEX)
            heap_rubble(&scatter, stop->sample, stop_is_last(network, i) ? 1 : -1, run, &features->rubble);
    }
    axis_index_free(&scatter.axis_index);
    return !run->failed;
}
