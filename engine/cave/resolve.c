#include "engine/cave/resolve.h"

#include "engine/cave/styles.h"
#include "engine/geometry/field/isosurface.h"

#define BYTES_PER_TRIANGLE 170    /* at the peak, with room for a cave that turns out rougher than most */
#define LOG_LENGTH_PER_POINT 0.16 /* the logarithm of the length factor that adds one point of difficulty */
#define CHANNEL_LENGTH 650.0      /* m, at difficulty 5 */
#define TIDY_TOLERANCE 0.25       /* m */
#define FINEST_SURVEY_CELL 0.1    /* m: smaller passages are widened, rather than make all the cells finer */
#define SURVEY_TRIANGLES 1e7      /* the cells of a long survey are made coarser, to keep it near this */

static Range radius_extremes(const CaveSpec *spec)
{
    Range extremes = spec->drawing.chains.count && !(spec->connect_dead_ends > 0) ? (Range){INFINITY, 0} : spec->radius;

    for (size_t i = 0; i < spec->drawing.chains.count; i++)
        extremes = range_join(extremes, range_or(spec->drawing.chains.items[i].radius, spec->radius));
    return extremes;
}

double cave_core_radius(const CaveSpec *spec)
{
    double margin = 0.6 * spec->resolution, core = greater(1.5 * spec->resolution, spec->robot.radius + margin);

    return cave_is_walked(spec) ? hypotenuse(core, cave_floor_depth(spec) + margin + 0.1) : core;
}

/* Returns about the area of the walls around `length` metres of passage, in square metres. */
static double wall_area(const CaveSpec *spec, double length)
{
    Range radii = radius_extremes(spec);
    double radius = sqrt(radii.min * radii.max);

    return 2 * PI * radius * (length + 2 * radius);
}

/* Returns the least radius that leaves the robot some room, in metres. */
static double roomy_radius(const CaveSpec *spec)
{
    CaveSpec usual = *spec;

    choose_number(&usual.resolution, 0.25);

    double roomy = greater(2 * usual.resolution, 1.3 * spec->robot.radius + usual.resolution);
    return cave_is_walked(spec) ? greater(roomy, 1.15 * cave_core_radius(&usual)) : roomy;
}

static void choose_radius(CaveSpec *spec, double level)
{
    double roomy = roomy_radius(spec);

    choose_range(&spec->radius, greater(mix(1.9, 0.8, level), roomy),
                 greater(mix(5, 3.8, level), lesser(2 * roomy, 30)));
}

double cave_robot_room(const CaveSpec *spec)
{
    bool shares_radius = spec->connect_dead_ends > 0;
    double widest = 0;

    if (!cave_allows_squeezes(spec))
        return radius_extremes(spec).min;
    for (const Chain *chain = spec->drawing.chains.items;
         chain < spec->drawing.chains.items + spec->drawing.chains.count; chain++) {
        shares_radius |= isnan(chain->radius.min);
        widest = greater(chain->radius.min, widest);
    }
    return spec->drawing.sections.count ? INFINITY : shares_radius ? spec->radius.min : widest;
}

/* Returns the length of the drawn legs, in metres. */
static double drawn_length(const Drawing *drawing)
{
    double length = 0;

    for (const Chain *chain = drawing->chains.items; chain < drawing->chains.items + drawing->chains.count; chain++)
        for (size_t i = 1; i < chain->nodes.count; i++)
            length += vec_distance(drawing->nodes.items[chain->nodes.items[i - 1]],
                                   drawing->nodes.items[chain->nodes.items[i]]);
    return length;
}

/* `narrow` is the radius that a quarter of the spec's `sections` stay under, or NAN. */
static void choose_resolution(CaveSpec *spec, double narrow)
{
    double narrowest = lesser(narrow, radius_extremes(spec).min);

    if (!isnan(spec->resolution))
        return;
    if (cave_allows_squeezes(spec))
        narrowest = greater(narrowest, 2.5 * FINEST_SURVEY_CELL);
    spec->resolution = thousandths(floor(20 * greater(lesser(0.25, narrowest / 2.5), narrowest / 8) + 1e-9) / 20);
    if (!spec->common.fitted)
        return;

    /* Finer cells need less room around the robot, and coarser ones keep a long cave within the limit. */
    while (cave_core_radius(spec) > cave_robot_room(spec) && spec->resolution > greater(0.075, narrowest / 8))
        spec->resolution = thousandths(spec->resolution - 0.05);
    spec->resolution =
        greater(ceil(100 * sqrt(ISOSURFACE_DENSITY * wall_area(spec, 1.3 * spec->length) / MAX_TRIANGLES)) / 100,
                spec->resolution);
    if (spec->drawing.sections.count) {
        double area = wall_area(spec, drawn_length(&spec->drawing));

        spec->resolution =
            greater(ceil(100 * sqrt(ISOSURFACE_DENSITY * area / SURVEY_TRIANGLES)) / 100, spec->resolution);
    }
}

