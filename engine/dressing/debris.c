#include "engine/dressing/debris.h"

#define REACH 30.0         /* m: the farthest that a floor or a wall is sought */
#define STEEPEST_GRADE 0.7 /* nothing stays on a steeper floor */
#define PUDDLE_GRADE 0.04  /* water runs off a steeper floor */

enum {
    FALL_BOULDERS = 8,
};

#define RATE(member, text)                                                                                             \
    SPEC_FIELD(DebrisSpec, member, SPEC_NUMBER), .unit = "1/km", .min = 0, .max = 2000, .help = (text)

const SpecField debris_fields[] = {
    {RATE(boulders, "Loose rocks, most of them small.")},
    {RATE(heaps, "Heaps of broken rock against a wall.")},
    {RATE(puddles, "Puddles, which form only where the floor is nearly level.")},
    {0},
};

static double grade_at(Spot spot)
{
    return spot.tangent.z / greater(hypotenuse(spot.tangent.x, spot.tangent.y), 1e-3);
}

double spot_wall(const Site *site, Spot spot, double side, double height)
{
    Vec3 from = vec_raise(spot_floor(site, spot, 0), height);
    double distance =
        isnan(from.z) ? INFINITY : site_cast(site, from, vec_scale(vec_left_of(spot.tangent), side), REACH);

    return isinf(distance) ? NAN : distance;
}

Vec3 spot_floor(const Site *site, Spot spot, double aside)
{
    Vec3 point = vec_step(spot.position, vec_left_of(spot.tangent), aside);

    point.z = site_floor(site, point, REACH);
    return point;
}

/* Adds a rock or a heap, sunk so that no gap shows under it. */
static void add_rock(Site *site, ObjectClass class, Paint paint, Vec3 floor, double yaw, Vec3 size, double grade,
                     Random *random)
{
    if (isnan(floor.z))
        return;

    Object rock = object_at(class, vec_raise(floor, -0.22 * size.z), yaw, size);
    rock.footprint.along.z = grade;
    rock.paint = paint;
    rock.appearance = (uint32_t)random_bits(random);
    site_add(site, rock, floor.z);
}

/* Small boulders are the most common, and wide passages have larger ones. */
static void add_boulder(Site *site, Paint paint, Spot spot, double side, Random *random)
{
    double wall = spot_wall(site, spot, side, 0.4), unit = random_unit(random);
    double width = mix(0.25, clamp(0.45 * wall, 0.5, 2), unit * unit * unit);
    double aside = random_between(random, lesser(site->clearance + width / 2, wall), wall);
    double yaw = random_between(random, -180, 180), depth = width * random_between(random, 0.65, 1);
    double height = width * random_between(random, 0.55, 0.9);

    if (!isnan(wall))
        add_rock(site, CLASS_boulder, paint, spot_floor(site, spot, side * aside), yaw, (Vec3){width, depth, height}, 0,
                 random);
}

void debris_add_heap(Site *site, Paint paint, Spot spot, double side, double share, Random *random)
{
    double wall = spot_wall(site, spot, side, 0.4), room = lesser(share * (wall - site->clearance - 0.1), 6);

    if (isnan(wall) || room < 0.4)
        return;

    /* A third of the heap is inside the wall. */
    double depth = 1.5 * room, length = depth * random_between(random, 1.2, 1.8);
    Vec3 floor = spot_floor(site, spot, side * (wall - 0.6 * room));
    add_rock(site, CLASS_heap, paint, vec_step(floor, vec_left_of(spot.tangent), side * 0.35 * room), spot_yaw(spot),
             (Vec3){length, depth, depth * random_between(random, 0.5, 0.7)}, grade_at(spot), random);
}

void debris_add_fall(Site *site, Paint paint, Spot spot, double half_width, double height, Random *random)
{
    Vec3 size = vec_scale((Vec3){1.5, 0.9, 0.9}, half_width), floor = spot_floor(site, spot, 0);

    /* Pairs of heaps are stacked up to the roof, each pair a little farther on. */
    for (int tier = 0; tier * size.z / 2 < height - size.z / 4; tier++) {
        Vec3 base = vec_step(vec_raise(floor, tier * size.z / 2), heading_of(spot_yaw(spot)),
                             site->clearance + 0.05 + size.y * (0.5 + 0.12 * tier));

        for (int side = -1; side <= 1; side += 2)
            add_rock(site, CLASS_heap, paint,
                     vec_step(base, vec_left_of(spot.tangent), side * half_width * (tier % 2 ? 0.25 : 0.5)),
                     spot_yaw(spot) + 90 * side, size, 0, random);
    }
    for (int i = 0; i < FALL_BOULDERS; i++) {
        Spot before = spot;

        before.position = vec_step(spot.position, spot.tangent, random_between(random, -1, 0.3) * half_width);
        add_boulder(site, paint, before, i % 2 ? 1 : -1, random);
    }
}

/* The water stands a little above the floor at its middle, so the floor's bumps shape its outline. */
static void add_puddle(Site *site, Spot spot, double side, Random *random)
{
    double wall = lesser(spot_wall(site, spot, side, 0.1), 3), length = wall * random_between(random, 0.6, 1.8);
    Vec3 floor = spot_floor(site, spot, side * wall * random_between(random, 0.1, 0.6));
    Vec3 size = {length, wall * random_between(random, 0.5, 0.9), 0.1};

    if (isnan(floor.z) || fabs(grade_at(spot)) > PUDDLE_GRADE)
        return;

    Object puddle = object_at(CLASS_puddle, vec_raise(floor, 0.008 - size.z), spot_yaw(spot), size);
    puddle.footprint.along.z = grade_at(spot);
    puddle.flush = true;
    site_add(site, puddle, floor.z);
}

void debris_scatter(Site *site, const DebrisSpec *spec, Paint paint, Spot spot, Random *random)
{
    double side = random_below(random, 2) ? 1 : -1;

    if (fabs(grade_at(spot)) > STEEPEST_GRADE)
        return;
    if (spot_has(spot, spec->boulders, random))
        add_boulder(site, paint, spot, side, random);
    if (spot_has(spot, spec->heaps, random))
        debris_add_heap(site, paint, spot, -side, random_between(random, 0.5, 1), random);
    if (spot_has(spot, spec->puddles, random))
        add_puddle(site, spot, side, random);
}
