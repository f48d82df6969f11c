/* A channel as lava or a river cuts it. Its heading swings from side to side like a sine, which gives the meanders of
 * Langbein and Leopold, "River meanders: theory of minimum variance". Side channels leave it and come back. */
#include "engine/cave/skeleton.h"

#include "engine/cave/resolve.h"
#include "engine/geometry/curl_noise.h"
#include "engine/geometry/shapes/footprint.h"

/* These lengths are in the largest radius of the passages. */
#define STEP 0.6
#define WAVELENGTH 30.0

#define BRAID_RADIUS 0.75 /* as a share of the channel's */

static bool draw_channel(const CaveSpec *spec, double length, Random *random, Run *run, Skeleton *skeleton)
{
    size_t steps = (size_t)ceil(length / (STEP * spec->radius.max));
    double course = random_between(random, -180, 180), phase = random_between(random, 0, 2 * PI),
           step = length / (double)steps;
    uint32_t seed = (uint32_t)random_bits(random);
    Vec3 at = spec->drawing.nodes.count ? spec->drawing.nodes.items[0] : (Vec3){0, 0, 0};

    if (!isnan(spec->direction.x))
        course = degrees(arc_tangent(spec->direction.y, spec->direction.x));
    for (size_t i = 0; i <= steps; i++) {
        double waves = (double)i * step / (WAVELENGTH * spec->radius.max);
        double noise = clamp(noise_at((Vec3){waves, 0.5, 0.5}, seed), -2, 2),
               drift = noise_at((Vec3){waves / 3, 7.5, 0.5}, seed);

        if (skeleton_add(skeleton, at, (Joint){spec->radius, .sealed = true}, i ? (uint32_t)i - 1 : NO_INDEX, run)
            == NO_INDEX)
            return false;
        at = vec_step(
            at, heading_of(course + spec->channel.swing * (sine(phase + 2 * PI * waves + noise) + 0.25 * drift)), step);
    }
    return true;
}

/* Adds a side channel between two points of the channel, on the side away from the bend between them. It ends blindly
 * once it has used up `*left` metres. */
static bool draw_braid(const CaveSpec *spec, uint32_t first, uint32_t last, double bulge, double *left, Run *run,
                       Skeleton *skeleton)
{
    const Points *nodes = &skeleton->graph.nodes;
    Vec3 from = nodes->items[first], to = nodes->items[last], aside = vec_unit((Vec3){from.y - to.y, to.x - from.x, 0});
    double bend = vec_dot(vec_sub(nodes->items[(first + last) / 2], from), aside);
    Joint joint = {{greater(BRAID_RADIUS * spec->radius.min, cave_core_radius(spec)),
                    greater(BRAID_RADIUS * spec->radius.max, cave_core_radius(spec))},
                   .sealed = true};
    uint32_t node = first, steps = last - first;

    bulge = copysign(greater(bulge - fabs(bend), bulge / 3), -bend);
    for (uint32_t i = 1; i <= steps && *left > 0.5 && node != NO_INDEX; i++) {
        double share = (double)i / steps;
        Vec3 at = vec_step(vec_mix(from, to, share), aside, bulge * sine(PI * share));

        *left -= vec_distance(nodes->items[node], at);
        if (i == steps)
            return skeleton_join(skeleton, node, last, run);
        node = skeleton_add(skeleton, at, joint, node, run);
    }
    return node != NO_INDEX;
}

bool channel_draw(const CaveSpec *spec, uint64_t variant, Run *run, Skeleton *skeleton)
{
    Random random = random_stream((uint64_t)spec->common.seed, "channel", variant);
    double left = spec->channel.braiding * spec->length;

    *skeleton = (Skeleton){0};
    if (!draw_channel(spec, spec->length - left, &random, run, skeleton))
        return false;

    /* Give each side channel its own part of the channel to start from, so that they spread evenly. */
    double points = (double)skeleton->graph.nodes.count, parts = ceil(left / (STEP * spec->radius.max * 22));
    for (int i = 0; left > 0.5; i++) {
        double span = lesser(round(random_between(&random, 16, 32)), points - 1);
        uint32_t first = (uint32_t)((points - 1 - span) * (fmod(i, parts) + random_unit(&random)) / parts);

        if (!draw_braid(spec, first, first + (uint32_t)span, spec->radius.max * random_between(&random, 3.5, 6), &left,
                        run, skeleton))
            return false;
    }
    return true;
}