static void choose_grammar(CaveSpec *spec, double level)
{
    RandomRuleSpec *random_rule = &spec->random_rule;

    /* Scale the step and the target length together, so that calibration does not change which rule is picked. */
    double stretch = exponential(spec->common.trim * LOG_LENGTH_PER_POINT);

    choose_number(&spec->turtle.step, clamp(stretch * 1.5 * sqrt(spec->radius.min * spec->radius.max), 0.5, 50));
    choose_number(&spec->turtle.step_change, 1.25);
    choose_number(&spec->turtle.angle, 22);
    choose_number(&spec->turtle.angle_change, 11);
    choose_number(&spec->turtle.wander, mix(6, 16, level));
    if (cave_has_random_rule(spec)) {
        if (random_rule->macros == SPEC_ABSENT && spec->iterations == SPEC_ABSENT && !spec->axiom)
            choose_number(&random_rule->target_length,
                          (isnan(spec->length) ? stretch * round(mix(110, 1000, level * sqrt(level)))
                                               : spec->length / (1 + spec->connect_dead_ends / 3))
                              / (1 + cave_pitch_share(spec)));

        /* Two rewrites of a rule of n macros, a third of which hold a Z, make about n (2 + n / 3) macros of 8 steps
         * each. Solve that for n. */
        double macros = isnan(random_rule->target_length)
                          ? mix(3, 8, level)
                          : sqrt(9 + 3 * random_rule->target_length / (8 * spec->turtle.step)) - 3;
        if (!isnan(spec->length) && macros < 2.5) {
            choose_integer(&spec->iterations, 1);
            macros = random_rule->target_length / (8 * spec->turtle.step);
        }
        choose_integer(&random_rule->macros, (int64_t)clamp(round(macros), 2, 100));
        choose_number(&random_rule->bracket_frequency, mix(0.1, 0.5, level));
    }
    choose_integer(&spec->iterations, 2);
    if (!spec->axiom)
        spec->axiom = "Z";
}

/* Scales the style's step as calibration asks, and widens its passages if the robot needs it. */
static void fit_style(const CaveSpec *given, CaveSpec *spec)
{
    double roomy = roomy_radius(spec);

    if (isnan(given->turtle.step))
        spec->turtle.step = thousandths(spec->turtle.step * exponential(spec->common.trim * LOG_LENGTH_PER_POINT));
    if (isnan(given->radius.min) && spec->radius.min < roomy)
        spec->radius = (Range){thousandths(roomy), thousandths(greater(spec->radius.max, lesser(1.6 * roomy, 30)))};
}

static void choose_channel(CaveSpec *spec, double level)
{
    choose_number(&spec->channel.swing, 60);
    choose_number(&spec->channel.braiding, 0.35);
    choose_number(&spec->connect_dead_ends, 0);
    choose_number(&spec->max_slope, lesser(4, spec->robot.max_slope / 3));
    choose_number(&spec->length,
                  round(CHANNEL_LENGTH * exponential(LOG_LENGTH_PER_POINT * (10 * level - 5 + spec->common.trim))));
}

