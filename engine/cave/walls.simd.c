/* The paper places a metaball at each structural point, and warps each one by noise. Here the metaball is an ellipsoid
 * that is swept from point to point, and the sweeps are blended. The warp depends only on the position, so it is
 * computed once for each sample, and only near the wall. Last, the robot's path along the skeleton is cleared again.
 *
 * If the cave has a floor, sediment then fills it to just below the skeleton. A sample takes the mean of its
 * heights above the nearby segments, weighted so steeply by nearness that each passage keeps its own floor. */
#include "engine/cave/walls.h"

#include "engine/geometry/field/brick_lanes.h"
#include "engine/geometry/noise.h"

#define FAR 1e3F           /* m: beyond any reach */
#define SILT 0.62F         /* the depth of the sediment floor below the skeleton, as a share of the half-height */
#define SURVEYED_SILT 0.9F /* the same, where a survey gives the height */
#define SURVEYED_BLEND 0.1 /* in place of METABALL_BLEND, which widens a passage at each node */
#define SURVEYED_ENDS 3.0F /* the ends of a leg reach 1 / sqrt(1 + this) as far as its walls */
#define SURVEYED_WARP 0.6F /* the share of the noise that is kept */
#define BENCH_WIDTH 0.3F   /* as a share of the shorter half-axis */
#define BED_FLATNESS 2     /* width over height of the Voronoi cells, because beds of rock break into slabs */
#define DIP_X 0.05F        /* the slope of the beds along x */
#define DIP_Y (-0.035F)    /* the slope of the beds along y */

/* Positions are metres from the brick's origin. */
typedef struct Work {
    const CaveWalls *walls;
    const BrickRequest *request;
    BrickLanes lanes;
    Floats wall[VECTORS];                          /* the signed distance to the blended metaballs */
    Floats size[VECTORS];                          /* their shorter half-axis, blended in the same way */
    Floats skeleton_squared[2][VECTORS];           /* the squared distance to the nearest roomy segment, and squeeze */
    Floats floor_weight[VECTORS], height[VECTORS]; /* the weighted sum of the heights above the segments */
} Work;

