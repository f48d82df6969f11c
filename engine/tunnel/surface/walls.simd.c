/* The paper moves rings of points in and out by Perlin noise, and reconstructs a surface from them. That surface is
 * known exactly, so this file computes the distance to it directly.
 *
 * Walls. The noise for a sample is read where the ray from the axis through the sample meets the smooth tube. This
 * leaves no seam, and each ray crosses the wall only once, so noise cannot break pieces off the tube. Where two tubes
 * face each other across a wedge of rock, the noise fades out, because it would make holes there.
 *
 * Floor. Each segment gives a plane, and a sample takes the mean of those planes, weighted by nearness. So there is one
 * smooth floor, whichever tunnel a sample belongs to. */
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
#define FINE_OCTAVE 2.6F      /* the frequency of the fine octave, relative to the coarse one */
#define FLOOR_WAVELENGTH 2.5F /* m */

/* The offset of each sample from the nearest point of one tube's axis. */
typedef struct Sweep {
    Vec3s offset[VECTORS];
    Floats offset_squared[VECTORS];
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

/* Updates the nearest axis point and, if asked, the floor, for the samples that a segment can reach. */
KERNEL void sweep_segment(Work *work, Sweep *sweep, const Capsule *segment, bool lays_floor, float floor_influence)
{
    Vec3 from = vec_sub(segment->from, work->request->origin), along = vec_sub(segment->to, segment->from);
    Box core = box_around(from, vec_add(from, along), 0);
    Vec3s start = lanes_broadcast(from), direction = lanes_broadcast(along);
    float per_length = (float)(1 / greater(vec_dot(along, along), 1e-12)),
          per_reach = (float)(1 / square(segment->reach));
    double per_run = along.z / greater(square(along.x) + square(along.y), 1e-12);
    float grade_x = (float)(along.x * per_run), grade_y = (float)(along.y * per_run);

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
            if (lays_floor) {
                Floats weight = lanes_positive(1 - squared * per_reach);
                weight *= weight * weight * floor_influence;
                work->floor_weight[i] += weight;
                work->height[i] += weight * (relative.z - relative.x * grade_x - relative.y * grade_y);
            }
        }
    }
}

/* Sweeps the tube that contains the brick's capsule number `first`. Returns the first capsule of the next tube. */
static size_t sweep_tube(Work *work, Sweep *sweep, size_t first, bool lays_floor)
{
    const BrickRequest *request = work->request;
    const uint32_t *tubes = work->walls->segment_tubes;
    size_t next = first;

    brick_lanes_fill(sweep->offset_squared, FAR * FAR);
    memset(sweep->offset, 0, sizeof sweep->offset);
    for (; next < request->capsule_count && tubes[request->capsules[next]] == tubes[request->capsules[first]]; next++) {
        if (lays_floor)
            sweep_segment(work, sweep, &work->walls->segments[request->capsules[next]], true,
                          work->walls->tubes[tubes[request->capsules[first]]].floor_influence);
        else
            sweep_segment(work, sweep, &work->walls->segments[request->capsules[next]], false, 0);
    }
    return next;
}

static void add_facing(Work *work, const Sweep *sweep, const Tube *tube)
{
    for (int i = 0; i < VECTORS; i++) {
        Floats distance = lanes_sqrt(sweep->offset_squared[i]) + 1e-6F;
        Floats weight = lanes_positive(tube->radius + tube->amplitude + work->band - distance);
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

/* Adds a tube to the air. */
static void carve_tube(Work *work, const Sweep *sweep, const Tube *tube)
{
    Floats *air = tube->shaft ? work->shafts : work->floored;
    float bottom = (float)greater(tube->bottom - work->request->origin.z, -FAR);

    for (int i = 0; i < VECTORS; i++) {
        Floats distance = lanes_sqrt(sweep->offset_squared[i]) + 1e-6F, wall = distance - tube->radius;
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
            wall = lanes_select(rough, lanes_min(wall - bulge, distance - work->walls->core), wall);
        }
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
        Floats above_floor = -lanes_smooth_min(-work.floored[i], work.height[i], CREASE_CELLS * work.cell);
        lanes_store(&distances[i * LANES], lanes_min(above_floor, work.shafts[i]));
    }
}
