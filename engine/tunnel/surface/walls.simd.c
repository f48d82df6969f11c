/* The paper moves rings of points in and out by Perlin noise, and reconstructs a surface from them. That surface is
 * known exactly, so this file computes the distance to it directly.
 *
 * Walls. The noise for a sample is read where the ray from the axis through the sample meets the smooth tube. This
 * leaves no seam, and each ray crosses the wall only once, so noise cannot break pieces off the tube. Where two tubes
 * face each other across a wedge of rock, the noise fades out, because it would make holes there.
 *
 * Floor. Each segment gives a plane, and a sample takes the mean of those planes, weighted by nearness. So there is one
 * smooth floor, whichever tunnel a sample belongs to.
 *
 * True sections. A sample takes the section at the nearest point of the tube's axis. A segment's plane then counts only
 * near its own air, so that a passage can run close above another one without burying it. */
#include "engine/tunnel/surface/walls.h"

#include "engine/geometry/field/brick_lanes.h"
#include "engine/geometry/noise.h"

enum {
    ROWS_AT_ONCE = MAX_LANES / BRICK_SIDE, /* segments are culled for this many rows together, at any width */
    KEPT_SWEEPS = 3,
};

#define FAR 1e3F              /* m: beyond any reach */
#define BLEND_CELLS 1.5F      /* the width over which tubes are blended */
#define CREASE_CELLS 1.0F     /* the width over which a wall is blended into its floor */
#define CORNER_CELLS 0.25F    /* the same, where tunnels have corners */
#define FLOOR_CELLS 1.5F      /* how far above its own roof a segment's plane still counts */
#define RAMP_INFLUENCE 0.05F  /* the weight of a plane farther down, so that no chamber undercuts a ramp */
#define FINE_OCTAVE 2.6F      /* the frequency of the fine octave, relative to the coarse one */
#define FLOOR_WAVELENGTH 2.5F /* m */

/* The offset of each sample from the nearest point of one tube's axis. */
typedef struct Sweep {
    Vec3s offset[VECTORS];
    Floats offset_squared[VECTORS];

    /* Only for true sections: the section at that point, and the sample's place in it. */
    struct Place {
        Floats half_width, roof, depth, rise;
        Floats aside_squared, above;
    } place[VECTORS];
    Floats wall[VECTORS]; /* the distance to the smooth wall */
} Sweep;

typedef struct Work {
    const Walls *walls;
    const BrickRequest *request;
    float cell, band;
    bool one_tube;
    BrickLanes lanes;

    Sweep sweeps[KEPT_SWEEPS + 1];                 /* the first tubes keep theirs; all later tubes share the last one */
    Floats floor_weight[VECTORS], height[VECTORS]; /* height above the floor; a weighted sum before lay_floor */
    Floats facing_weight[VECTORS];
    Vec3s facing[VECTORS]; /* the weighted sum of the directions from all tubes; short where they oppose */
    Floats floored[VECTORS], shafts[VECTORS];
} Work;

KERNEL struct Place place_along(const SegmentEnds *ends, Floats share, Floats aside_squared, Floats above)
{
    return (struct Place){(float)ends->from.half_width + (float)(ends->to.half_width - ends->from.half_width) * share,
                          (float)ends->from.roof + (float)(ends->to.roof - ends->from.roof) * share,
                          (float)ends->from.depth + (float)(ends->to.depth - ends->from.depth) * share,
                          (float)ends->from.rise + (float)(ends->to.rise - ends->from.rise) * share,
                          lanes_positive(aside_squared),
                          above};
}

KERNEL struct Place place_select(Ints condition, const struct Place *yes, const struct Place *no)
{
    return (struct Place){lanes_select(condition, yes->half_width, no->half_width),
                          lanes_select(condition, yes->roof, no->roof),
                          lanes_select(condition, yes->depth, no->depth),
                          lanes_select(condition, yes->rise, no->rise),
                          lanes_select(condition, yes->aside_squared, no->aside_squared),
                          lanes_select(condition, yes->above, no->above)};
}

/* Returns the weight of a true section's floor. `nearness` falls from 1 on the axis to 0 at the capsule's edge. */
KERNEL Floats weigh_floor(const Work *work, const Tube *tube, const struct Place *place, Floats nearness)
{
    Floats breadth = place->half_width + (tube->amplitude + work->band), height = place->above + place->depth;
    Floats inside = lanes_positive(1 - place->aside_squared / (breadth * breadth));
    Floats over = (place->above - place->roof - tube->amplitude) * (1 / (FLOOR_CELLS * work->cell));

    /* Downward, the weight fades slowly, or the lower floor of a neighbour would cut in under this one. */
    Floats under = (-height - work->walls->floor_roughness) / (place->depth + FLOOR_CELLS * work->cell);
    Floats own = inside * inside * inside * lanes_clamp(1 - lanes_max(over, under), 0, 1);
    Floats below = RAMP_INFLUENCE * nearness * nearness * nearness * lanes_clamp(-height * (1 / work->cell), 0, 1);

    return lanes_select(nearness > 0, own + below, lanes_of(0));
}

