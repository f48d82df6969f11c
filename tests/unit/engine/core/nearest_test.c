#include "engine/core/nearest.h"

#include <string.h>

#include "tests/unit/unit.h"

static const char *suggest(const char *given)
{
    Nearest nearest = nearest_to(given);

    nearest_offer(&nearest, "rules");
    nearest_offer(&nearest, "rooms");
    nearest_offer(&nearest, "radius");
    return nearest.name;
}

TEST(the_nearest_name_is_within_two_edits_in_any_case)
{
    ck_assert_pstr_eq(suggest("RADIUS"), "radius");
    ck_assert_pstr_eq(suggest("raduis"), "radius");
    ck_assert_pstr_eq(suggest("room"), "rooms");
    ck_assert_pstr_eq(suggest("radiuses"), "radius");
    ck_assert_ptr_null(suggest("rad"));
    ck_assert_ptr_null(suggest(""));
}

TEST(a_nearer_name_wins_and_a_tie_goes_to_the_first)
{
    ck_assert_pstr_eq(suggest("rooes"), "rooms");
    ck_assert_pstr_eq(suggest("roles"), "rules");
    ck_assert_pstr_eq(suggest("roxxs"), "rooms");
    ck_assert_pstr_eq(suggest("ruoxs"), "rules");
}

TEST(a_very_long_name_is_near_nothing)
{
    char name[1000] = {0};

    memset(name, 'r', sizeof name - 1);
    ck_assert_ptr_null(suggest(name));
}
