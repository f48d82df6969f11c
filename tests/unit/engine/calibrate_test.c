/* Tests the search on a toy kind, whose score is known and whose worlds cost nothing, and then on real kinds. */
#include "engine/calibrate.h"

#include <string.h>

#include "tests/unit/engine/worlds.h"
#include "tests/unit/unit.h"

typedef struct ToySpec {
    CommonSpec common;
    double gain, shift, noise; /* score = gain * level + shift + noise * a number from -1 to 1 that the seed draws */
    double trim_gain;          /* added to the score for each point of trim */
    double breaks_above;       /* the world cannot be built above this level */
    double bytes_per_level;    /* bytes that it claims to need, for each level */
    double surface;            /* added to the score */
    WwStatus failure;
    int *made;
} ToySpec;

static bool toy_vet(const void *values, Run *run, size_t *memory)
{
    const ToySpec *spec = values;

    (void)run;
    *memory = (size_t)(1000 + spec->bytes_per_level * spec->common.difficulty);
    return true;
}

static bool toy_generate(const void *values, Run *run, World *world)
{
    const ToySpec *spec = values;
    Random random = random_stream((uint64_t)spec->common.seed, "toy", 0);

    ++*spec->made;
    if (!run_alloc(run, 1, 100000))
        return false;
    if (spec->failure && spec->common.difficulty > spec->breaks_above)
        return run_fail(run, spec->failure, "/toy", "broke at %g", spec->common.difficulty);
    world->resolved = "";
    world->score = spec->gain * spec->common.difficulty + spec->trim_gain * spec->common.trim + spec->shift
                 + spec->surface + spec->noise * random_between(&random, -1, 1);
    return true;
}

static bool toy_default_surface(void *values)
{
    ToySpec *spec = values;
    bool given = spec->surface != 0;

    spec->surface = 0;
    return given;
}

typedef struct Outcome {
    WwStatus status;
    char text[512]; /* the error, or else the warnings */
    double difficulty;
    int made;
} Outcome;

/* The limit on memory has room for one world and not for two. */
static Outcome calibrate_toy(double asked, int64_t seed, ToySpec toy)
{
    const Kind kind = {.fields = (const SpecField[]){{0}},
                       .spec_size = sizeof(ToySpec),
                       .validate = toy_vet,
                       .generate = toy_generate,
                       .default_surface = toy_default_surface};
    WwSpec spec = {.kind = &kind, .values = &toy.common};
    Outcome outcome = {0};
    WwError *error = NULL;
    World world = {0};
    Run run;

    toy.common = (CommonSpec){.seed = seed, .difficulty = asked};
    toy.made = &outcome.made;
    calibration_estimate(&spec);
    run_begin(&run, &(WwOptions){.memory_limit = 190000});
    if (calibration_generate(&spec, &run, &world))
        snprintf(outcome.text, sizeof outcome.text, "%s", world.warnings ? world.warnings : "");
    outcome.difficulty = world.score;
    if (!run_end(&run, NULL, &error)) {
        outcome.status = error->status;
        snprintf(outcome.text, sizeof outcome.text, "%s", error->message);
        ww_error_free(error);
    }
    return outcome;
}

TEST(calibration_converges_despite_bias_and_noise_in_a_few_tries)
{
    const ToySpec toys[] = {{.gain = 1.6, .shift = -3},
                            {.gain = 0.7, .shift = 1},
                            {.gain = 1, .noise = 1},
                            {.gain = 1, .noise = 3, .trim_gain = 1.6}};

    for (size_t i = 0; i < COUNT_OF(toys); i++) {
        int made = 0;
        for (int seed = 0; seed < 200; seed++) {
            double asked = 1 + seed % 8;
            Outcome outcome = calibrate_toy(asked, seed, toys[i]);
            ck_assert_msg(outcome.status == WW_OK, "%s", outcome.text);
            ck_assert(fabs(outcome.difficulty - asked) <= CALIBRATION_TOLERANCE && !outcome.text[0]);
            made += outcome.made;
        }
        ck_assert_double_lt(made / 200.0, 5);
    }
}

TEST(a_trim_reaches_what_no_level_does)
{
    Outcome outcome = calibrate_toy(6.5, 1, (ToySpec){.shift = 5, .trim_gain = 1});

    ck_assert(outcome.status == WW_OK && outcome.difficulty == 6.5 && outcome.made == 2);
}

TEST(a_world_that_is_right_already_costs_one_try)
{
    ck_assert_int_eq(calibrate_toy(5, 1, (ToySpec){.gain = 1, .shift = 0.3}).made, 1);
}

TEST(a_near_miss_of_the_target_is_kept_if_nothing_is_better)
{
    Outcome outcome = calibrate_toy(5, 1, (ToySpec){.shift = 5.45});

    ck_assert(outcome.status == WW_OK && outcome.difficulty == 5.45);
}

