#include "api/common/problem.h"

#include <inttypes.h>
#include <microhttpd.h>
#include <stdio.h>

static json_t *lenient_string(char *text)
{
    json_t *string = json_string(text);

    if (string)
        return string;
    for (char *letter = text; *letter; letter++)
        if ((unsigned char)*letter >= 0x80)
            *letter = '?';
    return json_string(text);
}

json_t *problem_create_from(unsigned status, const char *format, va_list arguments)
{
    char detail[2048];

    vsnprintf(detail, sizeof detail, format, arguments);
    return json_pack("{ss ss si so}", "type", "about:blank", "title", MHD_get_reason_phrase_for(status), "status",
                     (int)status, "detail", lenient_string(detail));
}

json_t *problem_create(unsigned status, const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    json_t *problem = problem_create_from(status, format, arguments);
    va_end(arguments);
    return problem;
}

json_t *problem_too_costly(const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    json_t *problem = problem_create_from(422, format, arguments);
    va_end(arguments);
    json_object_set_new(problem, "type", json_string("urn:worldwell:server-limit"));
    json_object_set_new(problem, "errors",
                        json_pack("[{ss sO}]", "pointer", "", "detail", json_object_get(problem, "detail")));
    return problem;
}

json_t *problem_too_large(uint64_t memory, uint64_t budget)
{
    return problem_too_costly("the world may need %" PRIu64 " MB of memory, and this server allows its jobs %" PRIu64
                              " MB; ask for a smaller or coarser one, or use `worldwell generate`",
                              memory >> 20, budget >> 20);
}

json_t *problem_bad_fields(json_t *errors)
{
    const char *pointer, *detail;

    if (json_unpack(json_array_get(errors, 0), "{ss ss}", "pointer", &pointer, "detail", &detail) != 0)
        return NULL;

    json_t *problem = problem_create(422, "%s%s%s", pointer, *pointer ? ": " : "", detail);
    json_object_set(problem, "errors", errors);
    return problem;
}

static unsigned http_status(WwStatus status)
{
    switch (status) {
    case WW_NOT_JSON:
        return 400;
    case WW_NO_SUCH_FILE:
        return 404;
    case WW_TOO_LARGE:
        return 413;
    case WW_BAD_SPEC:
    case WW_INFEASIBLE:
        return 422;
    case WW_NO_MEMORY:
        return 503;
    default:
        return 500;
    }
}

json_t *problem_from_error(const WwError *error)
{
    json_t *problem = problem_create(http_status(error->status), "%s", error->message);

    if (error->status == WW_NOT_JSON) {
        json_object_set_new(problem, "line", json_integer(error->line));
        json_object_set_new(problem, "column", json_integer(error->column));
    }
    if (error->fault_count) {
        json_t *errors = json_array();
        for (const WwFault *fault = error->faults; fault < error->faults + error->fault_count; fault++)
            json_array_append_new(errors, json_pack("{ss ss}", "pointer", fault->pointer, "detail", fault->detail));
        json_object_set_new(problem, "errors", errors);
    }
    return problem;
}

unsigned problem_status(const json_t *problem)
{
    json_int_t status = json_integer_value(json_object_get(problem, "status"));

    return status >= 400 && status <= 599 ? (unsigned)status : 500;
}
