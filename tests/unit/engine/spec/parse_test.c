#include <stdlib.h>
#include <string.h>

#include "engine/core/array.h"
#include "tests/unit/engine/worlds.h"
#include "tests/unit/unit.h"

#define PLAIN "{\"kind\": \"tunnel\", \"seed\": 7, \"radius\": 3}"

static void expect_same_id(const char *text, size_t size, const WwSetting *settings, size_t setting_count)
{
    WwError *error = NULL;
    WwSpec *plain = ww_spec_parse(PLAIN, strlen(PLAIN), NULL, 0, 0, NULL);
    WwSpec *other = ww_spec_parse(text, size, settings, setting_count, 7, &error);

    ck_assert_msg(other, "%s", error->message);
    ck_assert_str_eq(ww_spec_json(other), ww_spec_json(plain));
    ck_assert_str_eq(ww_spec_id(other), ww_spec_id(plain));
    ww_spec_free(plain);
    ww_spec_free(other);
}

TEST(spellings_of_one_spec_have_one_id)
{
    static const char *const spellings[] = {
        "{\"radius\":3.0,\r\n\"seed\":\"7\",\t\"kind\":\"Tunnel\"}\r\n",
        "\xEF\xBB\xBF" PLAIN,
        "{\"kind\": \" TUNNEL \", \"radius\": [3, \" 3e0 \"]}",
        "{\"kind\": \"tunnel\", \"seed\": 7.0, \"radius\": 3, \"difficulty\": 5, \"robot\": {\"radius\": 0.35, "
        "\"height\": null}}",
        "{\"kind\": \"tunnel\", \"seed\": null, \"radius\": 3, \"floor\": true, \"grown\": {}, \"nodes\": [], "
        "\"rules\": null}",
    };

    for (size_t i = 0; i < COUNT_OF(spellings); i++)
        expect_same_id(spellings[i], strlen(spellings[i]), NULL, 0);
    expect_same_id(
        NULL, 0, (WwSetting[]){{"kind", "tunnel"}, {"radius", "[3,3]"}, {"robot.max_step", "0.15"}, {"floor", "True"}},
        4);
    expect_same_id("{\"kind\": \"tunnel\", \"seed\": 1}", 29, (WwSetting[]){{"seed", "7"}, {"radius", "3"}}, 2);
}

TEST(utf16_is_read_in_either_order_with_or_without_a_mark)
{
    for (size_t big = 0; big < 2; big++) {
        char wide[2 * sizeof PLAIN] = {0};
        wide[big] = '\xFF';
        wide[!big] = '\xFE';
        for (size_t i = 0; PLAIN[i]; i++)
            wide[2 + 2 * i + big] = PLAIN[i];
        expect_same_id(wide, sizeof wide, NULL, 0);
        expect_same_id(wide + 2, sizeof wide - 2, NULL, 0);
    }
}

TEST(the_canonical_form_holds_what_was_given_and_the_constant_defaults)
{
    const char *text = "{\"tunnels\": [[0, 1]], \"nodes\": [[-0.0, 0.1, 0], [40, 0, 0]], \"floor\": false}";
    WwSpec *spec = ww_spec_parse(text, strlen(text), NULL, 0, WW_MAX_SEED, NULL);

    ck_assert(spec && !ww_spec_names_seed(spec));
    ck_assert_str_eq(ww_spec_json(spec),
                     "{\"kind\":\"tunnel\",\"seed\":9007199254740991,\"difficulty\":5,\"calibrate\":false,\"nodes\":[["
                     "0,0.1,0],[40,0,0]],"
                     "\"tunnels\":[{\"nodes\":[0,1]}],\"rules\":{\"spacing\":10,\"junction_spacing\":30,"
                     "\"junction_angle\":30,\"max_slope\":30},\"cave_ins\":{\"count\":0,\"mode\":\"remove\"},"
                     "\"chambers\":{\"count\":0},\"rocks\":{\"count\":0},\"floor\":false,\"mesher\":\"field\","
                     "\"missions\":{\"count\":1},"
                     "\"robot\":{\"radius\":0.35,\"height\":0.6,\"max_slope\":30,\"max_step\":0.15},"
                     "\"scans\":{\"count\":1000,\"beams\":360,\"rings\":1,\"field_of_view\":360,\"elevation\":[-15,15],"
                     "\"max_range\":50,\"noise\":0,\"yaw\":[-45,45],\"pitch\":0,\"roll\":0,\"offset\":[-1,1]}}");
    ww_spec_free(spec);
}

