#include "engine/core/sets.h"

#include "tests/unit/unit.h"

TEST(joined_sets_have_their_smallest_member_as_root)
{
    Run run;

    run_begin(&run, NULL);
    uint32_t *sets = sets_create(&run, 100);
    ck_assert_ptr_nonnull(sets);
    for (uint32_t i = 99; i >= 3; i--)
        ck_assert(sets_join(sets, i, i - 3));
    ck_assert(!sets_join(sets, 1, 97));
    for (uint32_t i = 0; i < 100; i++)
        ck_assert_uint_eq(sets_root(sets, i), i % 3);
    run_end(&run, NULL, NULL);
}
