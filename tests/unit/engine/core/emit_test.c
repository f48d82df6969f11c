#include "engine/core/emit.h"

#include <stdlib.h>
#include <string.h>

#include "engine/core/random.h"
#include "tests/unit/unit.h"

TEST(json_is_written_with_one_spelling_for_each_value)
{
    Run run;

    run_begin(&run, NULL);
    Output text = output_to_memory(&run);
    Emitter json = {.output = &text};
    emit_object(&json, NULL);
    emit_members(&json, "");
    emit_string(&json, "a\"", "<\\\n\x01\xC3\xA9");
    emit_point(&json, "p", (Vec3){-0.0004, 0.9996, -12.5});
    emit_array(&json, "n");
    emit_exact(&json, NULL, 0.1);
    emit_exact(&json, NULL, 7);
    emit_decimal(&json, NULL, NAN, 3);
    emit_integer(&json, NULL, INT64_MIN);
    emit_members(&json, "true,false");
    emit_array_end(&json);
    emit_object_end(&json);
    ck_assert(output_finish(&text));
    ck_assert_str_eq(text.bytes, "{\"a\\\"\":\"<\\\\\\u000a\\u0001\xC3\xA9\",\"p\":[0,1,-12.5],\"n\":[0.1,7,null,-"
                                 "9223372036854775808,true,false]}");
    run_end(&run, NULL, NULL);
}

TEST(exact_numbers_read_back_the_same)
{
    Random random = {1};
    Run run;

    run_begin(&run, NULL);
    Output text = output_to_memory(&run);
    for (int i = 0; i < 20000; i++) {
        double value = random_between(&random, -1, 1) * pow(10, i % 61 - 30);
        text.size = 0;
        output_exact(&text, value);
        ck_assert(output_finish(&text) && strtod(text.bytes, NULL) == value);
    }
    run_end(&run, NULL, NULL);
}

TEST(a_formatted_string_has_any_length_and_is_escaped)
{
    Run run;

    run_begin(&run, NULL);
    Output text = output_to_memory(&run);
    emit_format(&(Emitter){.output = &text}, "w", "%.1f \"m\"%5000s", 2.5, "end");
    ck_assert(output_finish(&text));
    ck_assert_uint_eq(text.size, strlen("\"w\":\"2.5 \\\"m\\\"\"") + 5000);
    ck_assert_ptr_eq(strstr(text.bytes, "\"w\":\"2.5 \\\"m\\\" "), text.bytes);
    ck_assert_str_eq(text.bytes + text.size - 5, " end\"");
    run_end(&run, NULL, NULL);
}
