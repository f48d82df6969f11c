#include "engine/cave/grammar.h"

#include <string.h>

#include "engine/cave/resolve.h"
#include "engine/cave/skeleton.h"
#include "engine/kinds.h"
#include "engine/world/graph.h"
#include "tests/unit/engine/worlds.h"
#include "tests/unit/unit.h"

#define EXACT "'turtle': {'step': 4, 'step_change': 2, 'angle': 90, 'angle_change': 45, 'wander': 0}, 'max_slope': 90"

typedef struct Layout {
    Run run;
    WwSpec *parsed;
    CaveSpec spec;
    const char *symbols, *rule;
    Skeleton skeleton;
} Layout;

static void lay_out(Layout *layout, const char *fields, int64_t seed)
{
    char text[512];

    snprintf(text, sizeof text, "{'kind': 'cave', %s}", fields);
    layout->parsed = parse_spec(text);
    run_begin(&layout->run, NULL);
    ck_assert(cave_resolve((const CaveSpec *)layout->parsed->values, &layout->run, &layout->spec));
    layout->spec.common.seed = seed;
    ck_assert(grammar_expand(&layout->spec, 0, &layout->run, &layout->symbols, &layout->rule)
              && turtle_draw(layout->symbols, &layout->spec, &layout->run, &layout->skeleton));
}

static void finish(Layout *layout)
{
    ck_assert(run_end(&layout->run, NULL, NULL));
    ww_spec_free(layout->parsed);
}

static double count_of(const char *text, char symbol)
{
    double count = 0;

    for (; *text; text++)
        count += *text == symbol;
    return count;
}

TEST(the_turtle_obeys_the_whole_alphabet)
{
    const Vec3 expected[] = {{0, 0, 0},  {4, 0, 0}, {4, 4, 0}, {4, -8, 0},       {4, 0, 2},
                             {4, 0, -4}, {8, 0, 0}, {4, 0, 0}, {6.828, 2.828, 0}};
    Layout layout;

    lay_out(&layout, "'axiom': 'F [LF] [RBF0] [USF] [DF] FZ [OOLF]', 'iterations': 0, " EXACT, 1);
    for (size_t i = 0; i < COUNT_OF(expected) - 1; i++)
        ck_assert_double_lt(vec_distance(layout.skeleton.graph.nodes.items[i], expected[i]), 1e-9);
    ck_assert(layout.skeleton.joints.items[3].sealed && !layout.skeleton.joints.items[2].sealed);
    finish(&layout);

    lay_out(&layout, "'axiom': 'FALF', 'iterations': 0, " EXACT, 1);
    ck_assert_double_lt(vec_distance(layout.skeleton.graph.nodes.items[2], expected[8]), 1e-9);
    finish(&layout);
}

TEST(rules_rewrite_all_symbols_at_once_and_macros_draw_by_weight)
{
    Layout layout;

    lay_out(&layout, "'axiom': 'X', 'rules': {'X': 'F[Y]X', 'Y': 'W'}, 'macros': {'W': 'LF'}, 'iterations': 3", 1);
    ck_assert_str_eq(layout.symbols, "F[LF]F[LF]F[Y]X");
    finish(&layout);

    lay_out(
        &layout,
        "'axiom': 'FX', 'rules': {'X': 'XXW'}, 'macros': {'W': ['L', {'string': 'R', 'weight': 3}]}, 'iterations': 12",
        1);
    ck_assert_double_eq_tol(count_of(layout.symbols, 'R') / 4095, 0.75, 0.03);
    finish(&layout);
}

TEST(random_rules_follow_their_weights_and_bracket_frequency_and_the_estimate_is_fair)
{
    double rooms = 0, lines = 0, brackets = 0, steps = 0, estimate = 0;
    Layout layout;

    for (int seed = 0; seed < 200; seed++) {
        lay_out(&layout,
                "'iterations': 2, 'random_rule': {'macros': 11, 'bracket_frequency': 0.3, 'weights': {'Q': 4, 'I': 0}}",
                seed);
        ck_assert(grammar_check(&layout.spec, &layout.run, &estimate)
                  && count_of(layout.rule, '[') == count_of(layout.rule, ']'));
        rooms += count_of(layout.rule, 'Q') / 2200;
        lines += count_of(layout.rule, 'I');
        brackets += count_of(layout.rule, '[') / 2000;
        steps += count_of(layout.symbols, 'F') / 200;
        finish(&layout);
    }
    ck_assert(fabs(rooms - 4.0 / 7) < 0.04 && lines == 0 && fabs(brackets - 0.3) < 0.04
              && fabs(steps / estimate - 1) < 0.1);
}

