/* Calibration generates worlds until one has the requested score. Each "try" is the user's spec with three changes:
 * another `difficulty` (called the level here), perhaps another seed, and a trim (a small adjustment; see CommonSpec).
 * So the fields that the user gave always hold, and the search needs to know nothing about the kind.
 *
 * The score rises by about one point for each level. But a new level also gives a new layout, which adds noise to the
 * score. So the level is used only to get near: it moves by a shrinking fraction of each miss, as in stochastic
 * approximation. The trim keeps the layout, and removes the remaining error by the secant method. Only one world is in
 * memory at a time. */
#include "engine/calibrate.h"

#include <assert.h>
#include <string.h>

#include "engine/difficulty/score.h"
#include "engine/fitting.h"

#define SURFACE_ALLOWANCE 0.1 /* points of the tolerance that are reserved for the effect of another surface */
#define MAX_TRIM 2.0          /* points of difficulty */
#define WORK_LIMIT 8e9        /* bytes of estimated memory, summed over all tries; a proxy for their time */
#define HEADROOM 1.2          /* factor on the memory estimates, to cover the levels that were not estimated */

enum {
    MIN_TRIES = 5, /* even the largest allowed world can be generated this many times within a job's time limit */
    MAX_TRIES = 60,
    LEVELS_PER_SEED = 3,
    TRIMS_PER_LAYOUT = 3,
    TRIES_BEFORE_GIVING_UP = 5, /* the search is never called hopeless after fewer tries */
};

typedef struct Try {
    double level;
    int64_t seed;
    double trim;
} Try;

typedef struct Search {
    const WwSpec *spec;
    Run *run;
    World *world, initial_world;
    Mark mark;
    Scope whole;
    CommonSpec *values; /* the spec of the current try */

    double target_error; /* points: an error this small ends the search */
    bool converged;      /* the current world is within `target_error` */
    int tries, built;
    int idle_trims; /* trims that changed nothing, most likely because the spec fixes the field that they adjust */
    Range scores;
    Try best;
    double best_error;
    struct {
        int count;
        double sum, squares;
    } saturated; /* the latest consecutive misses at level 0 or 10, where the level could move no further */
} Search;

/* Fills `values` with the spec of a try. Unless `own_surface` is set, the fields of the surface get their defaults. */
static void prepare(const WwSpec *spec, Try try, bool own_surface, CommonSpec *values)
{
    assert(fabs(try.trim) <= MAX_TRIM);
    memcpy(values, spec->values, spec->kind->spec_size);
    values->difficulty = try.level;
    values->seed = try.seed;
    values->trim = try.trim;
    if (!own_surface && spec->kind->default_surface)
        spec->kind->default_surface(values);
}

/* Returns the bytes that a try needs with the default surface, or 0 if its spec would be refused. */
static double estimate_try(const WwSpec *spec, Try try)
{
    size_t memory = 0;
    Run run;

    run_begin(&run, NULL);
    CommonSpec *values = run_alloc_raw(&run, 1, spec->kind->spec_size);
    if (values) {
        prepare(spec, try, false, values);
        spec->kind->validate(values, &run, &memory);
    }
    return run_end(&run, NULL, NULL) ? (double)memory : 0;
}

void calibration_estimate(WwSpec *spec)
{
    double first = estimate_try(spec, (Try){spec->values->difficulty, spec->values->seed, 0}), most = first;

    for (int level = 0; level <= 10; level += 5)
        most = greater(most, estimate_try(spec, (Try){level, spec->values->seed, MAX_TRIM}));
    spec->search_memory = (size_t)(HEADROOM * most);

    /* The spec's own surface, which is built last, may need several times the memory of the default one. */
    spec->memory = (size_t)(HEADROOM * most * greater(1, (double)spec->memory / greater(first, 1)));
}