TEST(a_hopeless_search_ends_early_and_a_costly_one_earlier)
{
    Outcome stuck = calibrate_toy(8, 1, (ToySpec){.gain = 0.1, .shift = 2, .noise = 0.1});
    Outcome costly = calibrate_toy(5, 1, (ToySpec){.shift = 5.6, .noise = 0.09, .bytes_per_level = 5e8});

    ck_assert(stuck.status == WW_INFEASIBLE && strstr(stuck.text, "no world within 0.5 of difficulty 8"));
    ck_assert_int_le(stuck.made, 7);
    ck_assert(costly.status == WW_INFEASIBLE && costly.made == 5);
}

TEST(tries_that_cannot_be_built_are_passed_over_but_other_failures_stand)
{
    ToySpec toy = {.gain = 1.5, .shift = -4, .breaks_above = 6.2, .failure = WW_INFEASIBLE};

    ck_assert_int_eq(calibrate_toy(5, 1, toy).status, WW_OK);
    toy.failure = WW_INTERNAL;
    ck_assert_int_eq(calibrate_toy(5, 1, toy).status, WW_INTERNAL);
    toy.failure = WW_CANCELLED;
    ck_assert_int_eq(calibrate_toy(5, 1, toy).status, WW_CANCELLED);
}

TEST(the_first_try_need_not_be_one_that_can_be_built)
{
    ToySpec toy = {.gain = 1, .shift = 3, .breaks_above = 6.5, .failure = WW_INFEASIBLE};

    ck_assert_int_eq(calibrate_toy(9, 1, toy).status, WW_OK);
}

TEST(a_spec_that_can_never_be_built_fails_with_its_own_reason)
{
    Outcome outcome = calibrate_toy(5, 1, (ToySpec){.breaks_above = -1, .failure = WW_INFEASIBLE});

    ck_assert(outcome.status == WW_INFEASIBLE && strstr(outcome.text, "broke at 5"));
}

TEST(a_surface_that_leaves_the_tolerance_gets_a_warning)
{
    Outcome outcome = calibrate_toy(5, 1, (ToySpec){.gain = 1, .surface = 0.75});

    ck_assert(outcome.status == WW_OK && outcome.made == 2 && strstr(outcome.text, "the difficulty is 5.75"));
}

TEST(the_estimate_of_memory_covers_the_hardest_try)
{
    WwSpec *easy = parse_spec("{'kind': 'tunnel', 'difficulty': 1, 'calibrate': true}");
    WwSpec *hard = parse_spec("{'kind': 'tunnel', 'difficulty': 10}");
    WwSpec *solved = parse_spec("{'kind': 'tunnel', 'difficulty': 1, 'calibrate': true, 'mesher': 'poisson'}");

    ck_assert_uint_ge(ww_spec_memory(easy), ww_spec_memory(hard));
    ck_assert_uint_gt(ww_spec_memory(solved), ww_spec_memory(easy));

    /* Otherwise, the choice of mesher could change the graph. */
    ck_assert_uint_eq(solved->search_memory, easy->search_memory);
    ww_spec_free(solved);
    ww_spec_free(easy);
    ww_spec_free(hard);
}

TEST(a_refusal_names_the_fields_that_are_fixed)
{
    expect_refusal("{'nodes': [[0,0,0], [30,0,0]], 'tunnels': [[0,1]], 'radius': 3, 'robot': {'radius': 0.35}, "
                   "'difficulty': 9, 'calibrate': true}",
                   WW_INFEASIBLE, "/calibrate", "fields given: nodes, tunnels, radius");
}

typedef struct Watch {
    double done;
    int calls, cancel_at;
} Watch;

static bool watch_progress(void *user, const char *stage, double done)
{
    Watch *watch = user;

    ck_assert(stage && done >= watch->done && done <= 1);
    watch->done = done;
    return ++watch->calls != watch->cancel_at;
}

TEST(progress_runs_forward_through_the_tries_and_a_cancel_stops_them)
{
    WwSpec *spec = parse_spec("{'kind': 'indoor', 'difficulty': 8, 'calibrate': true, 'seed': 4}");
    Watch whole = {0};
    WwError *error = NULL;
    World *world = ww_generate(spec, &(WwOptions){.progress = watch_progress, .user = &whole}, NULL);
    Watch cut = {.cancel_at = whole.calls / 2};

    ck_assert(world && whole.done == 1 && !strstr(world->resolved, "\"tries\":1}"));
    ck_assert(!ww_generate(spec, &(WwOptions){.progress = watch_progress, .user = &cut}, &error));
    ck_assert(error->status == WW_CANCELLED && cut.calls == cut.cancel_at);
    ww_error_free(error);
    ww_world_free(world);
    ww_spec_free(spec);
}
