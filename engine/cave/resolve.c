#include "engine/cave/resolve.h"

#include "engine/geometry/field/isosurface.h"
#include "engine/spec/read.h"

#define BYTES_PER_TRIANGLE 170    /* at the peak, with room for a cave that turns out rougher than most */
#define LOG_LENGTH_PER_POINT 0.16 /* the logarithm of the length factor that adds one point of difficulty */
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

    return cave_has_floor(spec) ? hypotenuse(core, cave_floor_depth(spec) + margin + 0.1) : core;
}

/* Returns about the area of the walls around `length` metres of passage, in square metres. */
static double wall_area(const CaveSpec *spec, double length)
{
    Range radii = radius_extremes(spec);
    double radius = sqrt(radii.min * radii.max);

    return 2 * PI * radius * (length + 2 * radius);
}

static void choose_radius(CaveSpec *spec, double level)
{
    CaveSpec usual = *spec;

    choose_number(&usual.resolution, 0.25);

    double roomy = greater(2 * usual.resolution, 1.3 * spec->robot.radius + usual.resolution);
    if (cave_has_floor(spec))
        roomy = greater(roomy, 1.15 * cave_core_radius(&usual));
    choose_range(&spec->radius, greater(mix(1.9, 0.8, level), roomy),
                 greater(mix(5, 3.8, level), lesser(2 * roomy, 30)));
}

/* Returns the least radius that the robot must fit, in metres. A drawn passage with a size of its own may be a squeeze,
 * as long as there is some other passage. */
static double robot_room(const CaveSpec *spec)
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
    while (cave_core_radius(spec) > robot_room(spec) && spec->resolution > greater(0.075, narrowest / 8))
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
            choose_number(&random_rule->target_length, isnan(spec->length)
                                                           ? stretch * round(mix(110, 1000, level * sqrt(level)))
                                                           : spec->length / (1 + spec->connect_dead_ends / 3));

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

bool cave_resolve(const CaveSpec *given, Run *run, CaveSpec *spec)
{
    double level = given->common.difficulty / 10, steepest = mix(10, 65, level);

    *spec = *given;
    if (!drawing_resolve(&spec->drawing, (DrawingRules){"passage", TIDY_TOLERANCE},
                         (int64_t *[]){&spec->start, &spec->goal}, run))
        return false;

    /* Nodes with no section get about the size of the others. */
    double narrow = drawing_section_radius(&spec->drawing, 0.25, run),
           wide = drawing_section_radius(&spec->drawing, 0.75, run);
    if (!isnan(narrow))
        choose_range(&spec->radius, greater(narrow, 0.2), greater(wide, 0.2));
    choose_radius(spec, level);
    if (cave_has_floor(spec))
        steepest = mix(0.2, 0.6, level) * spec->robot.max_slope / (1 + spec->common.attempt);
    choose_number(&spec->connect_dead_ends, spec->drawing.chains.count ? 0 : mix(0.1, 0.6, level));
    choose_number(&spec->max_slope, steepest);
    if (!isnan(spec->direction.x))
        choose_number(&spec->direction_strength, 0.12);
    choose_resolution(spec, narrow);
    choose_integer(&spec->surface_seed, spec->common.seed);
    if (!spec->drawing.chains.count)
        choose_grammar(spec, level);
    return !run->failed;
}

Box cave_shrunk_bounds(const CaveSpec *spec, double margin)
{
    if (isnan(spec->bounds.min.x))
        return box_around((Vec3){0, 0, 0}, (Vec3){0, 0, 0}, INFINITY);
    return box_around(spec->bounds.min, spec->bounds.max, -margin);
}

/* Returns the least distance in metres from the skeleton to the bounds that leaves room for the robot. */
static double least_margin(const CaveSpec *spec)
{
    return cave_core_radius(spec) + 1.5 * spec->resolution;
}

Box cave_outer_bounds(const CaveSpec *spec)
{
    return cave_shrunk_bounds(spec, least_margin(spec));
}

Box cave_inner_bounds(const CaveSpec *spec)
{
    Vec3 size = vec_sub(spec->bounds.max, spec->bounds.min);

    return cave_shrunk_bounds(spec, greater(least_margin(spec), lesser(1.3 * spec->radius.max,
                                                                       0.4 * lesser(size.x, lesser(size.y, size.z)))));
}

