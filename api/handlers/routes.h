/* The table of routes, and the dispatch of a request to its handler. */
#ifndef API_HANDLERS_ROUTES_H
#define API_HANDLERS_ROUTES_H

#include "api/http/exchange.h"

typedef struct Route {
    const char *method; /* GET serves HEAD too */
    const char *path;   /* as in openapi.json; a segment in braces matches any */
    Action start;       /* the step's thread pool, or ACTION_SEND to run a step that never waits at once */
    Step *step;
} Route;

/* Returns the route with this index, or NULL after the last. */
const Route *route_at(size_t index);

/* Starts the handler of a complete request. Runs on the HTTP thread. */
Next routes_dispatch(Exchange *exchange);

#endif