/* Frees the previous try's world, and generates this try's world in its place. */
static bool build(Search *search, Try try, bool own_surface)
{
    const Kind *kind = search->spec->kind;
    Run *run = search->run;
    size_t memory = 0;

    if (!run_rewind(run, search->mark))
        return false;
    *search->world = search->initial_world;
    prepare(search->spec, try, own_surface, search->values);

    /* The number of tries is not known in advance, so each one takes half of the remaining progress. */
    run_narrow_scope(run, search->whole, mix((run->stage_end - search->whole.start) / search->whole.size, 1, 0.5));
    if (!kind->validate(search->values, run, &memory) || !run_rewind(run, search->mark))
        return false;
    if (!own_surface && memory > search->spec->search_memory)
        return run_fail(run, WW_INFEASIBLE, "/calibrate", "needs a larger world than was estimated; leave it out");
    return fitting_generate(search->spec, search->values, run, search->world);
}

/* Returns how many points the current world's difficulty is from the requested one. */
static double error_of(const Search *search)
{
    return fabs(score_difficulty(search->world) - search->spec->values->difficulty);
}

/* Adds the current world to the search's statistics. Returns the miss: the requested difficulty minus the world's
 * score, which is positive if the world is too easy. */
static double record_try(Search *search, Try try)
{
    double difficulty = score_difficulty(search->world), miss = search->spec->values->difficulty - search->world->score;

    search->built++;
    search->scores = range_join(search->scores, (Range){difficulty, difficulty});
    if (error_of(search) < search->best_error) {
        search->best = try;
        search->best_error = error_of(search);
    }
    if (try.level == (miss > 0 ? 10 : 0)) {
        search->saturated.count++;
        search->saturated.sum += fabs(miss);
        search->saturated.squares += square(miss);
    } else {
        memset(&search->saturated, 0, sizeof search->saturated);
    }
    return miss;
}

/* The search is hopeless if no try can be built. It is also hopeless if the level is stuck at 0 or 10, and the misses
 * there are far larger than their variation from seed to seed. */
static bool is_hopeless(const Search *search)
{
    if (search->saturated.count < TRIES_BEFORE_GIVING_UP)
        return !search->built && search->tries >= TRIES_BEFORE_GIVING_UP;

    double mean = search->saturated.sum / search->saturated.count;
    double deviation = sqrt(greater(0, search->saturated.squares / search->saturated.count - square(mean)));
    return mean - 6 * deviation > CALIBRATION_TOLERANCE;
}

static bool should_continue(const Search *search)
{
    return !search->converged && !search->run->failed && !is_hopeless(search)
        && search->tries < (int)clamp(WORK_LIMIT / (double)search->spec->search_memory, MIN_TRIES, MAX_TRIES);
}

/* Builds and records a try. Returns its miss, or NAN if it could not be built. */
static double attempt(Search *search, Try try)
{
    search->tries++;
    if (!build(search, try, false)) {
        run_clear_spec_error(search->run);
        return NAN;
    }
    search->converged = error_of(search) <= search->target_error;
    return record_try(search, try);
}

/* Keeps the level and the seed, and adjusts the trim by the secant method. Stops if even the largest trim would not be
 * enough, or if the trim has no effect. */
static void trim_layout(Search *search, Try try, double miss)
{
    double slope = 1;

    for (int i = 0; i < TRIMS_PER_LAYOUT && search->idle_trims < 2 && should_continue(search); i++) {
        double before = try.trim, previous_miss = miss;

        try.trim = thousandths(clamp(before + miss / slope, -MAX_TRIM, MAX_TRIM));
        if (fabs(miss - slope * (try.trim - before)) > search->target_error / 2)
            return;
        miss = attempt(search, try);
        search->idle_trims += miss == previous_miss;
        if (isnan(miss) || miss == previous_miss)
            return;
        slope = clamp((previous_miss - miss) / (try.trim - before), 0.5, 3);
    }
}

