#include "engine/core/isa.h"

#include <stdlib.h>

#include "engine/worldwell.h"
#include "tests/unit/unit.h"

TEST(the_variable_lowers_the_instruction_set_and_never_raises_it)
{
    unsetenv("WORLDWELL_ISA");
    Isa best = isa_choose();

    setenv("WORLDWELL_ISA", "Baseline", 1);
    ck_assert_str_eq(ww_instruction_set(), "baseline");
    setenv("WORLDWELL_ISA", "avx2", 1);
    ck_assert_int_eq(isa_choose(), best < ISA_AVX2 ? best : ISA_AVX2);
    setenv("WORLDWELL_ISA", "avx512", 1);
    ck_assert_int_eq(isa_choose(), best);
    unsetenv("WORLDWELL_ISA");
}
