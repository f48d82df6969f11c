/* The paper's equations and algorithms, measured over many seeds. Tolerances are four standard errors or so. */
#include "engine/indoor/layout/layout.h"
#include "engine/indoor/resolve.h"
#include "engine/kinds.h"
#include "tests/unit/engine/worlds.h"
#include "tests/unit/unit.h"

static IndoorSpec given(const char *text)
{
    WwSpec *parsed = parse_spec(text);
    IndoorSpec spec = *(const IndoorSpec *)parsed->values;

    ww_spec_free(parsed);
    return spec;
}

static IndoorSpec resolved(IndoorSpec spec, double difficulty, int64_t seed)
{
    spec.common.difficulty = difficulty;
    spec.common.seed = seed;
    return indoor_resolve(&spec);
}

static Plan lay_hallways(const IndoorSpec *spec, Run *run)
{
    Plan plan;

    ck_assert(plan_create((Tile){(int)spec->size[0], (int)spec->size[1]}, run, &plan));
    hallways_lay(&plan, spec);
    return plan;
}

TEST(equation_1_gives_each_axis_its_own_gaussian_spacing)
{
    enum {
        SEEDS = 4000
    };
    IndoorSpec large = given("{'kind': 'indoor', 'size': [100, 60]}"),
               small = given("{'kind': 'indoor', 'size': [5, 4]}");

    for (int difficulty = 2; difficulty <= 8; difficulty += 3) {
        double mean[2] = {0}, variance[2] = {0}, covariance = 0;
        for (int seed = 0; seed < SEEDS; seed++) {
            IndoorSpec spec = resolved(large, difficulty, seed), tight = resolved(small, difficulty, seed);
            double draws[2];
            for (int axis = 0; axis < 2; axis++) {
                draws[axis] = (spec.hallway_spacing[axis] / spec.size[axis] - (0.06 * difficulty + 0.2)) / 0.1;
                mean[axis] += draws[axis] / SEEDS;
                variance[axis] += square(draws[axis]) / SEEDS;
                ck_assert(tight.hallway_spacing[axis] >= 3 && tight.hallway_spacing[axis] <= tight.size[axis]);
            }
            covariance += draws[0] * draws[1] / SEEDS;
        }
        ck_assert(fabs(mean[0]) < 0.06 && fabs(mean[1]) < 0.06 && fabs(covariance) < 0.06);
        ck_assert(fabs(variance[0] - 1) < 0.09 && fabs(variance[1] - 1) < 0.09);
    }
}

TEST(equations_2_and_3_pick_rooms_by_inverse_squared_error_and_classic_rules_evenly)
{
    RoomDesign designs[] = {{"a", {1, 1}, .difficulty = 0},
                            {"b", {1, 1}, .difficulty = 3},
                            {"c", {1, 1}, .difficulty = 4.5},
                            {"d", {1, 1}, .difficulty = 9}};

    for (int classic = 0; classic < 2; classic++) {
        IndoorSpec spec = given("{'kind': 'indoor', 'size': [128, 128], 'difficulty': 4}");
        double counts[4] = {0}, turns[4] = {0}, weights[4], total = 0;
        Run run;

        spec.rules = classic ? RULES_CLASSIC : RULES_ADAPTIVE;
        spec = indoor_resolve(&spec);
        run_begin(&run, NULL);
        Plan plan = lay_hallways(&spec, &run);
        ck_assert(rooms_place(&plan, &spec, &(Library){designs, 4, 4}, &run));
        for (size_t i = 0; i < plan.rooms.count; i++) {
            counts[plan.rooms.items[i].design - designs]++;
            turns[plan.rooms.items[i].turns]++;
        }
        for (int i = 0; i < 4; i++)
            total += weights[i] = classic ? 1 : 1 / (square(4 - designs[i].difficulty) + 1);
        for (int i = 0; i < 4; i++) {
            ck_assert_double_eq_tol(counts[i] / (double)plan.rooms.count, weights[i] / total, 0.017);
            ck_assert_double_eq_tol(turns[i] / (double)plan.rooms.count, 0.25, 0.017);
        }
        run_end(&run, NULL, NULL);
    }
}