bool cave_resolve(const CaveSpec *given, Run *run, CaveSpec *spec)
{
    double level = given->common.difficulty / 10, steepest = mix(10, 65, level);

    *spec = *given;
    if (!cave_apply_style(given, run, spec)
        || !drawing_resolve(&spec->drawing, (DrawingRules){"passage", TIDY_TOLERANCE},
                            (int64_t *[]){&spec->start, &spec->goal}, run))
        return false;
    fit_style(given, spec);

    /* Nodes with no section get about the size of the others. */
    double narrow = drawing_section_radius(&spec->drawing, 0.25, run),
           wide = drawing_section_radius(&spec->drawing, 0.75, run);
    if (!isnan(narrow))
        choose_range(&spec->radius, greater(narrow, 0.2), greater(wide, 0.2));
    choose_radius(spec, level);
    if (spec_any_given(cave_channel_fields, &spec->channel) && !spec->drawing.chains.count)
        choose_channel(spec, level);
    if (spec_any_given(cave_pitch_fields, &spec->pitches)) {
        choose_number(&spec->pitches.spacing, 80);
        choose_range(&spec->pitches.depth, 4, 30);
    }
    if (cave_has_floor(spec))
        steepest = mix(0.2, 0.6, level) * spec->robot.max_slope / (1 + spec->common.attempt);
    choose_number(&spec->connect_dead_ends, spec->drawing.chains.count ? 0 : mix(0.1, 0.6, level));
    choose_number(&spec->max_slope, steepest);
    if (!isnan(spec->direction.x))
        choose_number(&spec->direction_strength, 0.12);
    choose_resolution(spec, narrow);
    choose_integer(&spec->surface_seed, spec->common.seed);
    if (cave_has_grammar(spec))
        choose_grammar(spec, level);
    return !run->failed;
}

Box cave_shrunk_bounds(const CaveSpec *spec, double margin)
{
    if (isnan(spec->bounds.min.x))
        return box_around((Vec3){0, 0, 0}, (Vec3){0, 0, 0}, INFINITY);
    return box_around(spec->bounds.min, spec->bounds.max, -margin);
}

double cave_least_margin(const CaveSpec *spec)
{
    return cave_core_radius(spec) + 1.5 * spec->resolution;
}

Box cave_outer_bounds(const CaveSpec *spec)
{
    return cave_shrunk_bounds(spec, cave_least_margin(spec));
}

Box cave_inner_bounds(const CaveSpec *spec)
{
    Vec3 size = vec_sub(spec->bounds.max, spec->bounds.min);

    return cave_shrunk_bounds(
        spec,
        greater(cave_least_margin(spec), lesser(1.3 * spec->radius.max, 0.4 * lesser(size.x, lesser(size.y, size.z)))));
}

double cave_radius_needed(const CaveSpec *given)
{
    CaveSpec spec = *given;

    spec.drawing.chains.count = 0;
    for (spec.radius.min = 0.2; spec.radius.min < 30; spec.radius.min = ceil(101 * spec.radius.min) / 100) {
        spec.radius.max = spec.radius.min;
        spec.resolution = given->resolution;
        choose_resolution(&spec, NAN);
        if (cave_core_radius(&spec) <= spec.radius.min)
            break;
    }
    return spec.radius.min;
}

bool cave_check_cost(const CaveSpec *spec, double length, WwStatus status, Run *run, size_t *memory)
{
    Range radii = radius_extremes(spec);
    double area = wall_area(spec, length), farthest = 0;
    double triangles = ISOSURFACE_DENSITY * area / square(spec->resolution);

    if (length > MAX_CAVE_LENGTH * (isnan(spec->length) ? 1 : 2)) /* a layout may overshoot before it is corrected */
        return run_fail(run, status, spec->drawing.chains.count ? "/passages" : "/iterations",
                        "the passages would be about %.0f km long, and the limit is %g km; ask for fewer", length / 1e3,
                        MAX_CAVE_LENGTH / 1e3);
    if (triangles > MAX_TRIANGLES && status == WW_BAD_SPEC && !isnan(spec->length))
        return refuse_length(length, triangles, spec->resolution, run);
    if (triangles > MAX_TRIANGLES)
        return run_fail(run, status, "/resolution",
                        "%.1f km of passage would take about %.0f million triangles, and the limit is %d million; use "
                        "at least %.2f, or fewer iterations",
                        length / 1e3, triangles / 1e6, MAX_TRIANGLES / 1000000,
                        ceil(100 * spec->resolution * sqrt(triangles / MAX_TRIANGLES)) / 100);

    Vec3 start = box_clamp(cave_inner_bounds(spec), (Vec3){0, 0, 0});
    for (size_t i = 0; i <= spec->drawing.nodes.count; i++)
        farthest = greater(farthest, vec_largest(i < spec->drawing.nodes.count ? spec->drawing.nodes.items[i] : start));
    if (!isosurface_check_extent(farthest + length, spec->resolution, status, run))
        return false;
    *memory =
        (size_t)(24e6 + BYTES_PER_TRIANGLE * triangles + BYTES_PER_SOLID * debris_count_solids(&spec->debris, length)
                 + 1200 * area * radii.max / (BRICK_SAMPLES * square(spec->resolution) * spec->resolution));
    return true;
}
