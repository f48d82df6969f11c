/* A try is the same spec with another `difficulty`, here called its level, perhaps another seed, and a trim (see
 * CommonSpec). So the fields that the spec gives always hold, and the search needs to know nothing about a kind.
 *
 * The score rises by about a point a level, but another level is another layout, which scatters it. So the level only
 * brings a try near, by a shrinking share of each miss, as in stochastic approximation. The trim keeps the layout, and
 * closes the rest by the secant method. Only one world exists at a time. */
#include "engine/calibrate.h"

#include <string.h>

#include "engine/difficulty/score.h"

#define SURFACE_ALLOWANCE 0.1 /* of the tolerance, left for what another surface changes */
#define MAX_TRIM 2.0          /* points */
#define WORK_LIMIT 8e9        /* bytes of estimated memory over all tries, which stands in for their time */
#define HEADROOM 1.2          /* on the estimates at a few levels, for the levels between them */

enum {
    MIN_TRIES = 5, /* the largest world that the limits allow can be made this often within a job's time */
    MAX_TRIES = 60,
    LEVELS_PER_SEED = 3,
    TRIMS_PER_LAYOUT = 3,
    TRIES_BEFORE_GIVING_UP = 5, /* tries before the search may conclude that it is hopeless */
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
    CommonSpec *values; /* of the current try */

    double target_error; /* the error that ends the search */
    bool converged;      /* the world at hand is within it */
    int tries, built;
    int idle_trims; /* which changed nothing, most likely because the spec gives their field */
    Range scores;
    Try best;
    double best_error;
    struct {
        int count;
        double sum, squares;
    } saturated; /* the misses in a row for which the level could go no further */
} Search;

/* `own_surface` tells whether the spec's fields for the surface apply, or their defaults. */
static void prepare(const WwSpec *spec, Try try, bool own_surface, CommonSpec *values)
{
    memcpy(values, spec->values, spec->kind->spec_size);
    values->difficulty = try.level;
    values->seed = try.seed;
    values->trim = try.trim;
    if (!own_surface && spec->kind->default_surface)
        spec->kind->default_surface(values);
}

/* On the default surface. 0 if the try would be refused. */
static double estimate_try(const WwSpec *spec, Try try)
{
    size_t memory = 0;
    Run run;

    run_begin(&run, NULL);
    CommonSpec *values = run_alloc_raw(&run, 1, spec->kind->spec_size);
    if (values) {
        prepare(spec, try, false, values);
        spec->kind->vet(values, &run, &memory);
    }
    return run_end(&run, NULL, NULL) ? (double)memory : 0;
}

void calibration_estimate(WwSpec *spec)
{
    double first = estimate_try(spec, (Try){spec->values->difficulty, spec->values->seed, 0}), most = first;

    for (int level = 0; level <= 10; level += 5)
        most = greater(most, estimate_try(spec, (Try){level, spec->values->seed, MAX_TRIM}));
    spec->search_memory = (size_t)(HEADROOM * most);

    /* The spec's own surface, which is built last, may need some times what the default one does. */
    spec->memory = (size_t)(HEADROOM * most * greater(1, (double)spec->memory / greater(first, 1)));
}

/* Replaces the world. */
static bool build(Search *search, Try try, bool own_surface)
{
    const Kind *kind = search->spec->kind;
    Run *run = search->run;
    size_t memory = 0;

    if (!run_rewind(run, search->mark))
        return false;
    *search->world = search->initial_world;
    prepare(search->spec, try, own_surface, search->values);

    /* Nobody knows how many tries are to come, so each takes half of the progress that is left. */
    run_narrow(run, search->whole, mix((run->stage_end - search->whole.start) / search->whole.size, 1, 0.5));
    if (!kind->vet(search->values, run, &memory) || !run_rewind(run, search->mark))
        return false;
    if (!own_surface && memory > search->spec->search_memory)
        return run_fail(run, WW_INFEASIBLE, "/calibrate", "needs a larger world than was estimated; leave it out");
    return kind->generate(search->values, run, search->world);
}

/* How far the world's difficulty is from the one asked for. */
static double error_of(const Search *search)
{
    return fabs(score_difficulty(search->world) - search->spec->values->difficulty);
}

/* Returns by how much the world is too easy. */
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

/* Nothing can be built; or, at the end of the levels, the seeds fall short by far more than they differ. */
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

/* Returns the miss, or NAN if there is no such world. */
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
            /* Back toward what has worked; failing that, toward a smaller and gentler world. */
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

/* Names the kind's fields that differ from a spec with nothing in it. */
static void list_fixed_fields(const WwSpec *spec, Run *run, Output *names)
{
    char *defaults = run_alloc(run, 1, spec->kind->spec_size);

    if (!defaults
        || !spec_read_text(&(SpecField){.type = SPEC_OBJECT, .fields = spec->kind->fields}, "{}", run, defaults))
        return;
    for (const SpecField *field = spec->kind->fields; field->name; field++) {
        Output texts[2] = {output_to_memory(run), output_to_memory(run)};

        spec_emit(&(Emitter){.output = &texts[0]}, (SpecField[]){*field, {0}}, spec->values);
        spec_emit(&(Emitter){.output = &texts[1]}, (SpecField[]){*field, {0}}, defaults);
        if (output_finish(&texts[0]) && output_finish(&texts[1]) && strcmp(texts[0].bytes, texts[1].bytes) != 0)
            output_format(names, "%s%s", names->size ? ", " : "free one of the fields given: ", field->name);
    }
}

static bool fail_not_found(Search *search)
{
    Output advice = output_to_memory(search->run);

    list_fixed_fields(search->spec, search->run, &advice);
    return output_finish(&advice)
        && run_fail(search->run, WW_INFEASIBLE, "/calibrate",
                    "no world within %g of difficulty %g was found: %d tries measured from %.2f to %.2f, the nearest "
                    "%.2f away; ask for another difficulty, leave this out, or %s",
                    CALIBRATION_TOLERANCE, search->spec->values->difficulty, search->built, search->scores.min,
                    search->scores.max, search->best_error, advice.size ? advice.bytes : "try another seed");
}

static bool describe(const Search *search)
{
    World *world = search->world;
    Output resolved = output_to_memory(search->run), warnings = output_to_memory(search->run);
    Emitter json = {.output = &resolved};

    emit_members(&json, world->resolved);
    emit_object(&json, "calibration");
    emit_exact(&json, "difficulty", search->best.level);
    emit_integer(&json, "seed", search->best.seed);
    emit_integer(&json, "tries", search->tries);
    emit_object_end(&json);

    json = (Emitter){.output = &warnings};
    emit_members(&json, world->warnings ? world->warnings : "");
    if (error_of(search) > CALIBRATION_TOLERANCE)
        emit_format(&json, NULL, "Calibration judged the default surface. With this one, the difficulty is %.2f.",
                    score_difficulty(world));
    return output_keep(&resolved, &world->resolved) && output_keep(&warnings, &world->warnings);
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

    bool has_own_surface = kind->default_surface && kind->default_surface(search.values);
    search.target_error = CALIBRATION_TOLERANCE - (kind->default_surface ? SURFACE_ALLOWANCE : 0);
    search_layouts(&search);
    if (run->failed)
        return false;

    /* If nothing could be built, the first try is made again, to fail with its own reason. */
    if (!search.built)
        return build(&search, search.best, false);
    if (search.best_error > CALIBRATION_TOLERANCE)
        return fail_not_found(&search);
    if ((!search.converged || has_own_surface) && !build(&search, search.best, true))
        return false;
    run->scope = search.whole;
    return describe(&search);
}
