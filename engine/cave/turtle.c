#include "engine/cave/skeleton.h"

#include <assert.h>

#include "engine/cave/resolve.h"

#define SHAFT_SHARE 0.6    /* of the pitches; the others are ramps */
#define SHAFT_WIDENING 1.6 /* of the least radius, in a pitch */
#define SWERVE 20.0        /* degrees: the step in which the turtle turns to stay within the bounds */

typedef struct Turtle {
    uint32_t node;
    double yaw, pitch, angle; /* degrees; the pitch may exceed the slope limit, so that U and D still cancel */
    double step;
    bool sealed;
} Turtle;

typedef struct TurtleContext {
    const CaveSpec *spec;
    Skeleton *skeleton;
    Box bounds;
    Random random, pitches;
    Run *run;
} TurtleContext;

static Vec3 heading_for(const TurtleContext *context, double yaw, double pitch)
{
    double slope = radians(clamp(pitch, -context->spec->max_slope, context->spec->max_slope));

    return (Vec3){cosine(radians(yaw)) * cosine(slope), sine(radians(yaw)) * cosine(slope), sine(slope)};
}

static double yaw_of(Vec3 direction)
{
    return degrees(arc_tangent(direction.y, direction.x));
}

static double pitch_of(Vec3 direction)
{
    return degrees(arc_tangent(direction.z, hypotenuse(direction.x, direction.y)));
}

static void bend_toward(Turtle *turtle, Vec3 direction, double strength)
{
    double turn = yaw_of(direction) - turtle->yaw;

    turtle->yaw += strength * (turn - 360 * round(turn / 360)) * vec_length(vec_flat(vec_unit(direction)));
    turtle->pitch = mix(turtle->pitch, pitch_of(direction), strength);
}

static bool drop_down_pitch(TurtleContext *context, Turtle *turtle)
{
    const CaveSpec *spec = context->spec;
    Range depths = spec->pitches.depth;
    double depth = depths.min * exponential(random_unit(&context->pitches) * logarithm(depths.max / depths.min));
    Range dips = random_unit(&context->pitches) < SHAFT_SHARE ? (Range){76, 90} : (Range){48, 68};
    Joint joint = {{lesser(SHAFT_WIDENING * spec->radius.min, spec->radius.max), spec->radius.max},
                   .sealed = turtle->sealed};
    int steps = (int)ceil(depth / turtle->step);

    for (int i = 0; i < steps && turtle->node != NO_INDEX; i++) {
        Vec3 from = context->skeleton->graph.nodes.items[turtle->node];
        double run = 1 / grade_of(lesser(random_in(&context->pitches, dips), 89.9));
        Vec3 to = box_clamp(
            context->bounds,
            vec_step(from, vec_raise(vec_scale(heading_for(context, turtle->yaw, 0), run), -1), depth / steps));

        if (vec_distance(from, to) >= 0.01)
            turtle->node = skeleton_add(context->skeleton, to, joint, turtle->node, context->run);
    }
    return turtle->node != NO_INDEX;
}

static bool move_forward(TurtleContext *context, Turtle *turtle)
{
    const CaveSpec *spec = context->spec;
    Vec3 from = context->skeleton->graph.nodes.items[turtle->node], to = from;
    double stray = random_between(&context->random, -1, 1) * spec->turtle.wander;
    double dip = random_between(&context->random, -0.5, 0.5) * spec->turtle.wander, swerve = 0;

    if (!isnan(spec->direction.x))
        bend_toward(turtle, spec->direction, spec->direction_strength);

    /* At a side of the bounds, take the smallest turn that stays inside. At their top or bottom, run level. */
    for (int tries = 0; tries * SWERVE < 360; tries++) {
        int turns = (tries + 1) / 2;
        swerve = (tries % 2 ? SWERVE : -SWERVE) * turns;
        to = vec_step(from, heading_for(context, turtle->yaw + stray + swerve, turtle->pitch + dip), turtle->step);
        if (vec_length(vec_flat(vec_sub(box_clamp(context->bounds, to), to))) == 0)
            break;
    }
    turtle->yaw += swerve;
    to = box_clamp(context->bounds, to);
    if (spec->max_slope < 90) {
        double rise = vec_length(vec_flat(vec_sub(to, from))) * grade_of(spec->max_slope);
        to.z = clamp(to.z, from.z - rise, from.z + rise);
    }
    if (vec_distance(from, to) < 0.01)
        return true;
    turtle->node = skeleton_add(context->skeleton, to, (Joint){spec->radius, .sealed = turtle->sealed}, turtle->node,
                                context->run);
    return turtle->node != NO_INDEX
        && (!(random_unit(&context->pitches) < turtle->step / spec->pitches.spacing)
            || drop_down_pitch(context, turtle));
}

/* Applies a symbol that changes the turtle's state without moving it. Symbols that only matter to rewriting do
 * nothing. */
static void apply_symbol(Turtle *turtle, char symbol, const TurtleSpec *spec)
{
    turtle->yaw += turtle->angle * ((symbol == 'L') - (symbol == 'R'));
    turtle->pitch += turtle->angle * ((symbol == 'U') - (symbol == 'D'));
    turtle->angle = clamp(turtle->angle + spec->angle_change * ((symbol == 'O') - (symbol == 'A')), 0, 180);
    if (symbol == 'B' || symbol == 'S')
        turtle->step = clamp(symbol == 'B' ? turtle->step * spec->step_change : turtle->step / spec->step_change,
                             spec->step / 4, spec->step * 4);
    turtle->sealed |= symbol == '0';
    turtle->yaw -= 360 * round(turtle->yaw / 360);
}

bool turtle_draw(const char *symbols, const CaveSpec *spec, Run *run, Skeleton *skeleton)
{
    TurtleContext context = {spec,
                             skeleton,
                             cave_inner_bounds(spec),
                             random_stream((uint64_t)spec->common.seed, "turtle", 0),
                             random_stream((uint64_t)spec->common.seed, "pitches", 0),
                             run};
    Vec3 start = spec->drawing.nodes.count ? spec->drawing.nodes.items[0] : box_clamp(context.bounds, (Vec3){0, 0, 0});
    Turtle turtle = {.yaw = isnan(spec->direction.x) ? 0 : yaw_of(spec->direction),
                     .angle = spec->turtle.angle,
                     .step = spec->turtle.step};
    ARRAY(Turtle) branches = {0};

    *skeleton = (Skeleton){0};
    context.bounds = box_include(context.bounds, start);
    skeleton_add(skeleton, start, (Joint){spec->radius, .sealed = true}, NO_INDEX, run);
    for (; *symbols && !run->failed; symbols++) {
        if (*symbols == 'F')
            move_forward(&context, &turtle);
        else if (*symbols == '[')
            (void)array_push(run, &branches, turtle);
        else if (*symbols == ']' && branches.count)
            turtle = branches.items[--branches.count];
        else
            apply_symbol(&turtle, *symbols, &spec->turtle);

        /* A 0 also seals the point that the turtle has reached, unless the current branch began at that point. */
        if (*symbols == '0' && (!branches.count || branches.items[branches.count - 1].node != turtle.node))
            skeleton->joints.items[turtle.node].sealed = true;
    }
    assert(run->failed || branches.count == 0);
    run_free(run, branches.items);
    return !run->failed
        && (skeleton->graph.edges.count
            || run_fail(run, WW_INFEASIBLE, "/macros",
                        "with this seed the turtle never moves; put an F in every string"));
}
