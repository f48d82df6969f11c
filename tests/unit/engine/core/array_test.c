#include "engine/core/array.h"

#include "tests/unit/unit.h"

TEST(an_array_keeps_its_items_as_it_grows_and_when_it_cannot)
{
    Indices indices = {0};
    Run run;

    run_begin(&run, &(WwOptions){.memory_limit = 40000});
    for (uint32_t i = 0; array_push(&run, &indices, 3 * i); i++)
        ck_assert_uint_le(indices.count, indices.capacity);
    ck_assert(indices.count > 5000 && indices.count <= 10000);
    for (size_t i = 0; i < indices.count; i++)
        ck_assert_uint_eq(indices.items[i], 3 * i);
    ck_assert(!run_end(&run, NULL, NULL));
}