/* Updates the nearest axis point and, if asked, the floor, for the samples that a segment can reach. `ends` is NULL
 * unless sections are true. */
KERNEL void sweep_segment(Work *work, Sweep *sweep, const Capsule *segment, const SegmentEnds *ends, bool lays_floor,
                          const Tube *tube)
{
    Vec3 from = vec_sub(segment->from, work->request->origin), along = vec_sub(segment->to, segment->from);
    Box core = box_around(from, vec_add(from, along), 0);
    Vec3s start = lanes_broadcast(from), direction = lanes_broadcast(along);
    float per_length = (float)(1 / greater(vec_dot(along, along), 1e-12)),
          per_reach = (float)(1 / square(segment->reach));
    double per_run = along.z / greater(square(along.x) + square(along.y), 1e-12);
    float grade_x = (float)(along.x * per_run), grade_y = (float)(along.y * per_run);
    float level_share = 1 - (float)square(along.z) * per_length, floor_influence = tube->floor_influence;

    for (int z = 0; z < BRICK_SIDE; z++) {
        double level = z * work->request->cell;
        double spare = square(segment->reach) - square(level - clamp(level, core.min.z, core.max.z));
        if (spare <= 0)
            continue;

        double low = ceil((core.min.y - sqrt(spare)) / work->request->cell);
        double high = floor((core.max.y + sqrt(spare)) / work->request->cell);
        int first_row = (int)clamp(low, 0, BRICK_SIDE) / ROWS_AT_ONCE * ROWS_AT_ONCE;
        int end_row = ((int)clamp(high + 1, 0, BRICK_SIDE) + ROWS_AT_ONCE - 1) / ROWS_AT_ONCE * ROWS_AT_ONCE;
        int end = (z * BRICK_SIDE + end_row) * BRICK_SIDE / LANES;

        for (int i = (z * BRICK_SIDE + first_row) * BRICK_SIDE / LANES; i < end; i++) {
            Vec3s at = brick_lanes_position(&work->lanes, i),
                  relative = {at.x - start.x, at.y - start.y, at.z - start.z};
            Floats share = lanes_clamp(lanes_dot(relative, direction) * per_length, 0, 1);
            Vec3s offset = lanes_step(relative, direction, -share), *best = &sweep->offset[i];
            Floats squared = lanes_dot(offset, offset);
            Ints nearer = squared < sweep->offset_squared[i];

            sweep->offset_squared[i] = lanes_min(squared, sweep->offset_squared[i]);
            *best = (Vec3s){lanes_select(nearer, offset.x, best->x), lanes_select(nearer, offset.y, best->y),
                            lanes_select(nearer, offset.z, best->z)};

            Floats above = relative.z - relative.x * grade_x - relative.y * grade_y;
            Floats weight = lanes_positive(1 - squared * per_reach);
            if (ends) {
                struct Place place = place_along(ends, share, squared - level_share * above * above, above);
                sweep->place[i] = place_select(nearer, &place, &sweep->place[i]);
                weight = weigh_floor(work, tube, &place, weight) * floor_influence;
                above += place.depth;
            } else {
                weight *= weight * weight * floor_influence;
            }
            if (lays_floor) {
                work->floor_weight[i] += weight;
                work->height[i] += weight * above;
            }
        }
    }
}

/* Returns about the signed distance to a section, as if it had no floor. */
KERNEL Floats section_distance(const struct Place *place, ProfileShape shape)
{
    Floats aside = lanes_sqrt(place->aside_squared), above = place->above - place->roof + place->rise;

    if (shape == PROFILE_RECTANGULAR)
        return lanes_max(aside - place->half_width, above);
    if (shape == PROFILE_ARCHED)
        above = lanes_positive(above);

    /* The ellipse's implicit function divided by its gradient approximates the distance near the wall. */
    Floats wide = aside / place->half_width + 1e-6F, tall = above / place->rise;
    Floats scaled = lanes_sqrt(wide * wide + tall * tall);
    wide /= place->half_width;
    tall /= place->rise;
    return (scaled - 1) * scaled / lanes_sqrt(wide * wide + tall * tall);
}

