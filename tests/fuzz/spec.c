/* Any bytes as a spec. */
#include "tests/fuzz/fuzz.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    ww_spec_free(fuzz_parse(data, size, NULL, 0));
    return 0;
}
