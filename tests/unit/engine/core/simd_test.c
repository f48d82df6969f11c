#include "engine/core/simd.h"

#include <math.h>

#include "engine/core/random.h"
#include "tests/unit/unit.h"

TEST(each_lane_gives_what_a_scalar_would)
{
    Random random = {5};

    for (int round = 0; round < 1000; round++) {
        Floats a, b;
        for (int i = 0; i < LANES; i++) {
            a[i] = (float)random_below(&random, 33) / 4 - 4; /* quarters, so that whole numbers and ties occur */
            b[i] = (float)random_below(&random, 33) / 4 - 4;
        }
        for (int i = 0; i < LANES; i++) {
            ck_assert(lanes_index()[i] == i && lanes_floor(a)[i] == (int32_t)floorf(a[i]));
            ck_assert(lanes_min(a, b)[i] == fminf(a[i], b[i]) && lanes_max(a, b)[i] == fmaxf(a[i], b[i]));
            ck_assert(lanes_sqrt(lanes_abs(a))[i] == sqrtf(fabsf(a[i])));
            ck_assert(lanes_select(a > 0, a, b)[i] == (a[i] > 0 ? a[i] : b[i]));
            ck_assert((lanes_mask(a < b) >> i & 1) == (a[i] < b[i]));
        }
    }
}

TEST(extremes_are_found_at_any_place_in_any_count)
{
    for (size_t count = 2; count <= 2 * MAX_LANES + 1; count++) {
        for (size_t place = 0; place < count; place++) {
            float values[2 * MAX_LANES + 1] = {0}, low, high;

            values[place] = -1;
            values[(place + 1) % count] = 2;
            floats_extremes(values, count, &low, &high);
            ck_assert(low == -1 && high == 2);
        }
    }
}
