#include "server/options.h"

#include <stdlib.h>
#include <string.h>

#include "tests/unit/unit.h"

#define PARSE(options, ...) options_parse(options, (const char *const[]){__VA_ARGS__, NULL})

#define assert_complains(text, ...)                                                                                    \
    do {                                                                                                               \
        Options refused;                                                                                               \
        ck_assert(!PARSE(&refused, __VA_ARGS__));                                                                      \
        ck_assert_msg(strstr(refused.complaint, text), "%s", refused.complaint);                                       \
    } while (0)

TEST(a_flag_beats_its_variable_which_beats_the_default)
{
    Options options;

    setenv("WORLDWELL_LISTEN", "", 1);
    setenv("WORLDWELL_DB", "from-variable.db", 1);
    setenv("WORLDWELL_WORKERS", "many", 1);
    ck_assert(PARSE(&options, "serve", "--workers=3"));
    ck_assert_str_eq(options.listen, "127.0.0.1:8080");
    ck_assert_str_eq(options.database, "from-variable.db");
    ck_assert_uint_eq(options.workers, 3);
    assert_complains("WORLDWELL_WORKERS must be a whole number", "serve");
    unsetenv("WORLDWELL_DB");
    unsetenv("WORLDWELL_WORKERS");
}

TEST(generate_takes_its_spec_anywhere_among_the_options)
{
    Options options;

    ck_assert(PARSE(&options, "generate", "--out", "here", "-", "--seeds", "3..9007199254740991"));
    ck_assert_str_eq(options.operand, "-");
    ck_assert_str_eq(options.out, "here");
    ck_assert(options.seeds.given && !options.seed.given);
    ck_assert_uint_eq(options.seeds.first, 3);
    ck_assert_uint_eq(options.seeds.last, 9007199254740991);
}

TEST(generate_takes_name_value_words_with_or_without_a_file)
{
    Options options;

    ck_assert(PARSE(&options, "generate", "robot.radius=1", "runs/a=b.json", "axiom=F=F", "--out", "seed=1"));
    ck_assert_str_eq(options.operand, "runs/a=b.json");
    ck_assert_uint_eq(options.word_count, 2);
    ck_assert_str_eq(options.words[0].name, "robot.radius");
    ck_assert_str_eq(options.words[1].value, "F=F");
    ck_assert(PARSE(&options, "generate", "kind=cave", "--out", "x") && !options.operand);
    assert_complains("does not expect \"kind=cave\"", "serve", "kind=cave");
    assert_complains("does not expect \"=1\"", "generate", "-", "=1");
}

TEST(each_mistake_on_the_command_line_is_named)
{
    assert_complains("unknown command \"server\"", "server");
    assert_complains("serve has no option --out", "serve", "--out", "x");
    assert_complains("serve has no option --work", "serve", "--work", "1");
    assert_complains("--db needs a value", "serve", "--db");
    assert_complains("--db needs a value", "serve", "--db", "--workers", "1");
    assert_complains("--workers must be", "serve", "--workers=-1");
    assert_complains("needs a spec", "generate", "--out", "x");
    assert_complains("--out DIR", "generate", "a.json");
    assert_complains("does not expect \"b.json\"", "generate", "a.json", "b.json");
    assert_complains("--threads must be", "generate", "--threads", "0");
    assert_complains("--seed must be", "generate", "--seed", "9007199254740992");
    assert_complains("the lower first", "generate", "--seeds", "5..4");
    assert_complains("not both", "generate", "a.json", "--out", "x", "--seed", "1", "--seeds", "1..2");
}