static void sweep_segment(Work *work, uint32_t index)
{
    const Capsule *segment = &work->walls->segments[index];
    const Section *ends = work->walls->sections[index];
    Vec3 from = vec_sub(segment->from, work->request->origin), along = vec_sub(segment->to, segment->from);
    Vec3s start = lanes_broadcast(from), direction = lanes_broadcast(along);
    float per_length = (float)(1 / greater(vec_dot(along, along), 1e-12)), reach = (float)segment->reach;
    double blend_share = work->walls->surveyed ? SURVEYED_BLEND : METABALL_BLEND;
    Floats *nearest = work->skeleton_squared[is_squeeze(ends[0], ends[1], work->walls->core)];
    float silt = (work->walls->surveyed ? SURVEYED_SILT : SILT)
               + (float)(square(along.z) * per_length * 2); /* no sediment settles in a shaft */

    for (int i = 0; i < VECTORS; i++) {
        Vec3s at = brick_lanes_position(&work->lanes, i), relative = {at.x - start.x, at.y - start.y, at.z - start.z};
        Floats share = lanes_clamp(lanes_dot(relative, direction) * per_length, 0, 1);
        Vec3s offset = lanes_step(relative, direction, -share);
        Floats level = offset.x * offset.x + offset.y * offset.y, squared = level + offset.z * offset.z;
        Ints reached = squared < reach * reach;
        if (!lanes_any(reached))
            continue;

        if (work->walls->floor_depth > 0) {
            Floats weight = lanes_positive(1 - squared / (reach * reach)) / (squared + 0.01F);
            weight *= weight;
            work->floor_weight[i] += weight;
            work->height[i] += weight * offset.z;
        }

        /* Flatten the ends of a surveyed leg, or a chamber would swallow the narrow stations next to it. */
        if (work->walls->surveyed)
            level += SURVEYED_ENDS * per_length * lanes_dot(offset, direction) * lanes_dot(offset, direction);

        Floats width = ends[0].half_width + (ends[1].half_width - ends[0].half_width) * share;
        Floats height = ends[0].half_height + (ends[1].half_height - ends[0].half_height) * share;
        Floats size = lanes_min(width, height), per_area = 1 / (width * height), per_width = height * per_area,
               per_height = width * per_area;
        Floats wide = level * (per_width * per_width) + 1e-12F, tall = offset.z * offset.z * (per_height * per_height);

        /* The ellipsoid's implicit function divided by its gradient approximates the distance near the wall. */
        Floats scaled = lanes_sqrt(wide + tall);
        Floats wall =
            (scaled - 1) * scaled / lanes_sqrt(wide * (per_width * per_width) + tall * (per_height * per_height));
        wall = lanes_max(wall, -offset.z - silt * height);

        /* The metaball's influence fades out toward the capsule's edge, so that the distance does not jump there. */
        Floats fade = lanes_positive(squared * (4 / (reach * reach)) - 3);
        wall += fade * fade * size;

        Floats blend = (float)blend_share * size,
               pull = lanes_clamp(
                   0.5F + (float)(0.5 / blend_share) * (work->wall[i] - wall) * lanes_max(per_width, per_height), 0, 1);
        Floats blended =
            lanes_select(pull < 1, lanes_mix(work->wall[i], wall, pull) - 0.5F * blend * pull * (1 - pull), wall);
        work->wall[i] = lanes_select(reached, blended, work->wall[i]);
        work->size[i] = lanes_select(reached, lanes_mix(work->size[i], size, pull), work->size[i]);
        nearest[i] = lanes_select(reached, lanes_min(squared, nearest[i]), nearest[i]);
    }
}

KERNEL Floats swelling(const CaveWalls *walls, Vec3s at)
{
    return noise_bound(noise_simplex(noise_rotate(at, 1.3F * (float)walls->noise.simplex.frequency), walls->seed));
}

/* The bed (layer of rock) at a point. `share` goes from 0 in this bed to 1 in the next. Beds slope a little, undulate,
 * and differ in thickness. */
typedef struct Bed {
    Vec3s lower, upper; /* three random numbers, from -1 to 1, for this bed and the next */
    Floats share;
} Bed;

KERNEL Bed bed_at(const CaveWalls *walls, Vec3s at, Floats swell)
{
    Floats level = (at.z - DIP_X * at.x - DIP_Y * at.y + 0.12F * swell) * (float)walls->noise.strata.frequency;
    Ints number = lanes_floor(level);
    Bits point = (Bits)number * NOISE_STRIDE_Z + walls->seed;
    Bed bed = {lanes_scale(noise_vector(point), lanes_of(0x1p-31F)),
               lanes_scale(noise_vector(point + NOISE_STRIDE_Z), lanes_of(0x1p-31F)), level - lanes_to_float(number)};

    /* Each bed blends into the next over 0.4 of the bed spacing, at a random height. */
    bed.share = lanes_clamp((bed.share - 0.5F - 0.3F * bed.lower.z) * 2.5F + 0.5F, 0, 1);
    return bed;
}

/* Returns noise from -0.5 to 0.5 that makes flat faces, each at its own depth, with cracks between them. */
KERNEL Floats facets(Vec3s at, const Layer *layer, uint32_t seed)
{
    float scale = (float)layer->frequency;
    Vec3s flattened = {(0.8F * at.x - 0.6F * at.y) * scale, (0.6F * at.x + 0.8F * at.y) * scale,
                       (at.z + 0.13F * at.x) * (BED_FLATNESS * scale)};
    Voronoi cells = noise_voronoi(flattened, seed);

    return lanes_min(2.4F * (cells.second - cells.nearest), 0.58F + 0.42F * cells.mark) - 0.5F;
}