static void find_wall(const Work *work, Sweep *sweep, const Tube *tube, float reach)
{
    for (int i = 0; i < VECTORS; i++) {
        const struct Place *place = &sweep->place[i];
        Floats distance = lanes_sqrt(sweep->offset_squared[i]) + 1e-6F;

        if (!work->walls->segment_ends)
            sweep->wall[i] = distance - tube->radius;
        else
            sweep->wall[i] = lanes_select(distance < reach,
                                          tube->shaft ? distance - lanes_min(place->half_width, place->roof)
                                                      : section_distance(place, tube->shape),
                                          lanes_of(FAR));
    }
}

/* Sweeps the tube that contains the brick's capsule number `first`. Returns the first capsule of the next tube. */
static size_t sweep_tube(Work *work, Sweep *sweep, size_t first, bool lays_floor)
{
    const BrickRequest *request = work->request;
    const uint32_t *tubes = work->walls->segment_tubes;
    const Tube *tube = &work->walls->tubes[tubes[request->capsules[first]]];
    size_t next = first;

    brick_lanes_fill(sweep->offset_squared, FAR * FAR);
    memset(sweep->offset, 0, sizeof sweep->offset);
    if (work->walls->segment_ends)
        memset(sweep->place, 0, sizeof sweep->place);
    for (; next < request->capsule_count && tubes[request->capsules[next]] == tubes[request->capsules[first]]; next++) {
        const Capsule *segment = &work->walls->segments[request->capsules[next]];

        /* Each call is inlined, and loses the branches that it does not take. */
        if (work->walls->segment_ends)
            sweep_segment(work, sweep, segment, &work->walls->segment_ends[request->capsules[next]], lays_floor, tube);
        else if (lays_floor)
            sweep_segment(work, sweep, segment, NULL, true, tube);
        else
            sweep_segment(work, sweep, segment, NULL, false, tube);
    }
    find_wall(work, sweep, tube, (float)work->walls->segments[request->capsules[first]].reach);
    return next;
}

static void add_facing(Work *work, const Sweep *sweep, const Tube *tube)
{
    for (int i = 0; i < VECTORS; i++) {
        Floats distance = lanes_sqrt(sweep->offset_squared[i]) + 1e-6F;
        Floats weight =
            lanes_positive(work->walls->segment_ends ? tube->amplitude + work->band - sweep->wall[i]
                                                     : tube->radius + tube->amplitude + work->band - distance);
        weight *= weight;
        work->facing_weight[i] += weight;
        work->facing[i] = lanes_step(work->facing[i], sweep->offset[i], weight / distance);
    }
}

static void lay_floor(Work *work)
{
    const Walls *walls = work->walls;

    for (int i = 0; i < VECTORS; i++) {
        Floats height = work->height[i] / (work->floor_weight[i] + 1e-20F) + walls->floor_depth;
        Ints near = (lanes_abs(height) < work->band + walls->floor_roughness) & (work->floor_weight[i] > 0);

        if (walls->floor_roughness > 0 && lanes_any(near)) {
            Vec3s at = lanes_scale(brick_lanes_to_world(&work->lanes, brick_lanes_position(&work->lanes, i)),
                                   lanes_of(2 / FLOOR_WAVELENGTH));
            Floats noise = noise_perlin_flat(0.8F * at.x - 0.6F * at.y, 0.6F * at.x + 0.8F * at.y, walls->seeds[2]);
            height = lanes_select(near, height - walls->floor_roughness * noise_bound(noise), height);
        }
        work->height[i] = height;
    }
}

/* Returns noise from -1 to 1. The fine octave fades out when the cells are too large to show it. */
KERNEL Floats wall_noise(const Work *work, Vec3s at)
{
    const Walls *walls = work->walls;
    float fine_share = 0.45F * (float)clamp((walls->wavelength / FINE_OCTAVE / work->cell - 2) / 2, 0, 1);
    Vec3s coarse = noise_rotate(brick_lanes_to_world(&work->lanes, at), 2 / walls->wavelength);
    Floats noise = noise_perlin(coarse, walls->seeds[0]);

    if (fine_share > 0)
        noise += fine_share * noise_perlin(noise_rotate(coarse, FINE_OCTAVE), walls->seeds[1]);
    return noise_bound(noise);
}

