/* Any bytes as a URL's path and query, on their way to a spec. */
#include "api/common/number.h"
#include "api/http/request.h"
#include "tests/fuzz/fuzz.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    char *text = fuzz_text(data, size), *rest = text;
    Request request = {.method = "GET"};

    request_set_path(&request, strsep(&rest, "?"));
    for (char *pair; (pair = strsep(&rest, "&"));) {
        const char *name = strsep(&pair, "=");
        request_add_parameter(&request, name, pair);
    }
    for (size_t i = 0; i < request.segment_count; i++)
        REQUIRE(request.refusal || (*request.segments[i] && !strchr(request.segments[i], '/')));
    for (size_t i = 0; i < request.parameter_count; i++) {
        uint64_t whole;
        double real;

        REQUIRE(!number_parse(request.parameters[i].value, 1, 1000, &whole) || (whole >= 1 && whole <= 1000));
        REQUIRE(!number_parse_real(request.parameters[i].value, 0, 10, &real) || (real >= 0 && real <= 10));
    }
    if (!request.refusal)
        ww_spec_free(fuzz_parse(NULL, 0, request.parameters, request.parameter_count));
    request_clear(&request);
    free(text);
    return 0;
}