/* Returns noise from -0.7 in the hollows to 1 on the ridges between them. */
KERNEL Floats scallops(const CaveWalls *walls, Vec3s at)
{
    Voronoi cups = noise_voronoi(noise_rotate(at, (float)walls->noise.scallops.frequency), walls->seed + 3);

    return lanes_min(2.6F * cups.nearest - 0.7F, lanes_of(1));
}

/* Returns how far the rock sticks into the metaball, in metres. */
KERNEL Floats warp(const CaveWalls *walls, Vec3s at, Floats size)
{
    const NoiseSpec *noise = &walls->noise;
    Floats swell = swelling(walls, at), rocky = (float)noise->simplex.amplitude * swell;
    Bed bed = bed_at(walls, at, swell);
    Floats fine = (float)noise->strata.amplitude * lanes_mix(bed.lower.x, bed.upper.x, bed.share);

    if (noise->rocks.amplitude > 0)
        rocky += (float)noise->rocks.amplitude * facets(at, &noise->rocks, walls->seed + 1);
    if (noise->blocks.amplitude > 0)
        rocky += (float)noise->blocks.amplitude * facets((Vec3s){at.y, -at.x, at.z}, &noise->blocks, walls->seed + 2);
    if (noise->scallops.amplitude > 0)
        fine += (float)noise->scallops.amplitude * scallops(walls, at);
    return (size * rocky + fine) * (walls->surveyed ? SURVEYED_WARP : 1);
}

KERNEL Floats outside(Floats coordinate, double low, double high, double origin)
{
    return lanes_max((float)greater(low - origin, -FAR) - coordinate, coordinate - (float)lesser(high - origin, FAR));
}

KERNEL Floats lay_floor(const Work *work, int i, Vec3s at, Floats air)
{
    const CaveWalls *walls = work->walls;
    Floats height = work->height[i] / (work->floor_weight[i] + 1e-20F) + walls->floor_depth;
    Vec3s place = brick_lanes_to_world(&work->lanes, at);

    height -= walls->floor_roughness
            * noise_bound(
                  noise_perlin_flat(0.4F * place.x - 0.3F * place.y, 0.3F * place.x + 0.4F * place.y, walls->seed + 4));
    if (walls->bench_height > 0) {
        /* A bench fills the foot of the smooth wall, but keeps out of the robot's way. */
        Floats off_bench = lanes_max(-work->wall[i] - BENCH_WIDTH * work->size[i],
                                     walls->core + walls->bench_height - lanes_sqrt(work->skeleton_squared[0][i]));
        height = lanes_min(height, lanes_max(off_bench, height - walls->bench_height));
    }
    return -lanes_smooth_min(-air, height, (float)work->request->cell);
}

void ISA_NAME(cave_walls_sample)(const void *shape, const BrickRequest *request, float distances[BRICK_SAMPLES])
{
    const CaveWalls *walls = shape;
    const Box *box = &walls->bounds;
    float band = (float)(FIELD_BAND * request->cell + cave_warp_limit(&walls->noise, 0));
    float band_per_size = (float)(cave_warp_limit(&walls->noise, 1) - cave_warp_limit(&walls->noise, 0));
    Work work;

    work.walls = walls;
    work.request = request;
    work.lanes = brick_lanes_for(request);
    brick_lanes_fill(work.wall, FAR);
    brick_lanes_fill(work.size, 0);
    brick_lanes_fill(work.skeleton_squared[0], FAR * FAR);
    brick_lanes_fill(work.skeleton_squared[1], FAR * FAR);
    brick_lanes_fill(work.floor_weight, 0);
    brick_lanes_fill(work.height, 0);
    for (size_t i = 0; i < request->capsule_count; i++)
        sweep_segment(&work, request->capsules[i]);

    for (int i = 0; i < VECTORS; i++) {
        Vec3s at = brick_lanes_position(&work.lanes, i);
        Floats wall = work.wall[i];
        Ints near = lanes_abs(wall) < band + band_per_size * work.size[i];

        if (lanes_any(near))
            wall = lanes_select(near, wall + warp(walls, brick_lanes_to_world(&work.lanes, at), work.size[i]), wall);
        wall = lanes_max(wall, outside(at.x, box->min.x, box->max.x, request->origin.x));
        wall = lanes_max(wall, outside(at.y, box->min.y, box->max.y, request->origin.y));
        wall = lanes_max(wall, outside(at.z, box->min.z, box->max.z, request->origin.z));
        wall = lanes_min(wall, lanes_sqrt(work.skeleton_squared[0][i]) - walls->core);
        wall = lanes_min(wall, lanes_sqrt(work.skeleton_squared[1][i]) - walls->least_radius);
        lanes_store(&distances[(size_t)i * LANES], walls->floor_depth > 0 ? lay_floor(&work, i, at, wall) : wall);
    }
}

