/* What runs along whole tunnels: ducts, pipes, cables, tracks, conveyors, walkways, lamps and roof bolts. Lines follow
 * the tunnel's smooth section in straight pieces, as they do in a mine, whatever the rock does behind them. */
#include "engine/tunnel/fittings.h"

#include <stdlib.h>

/* Metres. */
#define LONGEST_PIECE 8.0
#define SHORTEST_PIECE 1.0
#define MAX_SAG 0.06 /* between a piece and the axis's curve */
#define BOLT_SPACING 1.2
#define SLEEPER_SPACING 0.7
#define WIDE_GAUGE 1.2 /* a wider track is in the middle, on sleepers that are cast into the floor */

#define STEEPEST_TRACK 5.0 /* degrees */

typedef struct Fitter {
    const Network *network;
    const FittingsSpec *spec;
    Site *site;
    const Tunnel *tunnel;
    const Sample *first, *last;
    double side; /* 1 if the left wall has the fewer openings, or else -1 */
} Fitter;

/* Where something lies in the section, in metres: to the left of the axis, and from the floor up to its base. */
typedef struct Mount {
    double aside, height;
    double depth, tallness; /* its own size */
    bool reversed;          /* its own y axis points to the right */
} Mount;

typedef Mount Mounter(const Fitter *fitter, Section section);

static double height_of(Section section)
{
    return section.roof + section.depth;
}

/* Returns the distance from the axis to the wall at a height above the floor, less most of the wall's bulges. */
static double wall_at(const Fitter *fitter, Section section, double height)
{
    const Profile *profile = &fitter->tunnel->profile;

    return section_half_width(profile->shape, section, height - section.depth)
         - 0.4 * profile->radius * profile->roughness;
}

static Mount mount_duct(const Fitter *fitter, Section section)
{
    double size = lesser(clamp(0.42 * section.half_width, 0.6, 1.4), 0.25 * height_of(section));
    double top = height_of(section) - 0.25 * section.rise - 0.05;

    return (Mount){fitter->side * greater(0, wall_at(fitter, section, top - 0.15 * size) - 0.4 * size), top - size,
                   size, .tallness = size};
}

static Mount mount_pipes(const Fitter *fitter, Section section)
{
    Vec3 size = models[CLASS_pipe].size;
    double height = 0.62 * height_of(section);

    return (Mount){-fitter->side * (wall_at(fitter, section, height + size.z) - size.y / 2), height, size.y,
                   .tallness = size.z};
}

static Mount mount_cable(const Fitter *fitter, Section section)
{
    Vec3 size = models[CLASS_cable].size;
    double height = (section.rise > 0 ? 0.55 : 0.85) * height_of(section);

    return (Mount){fitter->side * (wall_at(fitter, section, height) - size.y / 2), height, size.y, .tallness = size.z};
}

static Mount mount_conveyor(const Fitter *fitter, Section section)
{
    double depth = models[CLASS_conveyor].size.y;

    return (Mount){fitter->side * (wall_at(fitter, section, 0.1) - depth / 2 - 0.15), -0.1, depth,
                   .tallness = lesser(1.1, 0.45 * height_of(section))};
}

static Mount mount_walkway(const Fitter *fitter, Section section)
{
    double top = 0.15 * height_of(section), outer = wall_at(fitter, section, top) + 0.1;
    double inner = greater(outer - 1.15, fitter->site->clearance + 0.1);

    return (Mount){fitter->side * (inner + outer) / 2, -0.05, outer - inner, top + 0.05, fitter->side < 0};
}

static Mount mount_sleeper(const Fitter *fitter, Section section)
{
    double gauge = fitter->spec->gauge, width = 1.65 * gauge, tallness = models[CLASS_sleeper].size.z;

    if (gauge > WIDE_GAUGE)
        return (Mount){0, 0.006 - tallness, width, .tallness = tallness};
    return (Mount){fitter->side * (wall_at(fitter, section, 0) - width / 2 - 0.15), 0.06 - tallness, width,
                   .tallness = tallness};
}

static Mount mount_rail(const Fitter *fitter, Section section, double side)
{
    Mount sleeper = mount_sleeper(fitter, section);
    Vec3 size = models[CLASS_rail].size;

    return (Mount){sleeper.aside + side * (fitter->spec->gauge + size.y) / 2,
                   sleeper.height + sleeper.tallness + 0.11 - size.z, size.y, .tallness = size.z};
}

static Mount mount_left_rail(const Fitter *fitter, Section section)
{
    return mount_rail(fitter, section, 1);
}

