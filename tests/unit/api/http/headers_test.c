#include "api/http/headers.h"

#include "tests/unit/unit.h"

TEST(gzip_is_chosen_only_when_it_is_welcome)
{
    const char *yes[] = {"gzip", "deflate, GZIP, br", "x-gzip", "*", "gzip ; q=0.5", "identity;q=0.2, gzip;q=0.3"};
    const char *no[] = {NULL, "", "identity", "br", "gzip;q=0", "*, gzip;q=0.000", "gzipped", "gzip;q=0.5, identity"};

    for (size_t i = 0; i < sizeof yes / sizeof *yes; i++)
        ck_assert_msg(header_prefers_gzip(yes[i]), "%s", yes[i]);
    for (size_t i = 0; i < sizeof no / sizeof *no; i++)
        ck_assert_msg(!header_prefers_gzip(no[i]), "case %zu", i);
}

TEST(html_goes_only_to_those_who_name_it)
{
    const char *yes[] = {"text/html", "text/html,application/xhtml+xml,*/*;q=0.8", "application/json;q=0.5, TEXT/HTML"};
    const char *no[] = {NULL, "*/*", "text/html;q=0", "text/htmlx", "text/html;q=0.9, application/json"};

    for (size_t i = 0; i < sizeof yes / sizeof *yes; i++)
        ck_assert_msg(header_prefers_html(yes[i]), "%s", yes[i]);
    for (size_t i = 0; i < sizeof no / sizeof *no; i++)
        ck_assert_msg(!header_prefers_html(no[i]), "case %zu", i);
}

TEST(a_tag_matches_in_a_list_weakly_or_by_a_star)
{
    ck_assert(header_matches_tag("\"a\"", "\"a\""));
    ck_assert(header_matches_tag("\"x,y\" , W/\"a\"", "\"a\""));
    ck_assert(header_matches_tag("*", "\"a\""));
    ck_assert(!header_matches_tag("\"ab\", a", "\"a\""));
    ck_assert(!header_matches_tag("\"x,*,y\"", "\"a\""));
    ck_assert(!header_matches_tag(NULL, "\"a\""));
}

TEST(the_wait_is_found_among_other_preferences)
{
    ck_assert_uint_eq(header_preferred_wait("wait=10"), 10);
    ck_assert_uint_eq(header_preferred_wait("respond-async, Wait = \"3\"; x"), 3);
    ck_assert_uint_eq(header_preferred_wait("wait=99999999999999999999999"), UINT64_MAX);
    ck_assert_uint_eq(header_preferred_wait("wait=-1"), 0);
    ck_assert_uint_eq(header_preferred_wait("await=5, wait"), 0);
    ck_assert_uint_eq(header_preferred_wait(NULL), 0);
}

TEST(ranges_are_clipped_refused_or_ignored)
{
    const struct {
        const char *header;
        RangeAnswer answer;
        ByteRange range;
    } cases[] = {
        {"bytes=0-0", RANGE_PART, {0, 1}},
        {"bytes=10-19", RANGE_PART, {10, 10}},
        {"bytes=99-", RANGE_PART, {99, 1}},
        {"bytes=90-99999999999999999999999", RANGE_PART, {90, 10}},
        {"bytes=-10", RANGE_PART, {90, 10}},
        {"bytes=-500", RANGE_PART, {0, 100}},
        {"bytes=100-", RANGE_UNSATISFIABLE, {0, 100}},
        {"bytes=-0", RANGE_UNSATISFIABLE, {0, 100}},
        {"bytes=5-4", RANGE_WHOLE, {0, 100}},
        {"bytes=0-1,5-6", RANGE_WHOLE, {0, 100}},
        {"bytes=-", RANGE_WHOLE, {0, 100}},
        {"bytes=", RANGE_WHOLE, {0, 100}},
        {"lines=0-1", RANGE_WHOLE, {0, 100}},
    };

    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        ByteRange range;
        ck_assert_msg(header_range(cases[i].header, 100, &range) == cases[i].answer, "%s", cases[i].header);
        ck_assert_msg(range.first == cases[i].range.first && range.count == cases[i].range.count, "%s",
                      cases[i].header);
    }
}
