#include "api/handlers/routes.h"

#include <stdio.h>
#include <string.h>

#include "api/handlers/handlers.h"
#include "api/http/reply.h"

static const Route routes[] = {
    {"GET", "/v1/generate/{file}", ACTION_READ, generate_file},
    {"POST", "/v1/generate/{file}", ACTION_READ, generate_file},
    {"GET", "/v1/jobs", ACTION_READ, jobs_list},
    {"POST", "/v1/jobs", ACTION_READ, jobs_create},
    {"GET", "/v1/jobs/{id}", ACTION_READ, jobs_show},
    {"DELETE", "/v1/jobs/{id}", ACTION_WRITE, jobs_cancel},
    {"GET", "/v1/jobs/{id}/events", ACTION_READ, events_follow},
    {"GET", "/v1/batches", ACTION_READ, batches_list},
    {"POST", "/v1/batches", ACTION_READ, batches_create},
    {"GET", "/v1/batches/{id}", ACTION_READ, batches_show},
    {"DELETE", "/v1/batches/{id}", ACTION_WRITE, batches_cancel},
    {"GET", "/v1/batches/{id}/shard.tar", ACTION_READ, shard_send},
    {"GET", "/v1/worlds", ACTION_READ, worlds_list},
    {"GET", "/v1/worlds/{id}", ACTION_READ, worlds_show},
    {"DELETE", "/v1/worlds/{id}", ACTION_WRITE, worlds_delete},
    {"PUT", "/v1/worlds/{id}/pin", ACTION_WRITE, worlds_pin},
    {"DELETE", "/v1/worlds/{id}/pin", ACTION_WRITE, worlds_unpin},
    {"GET", "/v1/worlds/{id}/files/{file}", ACTION_SEND, worlds_download},
    {"GET", "/v1/kinds", ACTION_SEND, about_kinds},
    {"GET", "/openapi.json", ACTION_SEND, about_openapi},
    {"GET", "/healthz", ACTION_SEND, about_health},
    {"GET", "/readyz", ACTION_READ, about_readiness},
    {"GET", "/metrics", ACTION_READ, metrics_show},
    {"GET", "/", ACTION_SEND, dashboard_page},
    {"GET", "/assets/{name}", ACTION_SEND, dashboard_asset},
};

const Route *route_at(size_t index)
{
    return index < sizeof routes / sizeof *routes ? &routes[index] : NULL;
}

/* Replaces a segment that cannot be an id with "", because PostgreSQL reports an error for bytes that are not UTF-8. */
static const char *as_id(const char *segment)
{
    return segment[strspn(segment, "0123456789abcdef-")] ? "" : segment;
}

/* Also stores the path's variable segments in the exchange's arguments. */
static bool match_path(Exchange *exchange, const char *pattern)
{
    const Request *request = &exchange->request;
    size_t argument_count = 0;

    for (size_t i = 0; i < request->segment_count; i++) {
        const char *segment = request->segments[i];
        if (*pattern++ != '/')
            return false;
        size_t length = strcspn(pattern, "/");
        if (*pattern == '{')
            exchange->arguments[argument_count++] = strncmp(pattern, "{id}", length) == 0 ? as_id(segment) : segment;
        else if (length != strlen(segment) || memcmp(pattern, segment, length) != 0)
            return false;
        pattern += length;
    }
    return !*pattern || strcmp(pattern, "/") == 0;
}

/* access_check has already refused the pages that are not allowed. */
static Next answer_preflight(Exchange *exchange)
{
    reply_header(exchange, "Access-Control-Allow-Methods", "GET, HEAD, POST, PUT, DELETE");
    reply_header(exchange, "Access-Control-Allow-Headers",
                 "Authorization, Content-Type, Idempotency-Key, Prefer, Range, If-Range, If-None-Match, Last-Event-ID");
    reply_header(exchange, "Access-Control-Allow-Private-Network", "true");
    reply_header(exchange, "Access-Control-Max-Age", "600");
    return reply_empty(exchange, 204);
}

Next routes_dispatch(Exchange *exchange)
{
    const Request *request = &exchange->request;
    const char *method = request_is(request, "HEAD") ? "GET" : request->method;
    char allowed[64] = "";
    const Route *route;

    if (request->refusal)
        return reply_problem(exchange, request->refusal, "%s", request->reason);
    if (request_is_preflight(request))
        return answer_preflight(exchange);
    for (size_t i = 0; (route = route_at(i)); i++) {
        if (!match_path(exchange, route->path))
            continue;
        if (strcmp(method, route->method) == 0)
            return route->start == ACTION_SEND ? route->step(exchange)
                                               : (Next){.action = route->start, .step = route->step};
        snprintf(allowed + strlen(allowed), sizeof allowed - strlen(allowed), "%s%s", *allowed ? ", " : "",
                 strcmp(route->method, "GET") == 0 ? "GET, HEAD" : route->method);
    }
    if (!*allowed)
        return reply_problem(exchange, 404, "there is no such route; /openapi.json lists them");
    reply_header(exchange, "Allow", "%s", allowed);
    return reply_problem(exchange, 405, "this route takes only %s", allowed);
}