static Mount mount_right_rail(const Fitter *fitter, Section section)
{
    return mount_rail(fitter, section, -1);
}

static Vec3 base_at(const Sample *sample, Mount mount)
{
    return vec_raise(vec_step(sample->position, vec_left_of(sample->tangent), mount.aside),
                     mount.height - sample->section.depth);
}

static bool is_shaft(const Fitter *fitter, const Sample *sample)
{
    return fitter->network->stops.items[sample->stop].shaft;
}

/* Adds an object whose x axis runs from one point to another. */
static bool add_between(const Fitter *fitter, ObjectClass class, Vec3 from, Vec3 to, Mount mount, bool flush)
{
    Vec3 along = vec_scale(vec_sub(to, from), mount.reversed ? -1 : 1), middle = vec_mix(from, to, 0.5);
    double length = hypotenuse(along.x, along.y);

    if (length < 0.1 || mount.depth < 0.04)
        return false;

    Object object =
        object_at(class, middle, degrees(arc_tangent(along.y, along.x)), (Vec3){length, mount.depth, mount.tallness});
    object.footprint.along.z = along.z / length;
    object.flush = flush;
    if (class == CLASS_sleeper)
        object.paint = flush ? PAINT_STONE : PAINT_WOOD; /* those that are cast into the floor are concrete */
    return site_add(fitter->site, object, middle.z - mount.height);
}

static bool may_end_at(const Fitter *fitter, const Sample *from, const Sample *to)
{
    for (const Sample *sample = from; sample < to; sample++)
        if (is_shaft(fitter, sample) || segment_distance(from->position, to->position, sample->position) > MAX_SAG)
            return false;
    return to->distance - from->distance <= LONGEST_PIECE;
}

/* Lays a line in pieces that are as long as the bends allow. A piece that would block the robot is halved. */
static void lay_line(const Fitter *fitter, ObjectClass class, Mounter *mount)
{
    for (const Sample *from = fitter->first, *to; from < fitter->last; from = to) {
        for (to = from + 1; to < fitter->last && may_end_at(fitter, from, to + 1);)
            to++;

        Mount start = mount(fitter, from->section);
        while (
            !is_shaft(fitter, from)
            && !add_between(fitter, class, base_at(from, start), base_at(to, mount(fitter, to->section)), start, false)
            && to - from > 1 && to->distance - from->distance > SHORTEST_PIECE)
            to = from + (to - from) / 2;
    }
}

/* Returns the place on the axis at a distance from the tunnel's start. `cursor` must not be past it. */
static Sample walk_to(const Fitter *fitter, const Sample **cursor, double distance)
{
    while (*cursor + 1 < fitter->last && (*cursor)[1].distance < distance)
        ++*cursor;

    Sample sample = **cursor;
    sample.position = vec_step(sample.position, sample.tangent, distance - sample.distance);
    return sample;
}

/* Calls `add` at even steps along the tunnel, except in shafts. */
static void repeat(const Fitter *fitter, double spacing, void (*add)(const Fitter *, const Sample *))
{
    const Sample *cursor = fitter->first;

    for (int i = 0; (i + 0.5) * spacing < fitter->last->distance; i++) {
        Sample sample = walk_to(fitter, &cursor, (i + 0.5) * spacing);
        if (!is_shaft(fitter, &sample))
            add(fitter, &sample);
    }
}

static void add_sleeper(const Fitter *fitter, const Sample *sample)
{
    Mount mount = mount_sleeper(fitter, sample->section);
    Vec3 base = base_at(sample, mount);
    double half = models[CLASS_sleeper].size.y / 2;

    add_between(fitter, CLASS_sleeper, vec_step(base, sample->tangent, -half), vec_step(base, sample->tangent, half),
                mount, fitter->spec->gauge > WIDE_GAUGE);
}

/* Hangs a fitting from the roof, along a direction. Half of it is in the rock. */
static void hang(const Fitter *fitter, ObjectClass class, const Sample *sample, double aside, Vec3 direction)
{
    Vec3 size = models[class].size, below = vec_step(sample->position, vec_left_of(sample->tangent), aside);
    Hit roof = mesh_index_cast(&fitter->site->world->index, below, vec_raise(below, 2 * fitter->tunnel->profile.reach));
    Vec3 base = vec_raise(below, roof.distance - size.z / 2),
         half = vec_scale(vec_unit(vec_flat(direction)), size.x / 2);

    half.z = -vec_dot(half, roof.normal) / lesser(roof.normal.z, -1e-9);
    if (roof.from_air && fabs(half.z) < 0.7 * size.x)
        add_between(fitter, class, vec_sub(base, half), vec_add(base, half),
                    (Mount){0, sample->section.depth + roof.distance, size.y, .tallness = size.z}, class == CLASS_bolt);
}

