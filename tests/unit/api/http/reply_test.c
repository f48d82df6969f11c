#include "api/http/reply.h"

#include <stdlib.h>

#include "api/common/problem.h"
#include "tests/unit/unit.h"

static void assert_dumps_unchanged(const char *text)
{
    json_t *json = json_loads(text, 0, NULL);
    char *dumped = reply_dump(json);

    ck_assert_str_eq(dumped, text);
    free(dumped);
    json_decref(json);
}

TEST(numbers_are_written_short_but_never_changed)
{
    assert_dumps_unchanged("[0.1,9007199254740991]");
    assert_dumps_unchanged("[0.30000000000000004]");
}

TEST(a_problem_can_quote_bytes_that_are_not_utf8)
{
    json_t *problem = problem_create(400, "no \"%s\"", "\xff");

    ck_assert_str_eq(json_string_value(json_object_get(problem, "detail")), "no \"?\"");
    ck_assert_uint_eq(problem_status(problem), 400);
    json_decref(problem);
}