TEST(text_that_is_not_json_gets_its_cause_and_place)
{
    static const struct {
        const char *text, *words;
        int line, column;
    } cases[] = {
        {"{\n  \"kind\": \"tunnel\",\n}", "trailing comma", 2, 19},
        {"{\"nodes\": [1, 2, ]}", "trailing comma", 1, 16},
        {"{\n  // a note\n  \"kind\": \"tunnel\"}", "comments", 2, 3},
        {"{\"kind\": \"\xC3\xA9#\\\",\"} # note", "comments", 1, 19},
        {"{'kind': 'tunnel'}", "double quotes", 1, 2},
        {"{\u201Ckind\u201D: 1}", "typographic", 1, 2},
        {"{\"seed\": 1,\n \"seed\": 2}", "each key once", 2, 7},
        {"{\"kind\": \"caf\xE9\"}", "UTF-8", 1, 13},
        {"", "the text is empty; a spec is JSON", 1, 1},
        {"```json\n{}\n```", "Markdown", 1, 1},
        {"{\"floor\": False}", "true, false and null", 1, 11},
        {"{\"radius\": NaN}", "finite", 1, 12},
        {"{\"radius\": -Infinity}", "finite", 1, 13},
        {"[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]]", "32 levels", 1, 33},
    };

    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        WwError *error = NULL;
        ck_assert(!ww_spec_parse(cases[i].text, strlen(cases[i].text), NULL, 0, 0, &error));
        ck_assert_msg(error->status == WW_NOT_JSON && strstr(error->message, cases[i].words)
                          && error->line == cases[i].line && error->column == cases[i].column,
                      "%s gives %s", cases[i].text, error->message);
        ww_error_free(error);
    }
}

TEST(a_bad_field_gets_its_pointer_and_what_it_takes)
{
    static const char *const cases[][3] = {
        {"[]", "", "JSON object"},
        {"{}", "/kind", "is needed, and must be one of tunnel"},
        {"{'kind': 'tunel'}", "/kind", "did you mean \"tunnel\""},
        {"{'kind': 'tunnel', 'difficulty': 11}", "/difficulty", "from 0 to 10, not 11"},
        {"{'kind': 'tunnel', 'difficulty': '5,5'}", "/difficulty", "not \"5,5\""},
        {"{'kind': 'tunnel', 'difficulty': true}", "/difficulty", "must be a number"},
        {"{'kind': 'tunnel', 'seed': 1.5}", "/seed", "whole number"},
        {"{'kind': 'tunnel', 'seed': 9007199254740993}", "/seed", "to 9007199254740991"},
        {"{'kind': 'tunnel', 'radius': [3, 2]}", "/radius", "0.3 to 30 m, or two such"},
        {"{'kind': 'tunnel', 'raduis': 3}", "/raduis", "did you mean \"radius\""},
        {"{'kind': 'tunnel', 'a/b~': 3}", "/a~1b~0", "use one of kind, seed"},
        {"{'kind': 'tunnel', 'max_step': 3}", "/max_step", "inside robot"},
        {"{'kind': 'tunnel', 'robot': {'seed': 3}}", "/robot/seed", "top level"},
        {"{'kind': 'tunnel', 'max_slope': 3}", "/max_slope", "inside rules or inside robot"},
        {"{'kind': 'tunnel', 'grown': {'max_step': 3}}", "/grown/max_step", "inside robot"},
        {"{'kind': 'tunnel', 'robot.radius': 1}", "/robot.radius", "nest the objects"},
        {"{'kind': 'tunnel', 'floor': 2}", "/floor", "false, or an object"},
        {"{'kind': 'tunnel', 'nodes': [[0, 0]]}", "/nodes/0", "array of 3 numbers"},
        {"{'kind': 'tunnel', 'nodes': [null]}", "/nodes/0", "is needed"},
        {"{'kind': 'tunnel', 'tunnels': [{'radius': 2}]}", "/tunnels/0/nodes", "is needed"},
    };

    for (size_t i = 0; i < COUNT_OF(cases); i++)
        expect_refusal(cases[i][0], WW_BAD_SPEC, cases[i][1], cases[i][2]);
}