static void check_bounds(const CaveSpec *spec, Run *run)
{
    Vec3 size = vec_sub(spec->bounds.max, spec->bounds.min);
    double margin = least_margin(spec);

    if (isnan(spec->bounds.min.x) != isnan(spec->bounds.max.x)) {
        run_fail(run, WW_BAD_SPEC, "/bounds", "needs both `min` and `max`");
        return;
    }
    if (size.x < 6 * margin || size.y < 6 * margin || size.z < 2 * margin) {
        run_fail(run, WW_BAD_SPEC, "/bounds",
                 "`max` must pass `min` by at least %.2f m in x and y and %.2f m in z, for the robot to fit",
                 6 * margin + 0.005, 2 * margin + 0.005);
        return;
    }
    for (size_t i = 0; i < spec->drawing.nodes.count; i++) {
        char pointer[SPEC_POINTER_SIZE] = "/nodes";
        if (vec_distance(box_clamp(cave_outer_bounds(spec), spec->drawing.nodes.items[i]), spec->drawing.nodes.items[i])
            == 0)
            continue;
        spec_extend_pointer(pointer, drawing_label(&spec->drawing, i).text);
        run_fail(run, WW_BAD_SPEC, pointer, "must lie at least %.2f m inside the bounds; move it, or widen them",
                 margin + 0.005);
    }
}

static void check_unused(const CaveSpec *given, Run *run)
{
    const char *drawn = "has no effect on a guide drawn with passages; drop one of them";
    bool tunes_random = spec_any_given(cave_random_rule_fields, &given->random_rule);
    const struct {
        bool given;
        const char *pointer;
    } grammar[] = {{given->axiom != NULL, "/axiom"},
                   {given->rules.count > 0, "/rules"},
                   {given->macros.count > 0, "/macros"},
                   {given->iterations != SPEC_ABSENT, "/iterations"},
                   {tunes_random, "/random_rule"},
                   {spec_any_given(cave_turtle_fields, &given->turtle), "/turtle"},
                   {!isnan(given->direction.x), "/direction"},
                   {!isnan(given->length), "/length"}};

    for (size_t i = 0; given->drawing.chains.count && i < COUNT_OF(grammar); i++)
        if (grammar[i].given)
            run_fail(run, WW_BAD_SPEC, grammar[i].pointer, "%s", drawn);
    if (!isnan(given->length) && !isnan(given->random_rule.target_length))
        run_fail(run, WW_BAD_SPEC, "/random_rule/target_length",
                 "has no effect when length is given; drop one of them");
    if (tunes_random && given->rules.count)
        run_fail(run, WW_BAD_SPEC, "/random_rule", "has no effect when rules are given; drop one of them");
    if (!isnan(given->direction_strength) && isnan(given->direction.x))
        run_fail(run, WW_BAD_SPEC, "/direction_strength", "has no effect without a direction; give one");
}

/* Returns about the least `radius` with which the robot would fit. An open resolution depends on that radius. */
static double least_radius(const CaveSpec *given)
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

bool cave_check_fields(const CaveSpec *given, const CaveSpec *spec, Run *run)
{
    double narrowest = robot_room(spec);

    check_unused(given, run);
    if (vec_length(spec->direction) == 0)
        run_fail(run, WW_BAD_SPEC, "/direction", "must not be all zeros; leave it out for no preference");
    if (spec->resolution > narrowest / 1.5)
        run_fail(run, WW_BAD_SPEC, "/resolution", "%g m is too coarse for a radius of %g m; use at most %.2f",
                 spec->resolution, narrowest, floor(100 * narrowest / 1.5) / 100);
    else if (cave_core_radius(spec) > narrowest)
        run_fail(
            run, WW_BAD_SPEC, "/radius",
            "the tightest squeeze has a radius of %g m, but the robot needs %.2f m; widen it, or lower robot.radius",
            narrowest, least_radius(given));
    if (spec->goal != SPEC_ABSENT && spec->goal == spec->start)
        run_fail(run, WW_BAD_SPEC, "/goal", "is the same node as start; name another, or leave it out");
    for (int i = 0; i < 2 && given->drawing.chains.count; i++)
        if ((i ? given->goal : given->start) >= (int64_t)given->drawing.nodes.count)
            run_fail(run, WW_BAD_SPEC, i ? "/goal" : "/start", "nodes are numbered from 0 to %zu; name one of them",
                     given->drawing.nodes.count - 1);
    check_bounds(spec, run);
    return !run->failed;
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
    *memory = (size_t)(24e6 + BYTES_PER_TRIANGLE * triangles
                       + 1200 * area * radii.max / (BRICK_SAMPLES * square(spec->resolution) * spec->resolution));
    return true;
}