TEST(equation_4_gives_each_side_its_chance_of_a_door_in_the_middle)
{
    RoomDesign design = {"hall", {3, 3}, .difficulty = 0};

    for (int difficulty = 0; difficulty <= 10; difficulty += 5) {
        IndoorSpec spec = resolved(
            given("{'kind': 'indoor', 'size': [125, 125], 'hallway_spacing': [4, 4], 'prevent_cycles': false}"),
            difficulty, 1);
        Run run;

        run_begin(&run, NULL);
        Plan plan = lay_hallways(&spec, &run);
        ck_assert(rooms_place(&plan, &spec, &(Library){&design, 1, 1}, &run) && doors_add_random(&plan, &spec, &run));
        ck_assert_uint_eq(plan.rooms.count, 961);
        ck_assert_double_eq_tol((double)plan.doors.count / (4 * 961), difficulty / 16.0 + 0.375, 0.03);
        for (size_t i = 0; i < plan.doors.count; i++)
            ck_assert(plan.doors.items[i].cell.x % 4 == 2 || plan.doors.items[i].cell.y % 4 == 2);

        /* Every room borders the one hallway, so the fewest doors to add is one for each room that has none. */
        size_t drawn = plan.doors.count, shut = 0;
        Tile cut_off;
        for (size_t i = 0; i < plan.rooms.count; i++)
            shut += !plan.rooms.items[i].doors.count;
        ck_assert(doors_connect(&plan, &run, &cut_off) && cut_off.x < 0 && plan.doors.count == drawn + shut);
        run_end(&run, NULL, NULL);
    }
}

TEST(equation_5_prevents_cycles_less_often_as_difficulty_rises)
{
    IndoorSpec spec = given("{'kind': 'indoor'}");

    for (int difficulty = 0; difficulty <= 10; difficulty += 2) {
        double share = 0;
        for (int seed = 0; seed < 4000; seed++)
            share += (double)resolved(spec, difficulty, seed).prevent_cycles / 4000;
        ck_assert_double_eq_tol(share, 1 - difficulty / 10.0, difficulty % 10 ? 0.03 : 1e-9);
    }
}

TEST(algorithm_1_lays_a_hallway_at_each_multiple_of_the_spacing)
{
    IndoorSpec spec =
        resolved(given("{'kind': 'indoor', 'rules': 'classic', 'size': [14, 9], 'hallway_spacing': [4, 3]}"), 0, 1);
    size_t loops;
    Run run;

    run_begin(&run, NULL);
    Plan plan = lay_hallways(&spec, &run);
    for (uint32_t i = 0; i < plan_area(&plan); i++)
        ck_assert((plan.cells[i].occupant == CELL_HALLWAY)
                  == (plan_tile(&plan, i).x % 4 == 0 || plan_tile(&plan, i).y % 3 == 0));
    ck_assert(hallways_count_loops(&plan, &run, &loops) && loops == 6);
    run_end(&run, NULL, NULL);
}

TEST(algorithm_4_leaves_the_hallways_a_connected_tree)
{
    IndoorSpec base = given("{'kind': 'indoor', 'prevent_cycles': true}");

    for (int seed = 0; seed < 2000; seed++) {
        size_t cells = 0, joins = 0, loops;
        Tile cut_off;
        Run run;

        base.size[0] = 4 + seed % 37;
        base.size[1] = 4 + seed % 23;
        base.hallways = seed % 2 ? HALLWAYS_IRREGULAR : HALLWAYS_GRID;
        IndoorSpec spec = resolved(base, seed % 11, seed);
        run_begin(&run, NULL);
        Plan plan = lay_hallways(&spec, &run);
        for (uint32_t i = 0; i < plan_area(&plan); i++) {
            cells += plan.cells[i].occupant == CELL_HALLWAY;
            for (Side side = SIDE_EAST; plan.cells[i].occupant == CELL_HALLWAY && side <= SIDE_NORTH; side++)
                joins += plan_occupant(&plan, tile_beside(plan_tile(&plan, i), side)) == CELL_HALLWAY;
        }
        ck_assert(doors_connect(&plan, &run, &cut_off) && cut_off.x < 0 && hallways_count_loops(&plan, &run, &loops));
        ck_assert_msg(loops == 0 && (seed % 2 || joins == cells - 1), "seed %d", seed);
        run_end(&run, NULL, NULL);
    }
}
