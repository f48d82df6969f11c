/* Any bytes as a URL's path and query, on their way to a spec or to file options. */
#include "api/common/file_options.h"
#include "api/common/number.h"
#include "api/http/request.h"
#include "tests/fuzz/fuzz.h"

/* Options that are accepted have a query that gives the same options again. */
static void check_file_options(const Request *request)
{
    const WwFile *file = ww_file_available("scans.npz", 0, NULL);
    char *options, *again, query[FILE_QUERY_SIZE], *rest = query;
    Request repeated = {.method = "GET"};

    if (!file_options_parse(&file, 1, request->parameters, request->parameter_count, NULL, &options, NULL) || !options)
        return;
    REQUIRE(file_options_query(options, query));
    for (char *pair; *(pair = strsep(&rest, "&"));) {
        const char *name = strsep(&pair, "=");
        request_add_parameter(&repeated, name, pair);
    }
    REQUIRE(file_options_parse(&file, 1, repeated.parameters, repeated.parameter_count, NULL, &again, NULL));
    REQUIRE(again && strcmp(options, again) == 0);
    request_clear(&repeated);
    free(options);
    free(again);
}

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
    if (!request.refusal) {
        WwSetting fields[MAX_SETTINGS];
        ww_spec_free(
            fuzz_parse(NULL, 0, fields, settings_select_fields(request.parameters, request.parameter_count, fields)));
        check_file_options(&request);
    }
    request_clear(&request);
    free(text);
    return 0;
}
