/* A hard-rock mine. The ore body is a steep sheet that runs along x, to the north of a decline. Each time that the
 * decline comes back to its northernmost point, an access leaves it for a level. There a drive follows the ore both
 * ways, with crosscuts into the ore, and stubs and bays on the other side. Raises join the stubs of neighbouring
 * levels. */
#include "engine/tunnel/workings/sketch.h"

#include "engine/geometry/curl_noise.h"
#include "engine/geometry/shapes/footprint.h"

/* These lengths are in widths of a tunnel. */
#define ACCESS_LENGTH 6.5
#define STATION_SPACING 4.0 /* between the branches of a drive */
#define LEG_LENGTH 1.25     /* of the decline */
#define LEAST_PERIOD 24.0   /* of the decline from one level to the next, so that its turns are wide enough */

#define SWITCHBACK_SWING 95.0 /* degrees by which the decline turns away from the strike */
#define ORE_DIP 72.0          /* degrees */

typedef struct Mine {
    Sketch *sketch;
    double unit;           /* m: the width that the layout is scaled by */
    uint32_t noise;        /* seeds the ore body's bends */
    Indices stub_nodes[2]; /* the ends of the stubs on the level above, and on this one */
} Mine;

/* One half of a level's drive. */
typedef struct Drive {
    double direction; /* 1 for east, -1 for west */
    uint32_t tunnel, end;
    uint32_t last_crosscut; /* its far end, if the station before has one; else NO_INDEX */
} Drive;

/* Draws the decline, and lists the node at which each level's access leaves it. It is level around those nodes. */
static void draw_decline(const Mine *mine, size_t levels, Indices *accesses)
{
    Sketch *sketch = mine->sketch;
    const LevelsSpec *spec = &sketch->spec->levels;
    double period =
        greater(spec->spacing / grade_of(spec->slope) + 2.2 * LEG_LENGTH * mine->unit, LEAST_PERIOD * mine->unit);
    int legs = (int)ceil(period / (LEG_LENGTH * mine->unit));
    int first = -(int)clamp(0.2 * sketch->left / period * legs, 2, 0.35 * legs);
    Vec3 drift = {random_between(&sketch->random, -0.7, 0.7) * spec->spacing, spec->spacing / grade_of(ORE_DIP), 0};
    Vec3 at = {0, 0, 0};
    uint32_t tunnel = sketch_tunnel(sketch, sketch_node(sketch, at), SHARED_PROFILE);

    for (int leg = first; leg < legs * (int)(levels - 1); leg++) {
        int phase = (leg + legs) % legs;
        double turn = (leg + 0.5) / legs;
        double yaw = spec->decline == DECLINE_SPIRAL ? -360 * turn : -SWITCHBACK_SWING * sine(2 * PI * turn);

        at = vec_step(at, vec_unit(vec_step(vec_scale(heading_of(yaw), period), drift, 1)), period / legs);
        at.z -= phase == 0 || phase == legs - 1 ? 0 : spec->spacing / (legs - 2);

        uint32_t node = sketch_extend(sketch, tunnel, sketch_node(sketch, at));
        if (phase == legs - 1)
            array_push(sketch->run, accesses, node);
    }
}

/* Adds a crosscut into the ore. An ore drive may join its end to that of the one before, which closes a loop. */
static void add_crosscut(const Mine *mine, Drive *drive, uint32_t previous)
{
    Sketch *sketch = mine->sketch;
    Vec3 end = vec_step(sketch_position(sketch, drive->end), heading_of(random_between(&sketch->random, 82, 98)),
                        mine->unit * random_between(&sketch->random, 3.5, 6));

    if (sketch->left < 7 * mine->unit)
        return;
    drive->last_crosscut = sketch_branch(sketch, drive->end, end, SHARED_PROFILE);
    if (previous != NO_INDEX && random_unit(&sketch->random) < 0.35 && sketch->left > 7 * mine->unit)
        sketch_extend(sketch, sketch_tunnel(sketch, previous, SHARED_PROFILE), drive->last_crosscut);
}

static void add_stub_or_bay(Mine *mine, const Drive *drive)
{
    Sketch *sketch = mine->sketch;
    bool bay = random_unit(&sketch->random) < 0.35;
    double length = mine->unit * (bay ? 1.3 : random_between(&sketch->random, 1.9, 2.4));
    Vec3 end = vec_step(sketch_position(sketch, drive->end), (Vec3){0, -1, 0}, length);
    ProfileSpec wide = {sketch->spec->profile.shape, thousandths(1.5 * sketch->width),
                        thousandths(1.1 * sketch->height)};

    if (sketch->left < 4 * mine->unit)
        return;

    uint32_t node = sketch_branch(sketch, drive->end, end, bay ? wide : SHARED_PROFILE);
    if (!bay)
        array_push(sketch->run, &mine->stub_nodes[1], node);
}

