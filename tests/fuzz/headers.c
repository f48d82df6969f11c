/* Lines of "name:value" as a request's headers. */
#include "api/http/headers.h"
#include "api/access/access.h"
#include "tests/fuzz/fuzz.h"

static void read_values(const Request *request, size_t size)
{
    ByteRange range;
    Origins origins = {0};

    header_prefers_gzip(request->headers[HEADER_ACCEPT_ENCODING]);
    header_matches_tag(request->headers[HEADER_IF_NONE_MATCH], "\"1f-00c0ffee\"");
    header_preferred_wait(request->headers[HEADER_PREFER]);
    RangeAnswer answer = header_range(request->headers[HEADER_RANGE], size, &range);
    REQUIRE(range.first <= size && range.count <= size - range.first && (answer != RANGE_PART || range.count));
    if (request->headers[HEADER_REFERER])
        origins_add(&origins, request->headers[HEADER_REFERER]);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    Tokens none = {.lock = PTHREAD_MUTEX_INITIALIZER};
    Access access = {size % 2 ? &none : NULL, true, {{"https://maps.example.org"}, 1}};
    char *text = fuzz_text(data, size), *rest = text;
    Request request = {.method = "GET"};
    Client client = {0};

    request_set_path(&request, "/v1/worlds");
    for (char *line; (line = strsep(&rest, "\n"));) {
        const char *name = strsep(&line, ":");
        request_add_header(&request, name, line ? line : "");
    }
    request_end_headers(&request);
    access_check(&access, &request, &client);
    REQUIRE(request.refusal || !access.tokens);
    read_values(&request, size);
    request_clear(&request);
    free(text);
    return 0;
}
