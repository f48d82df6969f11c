/* The routes that describe the service: its index, kinds, OpenAPI document, health and readiness. */
#include "api/handlers/handlers.h"
#include "api/http/reply.h"

Next about_index(Exchange *exchange)
{
    return reply_json_text(exchange, exchange->service->static_replies.index);
}

Next about_kinds(Exchange *exchange)
{
    return reply_json_text(exchange, exchange->service->static_replies.kinds);
}

Next about_openapi(Exchange *exchange)
{
    return reply_json_text(exchange, exchange->service->static_replies.openapi);
}

Next about_health(Exchange *exchange)
{
    return reply_json_text(exchange, "{\"status\":\"ok\"}\n");
}

Next about_readiness(Exchange *exchange)
{
    if (exchange->service->draining)
        return reply_problem(exchange, 503, "the server is stopping");

    StoreStatus status = store_check(exchange->service->store);
    return status == STORE_OK ? about_health(exchange) : reply_store_status(exchange, status, "database");
}