static double bend_at(const Mine *mine, Vec3 point)
{
    return 0.7 * mine->unit
         * clamp(noise_at((Vec3){point.x / (16 * mine->unit), 0.5, point.z / 90}, mine->noise), -1.3, 1.3);
}

/* Advances a drive to its next station, or as far as the length allows, and adds that station's branches. */
static void advance(Mine *mine, Drive *drive, bool has_room)
{
    Sketch *sketch = mine->sketch;
    Vec3 from = sketch_position(sketch, drive->end), to = from;
    uint32_t previous = drive->last_crosscut;

    to.x += drive->direction * STATION_SPACING * mine->unit;
    to.y += bend_at(mine, to) - bend_at(mine, from);
    to = vec_mix(from, to, lesser(1, sketch->left / vec_distance(from, to)));
    if (drive->tunnel == NO_INDEX)
        drive->tunnel = sketch_tunnel(sketch, drive->end, SHARED_PROFILE);
    drive->end = sketch_extend(sketch, drive->tunnel, sketch_node(sketch, to));
    drive->last_crosscut = NO_INDEX;
    if (has_room && random_unit(&sketch->random) < 0.55)
        add_stub_or_bay(mine, drive);
    if (random_unit(&sketch->random) < 0.55)
        add_crosscut(mine, drive, previous);
}

/* Joins the two stubs that lie most nearly above each other, if they are near enough for a steep raise. */
static void add_raise(Mine *mine)
{
    Sketch *sketch = mine->sketch;
    const Indices *upper = &mine->stub_nodes[0], *lower = &mine->stub_nodes[1];
    double least = 1.2 * sketch->spec->levels.spacing;
    size_t top = 0, foot = lower->count;

    for (size_t i = 0; i < upper->count; i++) {
        for (size_t j = 0; j < lower->count; j++) {
            double length =
                vec_distance(sketch_position(sketch, upper->items[i]), sketch_position(sketch, lower->items[j]));
            if (length < least) {
                least = length;
                top = i;
                foot = j;
            }
        }
    }
    if (foot == lower->count)
        return;
    sketch_extend(sketch, sketch_tunnel(sketch, upper->items[top], sketch_small_profile(sketch, 2.4, 2.4)),
                  lower->items[foot]);
    lower->items[foot] = lower->items[--mine->stub_nodes[1].count]; /* the next raise must start elsewhere */
}

/* Draws a level that uses up the sketch's length. A raise is added as soon as there is a place for one. */
static void draw_level(Mine *mine, uint32_t access)
{
    Sketch *sketch = mine->sketch;
    double length = lesser(ACCESS_LENGTH * mine->unit, 0.4 * sketch->left);
    Vec3 end = vec_step(sketch_position(sketch, access), (Vec3){0, 1, 0}, length);
    uint32_t hub = sketch_branch(sketch, access, end, SHARED_PROFILE);
    Drive drives[] = {{1, NO_INDEX, hub, NO_INDEX}, {-1, NO_INDEX, hub, NO_INDEX}};
    bool wants_raise = sketch->spec->levels.raises;

    run_free(sketch->run, mine->stub_nodes[0].items);
    mine->stub_nodes[0] = mine->stub_nodes[1];
    mine->stub_nodes[1] = (Indices){0};
    while (sketch->left > 1) {
        advance(mine, &drives[random_below(&sketch->random, 2)], length == ACCESS_LENGTH * mine->unit);

        double before = sketch->left;
        if (wants_raise && before > 1.2 * sketch->spec->levels.spacing)
            add_raise(mine);
        wants_raise &= sketch->left == before;
    }
}

void levels_draw(Sketch *sketch)
{
    const LevelsSpec *spec = &sketch->spec->levels;
    Mine mine = {sketch, greater(sketch->width, 4), .noise = (uint32_t)random_bits(&sketch->random)};
    double descent = greater(spec->spacing / grade_of(spec->slope), LEAST_PERIOD * mine.unit);
    size_t levels =
        (size_t)greater(1, lesser(round(sqrt(sketch->left / descent)), floor(1 + 0.45 * sketch->left / descent)));
    Indices accesses = {0};

    draw_decline(&mine, levels, &accesses);
    for (size_t i = 0; i < accesses.count; i++) {
        size_t below = accesses.count - 1 - i;
        double share = below ? random_between(&sketch->random, 0.75, 1.2) / (double)(below + 1) : 1;
        double kept = (1 - share) * sketch->left;

        sketch->left -= kept;
        draw_level(&mine, accesses.items[i]);
        sketch->left += kept;
    }
}