/* Returns the signed distance to the space that noise must leave open. It never reaches outside a true section. */
KERNEL Floats core_distance(const Work *work, const Sweep *sweep, const Tube *tube, int i, Floats distance)
{
    const struct Place *place = &sweep->place[i];
    const Core *box = &work->walls->box;

    if (!work->walls->segment_ends)
        return distance - work->walls->core;
    if (tube->shaft)
        return lanes_max(sweep->wall[i], distance - (float)box->half_width);

    Floats top = lanes_max(lanes_of((float)box->roof), (float)box->height - place->depth);
    return lanes_max(sweep->wall[i],
                     lanes_max(lanes_sqrt(place->aside_squared) - (float)box->half_width, place->above - top));
}

/* Adds a tube to the air. */
static void carve_tube(Work *work, const Sweep *sweep, const Tube *tube)
{
    Floats *air = tube->shaft ? work->shafts : work->floored;
    float bottom = (float)greater(tube->bottom - work->request->origin.z, -FAR);

    for (int i = 0; i < VECTORS; i++) {
        Floats distance = lanes_sqrt(sweep->offset_squared[i]) + 1e-6F, wall = sweep->wall[i];
        Ints rough = lanes_abs(wall) < tube->amplitude + work->band;
        Vec3s at = brick_lanes_position(&work->lanes, i);

        if (!tube->shaft)
            rough &= work->height[i] > -work->band;
        if (tube->amplitude > 0 && lanes_any(rough)) {
            Floats bulge = tube->amplitude * wall_noise(work, lanes_step(at, sweep->offset[i], -wall / distance));
            if (!work->one_tube) {
                Vec3s facing = lanes_scale(work->facing[i], 1 / (work->facing_weight[i] + 1e-12F));
                bulge *= lanes_dot(facing, facing);
            }
            wall = lanes_select(rough, lanes_min(wall - bulge, core_distance(work, sweep, tube, i, distance)), wall);
        }

        /* A true section ends a little below its own floor, where another passage's floor may be the one that counts.
         */
        if (work->walls->segment_ends && !tube->shaft)
            wall = lanes_max(wall, -sweep->place[i].above - sweep->place[i].depth
                                       - (work->cell + work->walls->floor_roughness));
        air[i] = lanes_smooth_min(air[i], lanes_max(wall, bottom - at.z), BLEND_CELLS * work->cell);
    }
}

static const Tube *tube_of(const Work *work, size_t capsule)
{
    return &work->walls->tubes[work->walls->segment_tubes[work->request->capsules[capsule]]];
}

static void begin_work(Work *work, const Walls *walls, const BrickRequest *request)
{
    work->walls = walls;
    work->request = request;
    work->cell = (float)request->cell;
    work->band = FIELD_BAND * work->cell;
    work->one_tube = tube_of(work, 0) == tube_of(work, request->capsule_count - 1);
    work->lanes = brick_lanes_for(request);
    brick_lanes_fill(work->floor_weight, 0);
    brick_lanes_fill(work->height, 0);
    brick_lanes_fill(work->floored, FAR);
    brick_lanes_fill(work->shafts, FAR);
    if (!work->one_tube) {
        brick_lanes_fill(work->facing_weight, 0);
        memset(work->facing, 0, sizeof work->facing);
    }
}

void ISA_NAME(walls_sample)(const void *shape, const BrickRequest *request, float distances[BRICK_SAMPLES])
{
    size_t ends[KEPT_SWEEPS + 1] = {0};
    Work work;

    /* First compute what depends on all tubes: the floor, and where the noise fades. */
    begin_work(&work, shape, request);
    for (size_t first = 0, tube = 0, next; first < request->capsule_count; first = next, tube += tube < KEPT_SWEEPS) {
        next = ends[tube] = sweep_tube(&work, &work.sweeps[tube], first, !tube_of(&work, first)->shaft);
        if (!work.one_tube)
            add_facing(&work, &work.sweeps[tube], tube_of(&work, first));
    }
    lay_floor(&work);

    /* Then carve each tube's wall. */
    for (size_t first = 0, tube = 0, next; first < request->capsule_count; first = next, tube += tube < KEPT_SWEEPS) {
        next = tube < KEPT_SWEEPS ? ends[tube] : sweep_tube(&work, &work.sweeps[tube], first, false);
        carve_tube(&work, &work.sweeps[tube], tube_of(&work, first));
    }
    for (size_t i = 0; i < VECTORS; i++) {
        /* Round the crease between wall and floor, or slivers of air thinner than a cell would run along it. */
        Floats above_floor = -lanes_smooth_min(-work.floored[i], work.height[i],
                                               (work.walls->cornered ? CORNER_CELLS : CREASE_CELLS) * work.cell);
        lanes_store(&distances[i * LANES], lanes_min(above_floor, work.shafts[i]));
    }
}
