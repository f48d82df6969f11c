#include "engine/core/isa.h"

#include <stdlib.h>
#include <strings.h>

#include "engine/worldwell.h"

static const char *const names[] = {[ISA_BASELINE] = "baseline", [ISA_AVX2] = "avx2", [ISA_AVX512] = "avx512"};

static Isa best_supported(void)
{
#ifdef __x86_64__
    if (!__builtin_cpu_supports("avx2") || !__builtin_cpu_supports("bmi") || !__builtin_cpu_supports("popcnt"))
        return ISA_BASELINE;
    if (!__builtin_cpu_supports("avx512f") || !__builtin_cpu_supports("avx512vl") || !__builtin_cpu_supports("avx512dq")
        || !__builtin_cpu_supports("avx512bw"))
        return ISA_AVX2;
    return ISA_AVX512;
#else
    return ISA_BASELINE;
#endif
}

Isa isa_choose(void)
{
    const char *cap = getenv("WORLDWELL_ISA");
    Isa best = best_supported();

    for (Isa isa = ISA_BASELINE; cap && isa < best; isa++)
        if (strcasecmp(cap, names[isa]) == 0)
            return isa;
    return best;
}

const char *ww_instruction_set(void)
{
    return names[isa_choose()];
}