TEST(every_bad_field_is_reported_at_once)
{
    const WwSetting settings[] = {{"kind", "tunnel"}, {"seed", "-1"}, {"robot.radius", "x"}, {"colour", "red"}};
    WwError *error = NULL;

    ck_assert(!ww_spec_parse(NULL, 0, settings, COUNT_OF(settings), 0, &error));
    ck_assert_uint_eq(error->fault_count, 3);
    ck_assert_str_eq(error->faults[1].pointer, "/robot/radius");
    ww_error_free(error);
}

TEST(settings_that_clash_and_a_text_past_the_limit_are_refused)
{
    char *large = calloc(WW_MAX_SPEC_SIZE + 1, 1);
    WwError *error = NULL;

    ck_assert(!ww_spec_parse(large, WW_MAX_SPEC_SIZE + 1, NULL, 0, 0, &error) && error->status == WW_TOO_LARGE);
    ww_error_free(error);
    free(large);
    ck_assert(
        !ww_spec_parse(PLAIN, strlen(PLAIN), (WwSetting[]){{"floor", "false"}, {"floor.depth", "1"}}, 2, 0, &error));
    ck_assert_str_eq(error->message, "/floor/depth: is set twice; give it once");
    ww_error_free(error);
}

/* A spec whose `nodes` are `count` empty objects, as JSON or spelled in a string. */
static WwError *refuse_empty_objects(size_t count, const char *quote)
{
    char *text = malloc(3 * count + 64), *end = text;
    WwError *error = NULL;

    ck_assert_ptr_nonnull(text);
    end = stpcpy(stpcpy(stpcpy(end, "{\"kind\": \"tunnel\", \"nodes\": "), quote), "[{}");
    for (size_t i = 1; i < count; i++)
        end = stpcpy(end, ",{}");
    end = stpcpy(stpcpy(stpcpy(end, "]"), quote), "}");
    ck_assert(!ww_spec_parse(text, (size_t)(end - text), NULL, 0, 0, &error));
    free(text);
    return error;
}

TEST(a_text_with_too_many_containers_is_never_built_into_a_tree)
{
    WwError *most = refuse_empty_objects(99998, ""), *more = refuse_empty_objects(99999, "");
    WwError *spelled = refuse_empty_objects(100000, "\"");

    ck_assert_str_eq(most->message, "/nodes: must be an array of 0 to 20000 items; it has 99998");
    ck_assert(more->status == WW_TOO_LARGE && strstr(more->message, "100000 arrays and objects"));
    ck_assert_str_eq(spelled->message, "/nodes: must be an array of 0 to 20000 items");
    ww_error_free(most);
    ww_error_free(more);
    ww_error_free(spelled);
}

TEST(faults_past_the_end_of_the_list_are_still_counted)
{
    WwError *error = refuse_empty_objects(250, "");

    ck_assert_uint_eq(error->fault_count, 100);
    ck_assert_str_eq(error->faults[99].detail, error->faults[0].detail);
    ck_assert_ptr_nonnull(strstr(error->message, "(and 249 more)"));
    ww_error_free(error);
}

TEST(the_canonical_form_of_any_kind_reads_back_to_the_same_id)
{
    for (size_t i = 0; ww_kind(i); i++) {
        WwSpec *first = ww_spec_parse(NULL, 0, &(WwSetting){"kind", ww_kind(i)->name}, 1, WW_MAX_SEED, NULL);
        WwSpec *again = ww_spec_parse(ww_spec_json(first), strlen(ww_spec_json(first)), NULL, 0, 0, NULL);
        WwSpec *other = ww_spec_parse(NULL, 0, &(WwSetting){"kind", ww_kind(i)->name}, 1, WW_MAX_SEED - 1, NULL);

        ck_assert_str_eq(ww_spec_id(again), ww_spec_id(first));
        ck_assert_str_ne(ww_spec_id(other), ww_spec_id(first));
        ck_assert(ww_spec_kind(again) == ww_kind(i) && ww_spec_difficulty(again) == 5);
        ck_assert(ww_spec_names_seed(again) && ww_spec_seed(again) == WW_MAX_SEED);
        ww_spec_free(first);
        ww_spec_free(again);
        ww_spec_free(other);
    }
}
