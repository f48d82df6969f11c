#include "engine/core/output.h"

#include <float.h>
#include <stdlib.h>
#include <string.h>

#include "engine/core/array.h"
#include "engine/core/maths.h"
#include "engine/core/random.h"
#include "tests/unit/unit.h"

/* Returns the text written so far, and empties the output. The text is valid until the next write. */
static const char *take(Output *output)
{
    ck_assert(output_finish(output));
    output->size = 0;
    return output->bytes;
}

TEST(decimals_round_carry_and_drop_their_zeros)
{
    static const struct {
        double value;
        int decimals;
        const char *text;
    } cases[] = {
        {0, 3, "0"},
        {-0.0, 3, "0"},
        {-0.0004, 3, "0"},
        {-0.0006, 3, "-0.001"},
        {1.05, 4, "1.05"},
        {999.9996, 3, "1000"},
        {2.5, 0, "3"},
        {-2.5, 0, "-3"},
        {1e-9, 9, "0.000000001"},
        {1e15 + 0.25, 9, "1000000000000000.25"},
        {-1e20, 3, "-100000000000000000000"},
    };
    Run run;

    run_begin(&run, NULL);
    Output text = output_to_memory(&run);
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        output_decimal(&text, cases[i].value, cases[i].decimals);
        ck_assert_str_eq(take(&text), cases[i].text);
    }
    run_end(&run, NULL, NULL);
}

TEST(decimals_agree_with_printf)
{
    Random random = {3};
    Run run;

    run_begin(&run, NULL);
    Output text = output_to_memory(&run);
    for (int i = 0; i < 20000; i++) {
        double value = random_between(&random, -1, 1) * pow(10, i % 9 - 3);
        char expected[64];

        snprintf(expected, sizeof expected, "%.*f", i % 10, value);
        output_decimal(&text, value, i % 10);
        ck_assert_msg(strtod(take(&text), NULL) == strtod(expected, NULL), "%s for %s", text.bytes, expected);
    }
    run_end(&run, NULL, NULL);
}

/* World ids are made from these spellings. */
TEST(exact_numbers_have_their_shortest_spelling)
{
    static const char *const spellings[] = {
        "0",
        "-0.35",
        "0.000000001",
        "1e-10",
        "0.30000000000000004",
        "0.0012345678901",
        "9007199254740991",
        "1e23",
        "5e-324",
        "5.960464477539063e-8",
        "-1.7976931348623157e308",
    };
    Run run;

    run_begin(&run, NULL);
    Output text = output_to_memory(&run);
    for (size_t i = 0; i < COUNT_OF(spellings); i++) {
        output_exact(&text, strtod(spellings[i], NULL));
        ck_assert_str_eq(take(&text), spellings[i]);
    }
    for (int exponent = DBL_MIN_EXP - DBL_MANT_DIG; exponent < DBL_MAX_EXP; exponent++) {
        output_exact(&text, ldexp(1, exponent));
        ck_assert(strtod(take(&text), NULL) == ldexp(1, exponent));
    }
    run_end(&run, NULL, NULL);
}

static bool append(void *output, const void *bytes, size_t size)
{
    output_bytes(output, bytes, size);
    return true;
}

TEST(a_callback_gets_small_and_large_writes_in_order)
{
    static const size_t sizes[] = {1, 0, 65535, 1, 65536, 7, 200000, 40000, 40000};
    static unsigned char bytes[500000];
    Random random = {4};
    size_t sent = 0;
    Run run;

    for (size_t i = 0; i < sizeof bytes; i++)
        bytes[i] = (unsigned char)random_bits(&random);
    run_begin(&run, NULL);
    Output received = output_to_memory(&run), output = output_to_callback(&run, append, &received);
    for (size_t i = 0; i < COUNT_OF(sizes); sent += sizes[i++])
        output_bytes(&output, bytes + sent, sizes[i]);
    ck_assert(output_finish(&output));
    ck_assert_uint_eq(received.size, sent);
    ck_assert(memcmp(received.bytes, bytes, sent) == 0);
    run_end(&run, NULL, NULL);
}

static bool refuse(void *calls, const void *bytes, size_t size)
{
    (void)bytes;
    (void)size;
    ++*(int *)calls;
    return false;
}

TEST(a_callback_that_refuses_is_not_called_again)
{
    WwError *error = NULL;
    int calls = 0;
    Run run;

    run_begin(&run, NULL);
    Output output = output_to_callback(&run, refuse, &calls);
    for (int i = 0; i < 100000; i++)
        output_integer(&output, i);
    ck_assert(!output_finish(&output) && !run_end(&run, NULL, &error));
    ck_assert(calls == 1 && error->status == WW_IO_FAILED);
    ww_error_free(error);
}

TEST(an_empty_text_is_kept_and_one_past_the_memory_limit_is_not)
{
    const char *kept = NULL, *lost = NULL;
    Run run;

    run_begin(&run, &(WwOptions){.memory_limit = 1000});
    Output empty = output_to_memory(&run), large = output_to_memory(&run);
    ck_assert(output_keep(&empty, &kept));
    ck_assert_str_eq(kept, "");
    for (int i = 0; i < 1001; i++)
        output_char(&large, 'x');
    ck_assert(!output_keep(&large, &lost) && !lost);
    ck_assert(!run_end(&run, NULL, NULL));
}

TEST(a_format_takes_text_counts_and_short_decimals)
{
    Run run;

    run_begin(&run, NULL);
    Output output = output_to_memory(&run);
    output_format(&output, "<%s> %d %u %zu %g %.2f 5%%", "%d", -3, 4000000000U, (size_t)7, 1.0 / 3, 2.5);
    ck_assert(output_finish(&output));
    ck_assert_str_eq(output.bytes, "<%d> -3 4000000000 7 0.33333 2.5 5%");
    run_end(&run, NULL, NULL);
}