static void search_layouts(Search *search)
{
    const CommonSpec *asked = search->spec->values;
    Random seeds = random_stream((uint64_t)asked->seed, "calibration", 0);
    Try try = search->best;

    for (int layouts = 1; should_continue(search); layouts++) {
        double miss = attempt(search, try), level;

        if (isnan(miss)) {
            /* Move back toward the best level so far. If nothing has been built yet, move toward level 0, whose worlds
             * are smaller and gentler. */
            level = mix(try.level, search->built ? search->best.level : 0, 0.5);
        } else {
            trim_layout(search, try, miss);
            level = clamp(try.level + miss * clamp(1.5 / layouts, 0.4, 1), 0, 10);
        }
        if (isnan(miss) || thousandths(level) == try.level || layouts % LEVELS_PER_SEED == 0)
            try.seed = (int64_t)(random_bits(&seeds) & WW_MAX_SEED);
        try.level = thousandths(level);
    }
}

/* Writes advice that lists the kind's fields that the spec gives. */
static void list_fixed_fields(const WwSpec *spec, Output *names)
{
    for (const SpecField *field = spec->kind->fields; field->name; field++)
        if (spec_has_value(field, (const char *)spec->given + field->offset))
            output_format(names, "%s%s", names->size ? ", " : "free one of the fields given: ", field->name);
}

static bool fail_not_found(Search *search)
{
    Output advice = output_to_memory(search->run);

    list_fixed_fields(search->spec, &advice);
    return output_finish(&advice)
        && run_fail(search->run, WW_INFEASIBLE, "/calibrate",
                    "no world within %g of difficulty %g was found: %d tries measured from %.2f to %.2f, the nearest "
                    "%.2f away; ask for another difficulty, leave this out, or %s",
                    CALIBRATION_TOLERANCE, search->spec->values->difficulty, search->built, search->scores.min,
                    search->scores.max, search->best_error, advice.size ? advice.bytes : "try another seed");
}

/* Adds the chosen try to the world's `resolved`. Warns if the spec's own surface has moved the difficulty out of the
 * tolerance. */
static bool describe(const Search *search)
{
    World *world = search->world;
    Output resolved = output_to_memory(search->run);
    Emitter json = {.output = &resolved};

    emit_members(&json, world->resolved);
    emit_object(&json, "calibration");
    emit_exact(&json, "difficulty", search->best.level);
    emit_integer(&json, "seed", search->best.seed);
    emit_integer(&json, "tries", search->tries);
    emit_object_end(&json);
    return output_keep(&resolved, &world->resolved)
        && (error_of(search) <= CALIBRATION_TOLERANCE
            || world_warn(world, search->run,
                          "Calibration judged the default surface. With this one, the difficulty is %.2f.",
                          score_difficulty(world)));
}

bool calibration_generate(const WwSpec *spec, Run *run, World *world)
{
    const Kind *kind = spec->kind;
    Search search = {spec,
                     run,
                     world,
                     *world,
                     .whole = run->scope,
                     .scores = {INFINITY, -INFINITY},
                     .best = {spec->values->difficulty, spec->values->seed, 0},
                     .best_error = INFINITY};

    search.values = run_copy(run, spec->values, 1, kind->spec_size);
    if (!search.values)
        return false;
    search.mark = run_mark(run);

    /* Search with the default surface. */
    bool has_own_surface = kind->default_surface && kind->default_surface(search.values);
    search.target_error = CALIBRATION_TOLERANCE - (kind->default_surface ? SURFACE_ALLOWANCE : 0);
    search_layouts(&search);
    if (run->failed)
        return false;

    /* If nothing could be built, repeat the first try so that the run fails with that try's own error. */
    if (!search.built)
        return build(&search, search.best, false);
    if (search.best_error > CALIBRATION_TOLERANCE)
        return fail_not_found(&search);

    /* Build the best try again, unless the current world already is that try with the spec's own surface. */
    if ((!search.converged || has_own_surface) && !build(&search, search.best, true))
        return false;
    run->scope = search.whole;
    return describe(&search);
}