static void add_lamp(const Fitter *fitter, const Sample *sample)
{
    hang(fitter, CLASS_lamp, sample, -fitter->side * 0.15 * sample->section.half_width, sample->tangent);
}

static void add_bolts(const Fitter *fitter, const Sample *sample)
{
    int count = (int)greater(1, ceil(2 * sample->section.half_width / BOLT_SPACING) - 1);

    for (int i = 0; i < count; i++)
        hang(fitter, CLASS_bolt, sample, sample->section.half_width * (2.0 * (i + 1) / (count + 1) - 1),
             vec_left_of(sample->tangent));
}

static double choose_side(const Fitter *fitter)
{
    double walls = 0;

    for (uint32_t stop = fitter->tunnel->first_stop; stop <= fitter->tunnel->last_stop; stop++) {
        const Sample *sample = stop_sample(fitter->network, stop);

        for (int side = -1; side <= 1; side += 2)
            walls += side
                   * !isinf(site_cast(fitter->site, sample->position, vec_scale(vec_left_of(sample->tangent), side),
                                      3 * sample->section.half_width));
    }
    return walls < 0 ? -1 : 1;
}

static int compare_lengths(const void *first, const void *second)
{
    const Fitter *a = first, *b = second;

    if (a->last->distance == b->last->distance)
        return (a->tunnel > b->tunnel) - (a->tunnel < b->tunnel);
    return a->last->distance < b->last->distance ? 1 : -1;
}

/* Whether a tunnel gets a service of which `*share` of the network is still to have. If so, takes its part off. */
static bool takes(double *share, double part)
{
    bool wanted = *share > 1e-9;

    *share -= wanted ? part : 0;
    return wanted;
}

static void fit_tunnel(const Fitter *fitter, double part, FittingsSpec *wanted)
{
    const Network *network = fitter->network;
    double steepest = network_steepest(network, tunnel_first_sample(network, fitter->tunnel),
                                       tunnel_last_sample(network, fitter->tunnel));

    if (takes(&wanted->bolts, part))
        repeat(fitter, BOLT_SPACING, add_bolts);
    if (takes(&wanted->lamps, part))
        repeat(fitter, wanted->lamp_spacing, add_lamp);
    if (takes(&wanted->ducts, part))
        lay_line(fitter, CLASS_duct, mount_duct);
    if (takes(&wanted->pipes, part))
        lay_line(fitter, CLASS_pipe, mount_pipes);
    if (takes(&wanted->cables, part))
        lay_line(fitter, CLASS_cable, mount_cable);
    if (takes(&wanted->conveyor, part)) {
        lay_line(fitter, CLASS_conveyor, mount_conveyor);
        return; /* it leaves no room for the rest */
    }
    if (steepest <= STEEPEST_TRACK && takes(&wanted->rails, part)) {
        repeat(fitter, SLEEPER_SPACING, add_sleeper);
        lay_line(fitter, CLASS_rail, mount_left_rail);
        lay_line(fitter, CLASS_rail, mount_right_rail);
        if (wanted->gauge <= WIDE_GAUGE)
            return;
    }
    if (takes(&wanted->walkway, part))
        lay_line(fitter, CLASS_walkway, mount_walkway);
}

void services_install(const Network *network, const FittingsSpec *spec, Site *site)
{
    size_t count = network->tunnels.count;
    Fitter *fitters = run_alloc(site->run, count, sizeof *fitters);
    FittingsSpec wanted = *spec;
    double length = 0;

    if (!fitters)
        return;
    for (size_t i = 0; i < count; i++) {
        const Tunnel *tunnel = &network->tunnels.items[i];

        fitters[i] = (Fitter){network,
                              spec,
                              site,
                              tunnel,
                              stop_sample(network, tunnel->first_stop),
                              .last = stop_sample(network, tunnel->last_stop)};
        fitters[i].side = choose_side(&fitters[i]);
        length += tunnel_length(network, tunnel);
    }
    qsort(fitters, count, sizeof *fitters, compare_lengths);
    for (size_t i = 0; i < count && run_poll(site->run, 0); i++)
        fit_tunnel(&fitters[i], fitters[i].last->distance / length, &wanted);
    run_free(site->run, fitters);
}