/* Returns a colour in linear RGB. Hard beds, which stick out, are pale, and each bed has its own amount of rust. Cracks
 * and hollows are darker than ridges, and mud covers surfaces that face up. */
KERNEL Vec3s rock_colour(const CaveWalls *walls, Vec3s at, Floats upward)
{
    Floats swell = swelling(walls, at), mottle = noise_bound(noise_simplex(noise_rotate(at, 1.7F), walls->seed + 4));
    Bed bed = bed_at(walls, at, swell);
    Floats rust = lanes_clamp(0.3F + 0.55F * lanes_mix(bed.lower.y, bed.upper.y, bed.share) + 0.2F * swell, 0, 1);
    Floats light = (0.78F + 0.42F * lanes_mix(bed.lower.x, bed.upper.x, bed.share)) * (1 + 0.18F * mottle)
                 * (1 + 0.45F * facets(at, &walls->noise.rocks, walls->seed + 1))
                 * (0.92F + 0.2F * scallops(walls, at));
    Floats mud = lanes_clamp((upward - 0.8F + 0.15F * mottle) * 5, 0, 0.7F);
    Vec3s rock = {0.48F + 0.02F * rust, 0.45F - 0.12F * rust, 0.38F - 0.2F * rust};

    if (walls->basalt)
        return lanes_scale((Vec3s){0.1F + 0.05F * rust, 0.095F + 0.005F * rust, 0.1F - 0.015F * rust},
                           light * (1 - 0.3F * mud));
    return lanes_scale((Vec3s){lanes_mix(rock.x, lanes_of(0.25F), mud), lanes_mix(rock.y, lanes_of(0.18F), mud),
                               lanes_mix(rock.z, lanes_of(0.11F), mud)},
                       light);
}

void ISA_NAME(cave_walls_tint)(const CaveWalls *walls, Mesh *mesh, size_t begin, size_t end)
{
    for (size_t first = begin; first < end; first += LANES) {
        int count = end - first < LANES ? (int)(end - first) : LANES;
        Vec3s at = {0};
        Floats upward = {0};

        for (int i = 0; i < count; i++) {
            Vec3f position = mesh->positions[first + (size_t)i];
            at.x[i] = position.x;
            at.y[i] = position.y;
            at.z[i] = position.z;
            upward[i] = mesh->normals[first + (size_t)i].z;
        }

        Vec3s colour = lanes_scale(rock_colour(walls, at, upward), lanes_of(255));
        Ints red = lanes_truncate(colour.x), green = lanes_truncate(colour.y), blue = lanes_truncate(colour.z);
        for (int i = 0; i < count; i++)
            memcpy(mesh->tints[first + (size_t)i],
                   (uint8_t[]){(uint8_t)red[i], (uint8_t)green[i], (uint8_t)blue[i], 255}, 4);
    }
}