TEST(a_share_of_dead_ends_is_joined_and_sealed_ones_never)
{
    for (int tenths = 0; tenths <= 10; tenths += 5) {
        Layout layout;
        DeadEnds ends;
        GraphShape shape;

        lay_out(&layout, "'axiom': 'X', 'rules': {'X': 'FF[LFFF][R0FFF]X'}, 'iterations': 11", 1);
        layout.spec.connect_dead_ends = tenths / 10.0;
        ck_assert(links_add(&layout.skeleton, &layout.spec, &layout.run, &ends)
                  && graph_measure(&layout.skeleton.graph, &layout.run, &shape));
        ck_assert(ends.found == 11 && ends.joined == (size_t)round(1.1 * tenths)
                  && shape.loops == (ends.joined + 1) / 2);
        ck_assert(shape.dead_ends >= 23 - ends.joined - 1 && shape.dead_ends <= 23 - ends.joined);
        finish(&layout);
    }
}

TEST(a_cave_runs_in_its_preferred_direction_and_grows_with_difficulty)
{
    double lengths[2] = {0}, heights[2] = {0};
    Layout layout;

    for (int seed = 0; seed < 20; seed++) {
        Vec3 sum = {0, 0, 0};
        lay_out(&layout, "'direction': [0, -2, -1], 'direction_strength': 0.3", seed);
        for (size_t i = 0; i < layout.skeleton.graph.nodes.count; i++)
            sum = vec_add(sum, layout.skeleton.graph.nodes.items[i]);
        ck_assert_double_gt(vec_dot(vec_unit(sum), vec_unit((Vec3){0, -2, -1})), 0.9);
        finish(&layout);

        for (int hard = 0; hard < 2; hard++) {
            lay_out(&layout, hard ? "'difficulty': 9" : "'difficulty': 1", seed);
            for (const Edge *edge = layout.skeleton.graph.edges.items;
                 edge < layout.skeleton.graph.edges.items + layout.skeleton.graph.edges.count; edge++) {
                lengths[hard] += edge->length;
                heights[hard] += fabs(layout.skeleton.graph.nodes.items[edge->to].z
                                      - layout.skeleton.graph.nodes.items[edge->from].z);
            }
            finish(&layout);
        }
    }
    ck_assert(lengths[1] > 4 * lengths[0] && heights[1] / lengths[1] > 1.3 * heights[0] / lengths[0]);
}

TEST(a_bad_grammar_is_refused_with_its_rule_and_position)
{
    static const char *const cases[][3] = {
        {"'rules': {'Z': 'F[F[F]'}", "/rules/Z", "[ at position 2 is never closed"},
        {"'rules': {'Z': 'F[F]]'}", "/rules/Z", "] at position 5 closes no branch"},
        {"'rules': {'Z': 'FF+F'}", "/rules/Z", "unknown symbol '+' at position 3"},
        {"'axiom': 'FX'", "/axiom", "unknown symbol 'X' at position 2"},
        {"'macros': {'W': ['F', 'FQ']}", "/macros/W/1/string", "macro Q at position 2"},
        {"'rules': {'Z': 'FZZZZ'}, 'iterations': 30", "/rules/Z", "Z at position 2: rewrite 10"},
        {"'iterations': 20", "/iterations", "1000000 symbols"},
        {"'rules': {'Z': 'FZZ'}, 'iterations': 17", "/iterations", "limit is 100 km"},
        {"'rules': {'ZZ': 'F'}", "/rules", "one capital letter"},
        {"'rules': {'Q': 'F'}", "/rules", "is a macro"},
        {"'macros': {'F': 'LL'}", "/macros", "already moves"},
        {"'rules': {'Z': 'LZ'}", "/rules", "never moves"},
        {"'random_rule': {'weights': {'K': 2}}", "/random_rule/weights", "no macro"},
        {"'nodes': [[0,0,0], [9,0,0]], 'passages': [[0,1]], 'axiom': 'F'", "/axiom", "no effect"},
        {"'nodes': [[0,0,0], [9,0,0]], 'passages': [[0,2]]", "/passages/0/nodes/1", "no node 2"},
        {"'nodes': [[0,0,0], [9,0,0]], 'passages': [[0,1]], 'bounds': {'min': [-5,-5,-5], 'max': [9,5,5]}", "/nodes/1",
         "inside the bounds"},
        {"'bounds': {'min': [0,0,0], 'max': [50,50,1]}", "/bounds", "for the robot to fit"},
        {"'radius': [0.3, 3]", "/radius", "the robot needs"},
    };

    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        char spec[256];
        snprintf(spec, sizeof spec, "{'kind': 'cave', %s}", cases[i][0]);
        expect_refusal(spec, WW_BAD_SPEC, cases[i][1], cases[i][2]);
    }
}
