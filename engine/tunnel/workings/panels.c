/* A room-and-pillar coal mine, drawn in the order in which it would be mined. The main entries advance along x. From
 * each group of their crosscuts, a panel advances to the north, the south or both. Unmined barriers separate the
 * panels. */
#include "engine/tunnel/workings/sketch.h"

#include <assert.h>

#include "engine/geometry/curl_noise.h"

#define SEAM_WAVELENGTH 120.0 /* m */
#define UNEVENNESS 0.05       /* how far a junction may be off its place, as a share of the entries' spacing */

/* A junction, with the tunnels that end there so far. */
typedef struct Corner {
    uint32_t node;       /* NO_INDEX if it was not mined */
    uint32_t tunnels[2]; /* along x and along y, or NO_INDEX */
} Corner;

static const Corner UNMINED = {NO_INDEX, {NO_INDEX, NO_INDEX}};

typedef struct Seam {
    Sketch *sketch;
    uint32_t noise;
} Seam;

static Vec3 on_seam(const Seam *seam, Vec3 point)
{
    double amplitude = grade_of(seam->sketch->spec->panels.roll) * SEAM_WAVELENGTH / 8;

    point.z = amplitude * noise_at(vec_scale(vec_flat(point), 1 / SEAM_WAVELENGTH), seam->noise);
    return point;
}

/* Continues the tunnel that ends at a corner along an axis, or starts one there. */
static void join(Sketch *sketch, const Corner *from, Corner *to, int axis)
{
    uint32_t tunnel = from->tunnels[axis];

    if (tunnel == NO_INDEX || sketch_end(sketch, tunnel) != from->node) {
        ProfileSpec profile = SHARED_PROFILE;

        if (!isnan(sketch->spec->profile.width))
            profile.width = thousandths(sketch->width * random_between(&sketch->random, 1, 1.12));
        tunnel = sketch_tunnel(sketch, from->node, profile);
    }
    to->tunnels[axis] = tunnel;
    sketch_extend(sketch, tunnel, to->node);
}

/* Mines along an axis from `behind` to a new corner, and from there across to `beside`. Either may be unmined. If the
 * length does not allow that, or if this is a `face`, it stops part of the way and returns no corner. */
static Corner mine_to(const Seam *seam, Vec3 place, int axis, const Corner *behind, const Corner *beside, bool face)
{
    Sketch *sketch = seam->sketch;
    double slack = UNEVENNESS * sketch->spec->panels.spacing;
    Corner corner = UNMINED;

    if (behind->node == NO_INDEX || sketch->left < 1)
        return UNMINED;
    place.x += random_between(&sketch->random, -slack, slack);
    place.y += random_between(&sketch->random, -slack, slack);
    place = on_seam(seam, place);

    Vec3 from = sketch_position(sketch, behind->node);
    double ahead = vec_distance(from, place),
           across = beside->node == NO_INDEX ? 0 : vec_distance(sketch_position(sketch, beside->node), place);
    if (face || ahead + across > sketch->left) {
        double share = lesser(sketch->left / ahead, face ? random_between(&sketch->random, 0.25, 0.6) : 1);

        corner.node = sketch_node(sketch, on_seam(seam, vec_mix(from, place, share)));
        join(sketch, behind, &corner, axis);
        return UNMINED;
    }
    corner.node = sketch_node(sketch, place);
    join(sketch, behind, &corner, axis);
    if (across > 0)
        join(sketch, beside, &corner, !axis);
    return corner;
}

/* Mines a panel from a row of corners, to the north if `direction` is 1 and to the south if it is -1. Angled crosscuts
 * make a herringbone. */
static void mine_panel(const Seam *seam, Corner *row, Vec3 origin, double direction, double rows)
{
    Sketch *sketch = seam->sketch;
    const PanelsSpec *spec = &sketch->spec->panels;
    double lead = spec->spacing * grade_of(90 - random_in(&sketch->random, spec->crosscut_angle));
    int count = (int)round(rows * random_between(&sketch->random, 0.7, 1.3));

    for (int crosscut = 1; crosscut <= count + 1; crosscut++) {
        for (int i = 0; i < spec->entries; i++) {
            double ahead = crosscut * spec->crosscut_spacing + lead * floor(fabs(i - (double)(spec->entries - 1) / 2));
            Vec3 place = vec_add(origin, (Vec3){i * spec->spacing, direction * ahead, 0});

            row[i] = mine_to(seam, place, 1, &row[i], i ? &row[i - 1] : &UNMINED, crosscut > count);
        }
    }
}

/* Advances the mains by one crosscut, to `x`. */
static void advance_mains(const Seam *seam, Corner *mains, int count, double x)
{
    for (int i = 0; i < count; i++)
        mains[i] = mine_to(seam, (Vec3){x, i * seam->sketch->spec->panels.spacing, 0}, 0, &mains[i],
                           i ? &mains[i - 1] : &UNMINED, false);
}

void panels_draw(Sketch *sketch)
{
    const PanelsSpec *spec = &sketch->spec->panels;
    const Seam seam = {sketch, (uint32_t)random_bits(&sketch->random)};
    int count = (int)greater(2, (double)spec->entries - 1);
    double rows = greater(1, sqrt(sketch->left / spec->crosscut_spacing / (double)spec->entries) * 0.8), x = 0;
    Corner mains[MAX_ENTRIES] = {0}, edges[2][MAX_ENTRIES] = {0};

    assert(count >= 2 && count <= MAX_ENTRIES);

    /* The mains begin with one crosscut. */
    mains[0] = UNMINED;
    mains[0].node = sketch_node(sketch, on_seam(&seam, (Vec3){0, 0, 0}));
    for (int i = 1; i < count; i++)
        mains[i] = mine_to(&seam, (Vec3){0, i * spec->spacing, 0}, 1, &mains[i - 1], &UNMINED, false);

    while (sketch->left >= 1 && mains[0].node != NO_INDEX) {
        size_t sides = 1 + random_below(&sketch->random, 3); /* a bit for the south, and one for the north */
        double first = x + spec->crosscut_spacing * random_between(&sketch->random, 1, 1.5);

        for (int i = 0; i < spec->entries; i++) {
            x = first + i * spec->spacing;
            advance_mains(&seam, mains, count, x);
            edges[0][i] = mains[0];
            edges[1][i] = mains[count - 1];
        }
        for (int north = 0; north < 2; north++)
            if (sides >> north & 1)
                mine_panel(&seam, edges[north], (Vec3){first, north * (count - 1) * spec->spacing, 0}, 2 * north - 1,
                           rows);
    }
}
