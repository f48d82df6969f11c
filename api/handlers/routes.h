#ifndef API_HANDLERS_ROUTES_H
#define API_HANDLERS_ROUTES_H

#include "api/http/exchange.h"

typedef struct Route {
    const char *method; /* GET serves HEAD too */
    const char *path;   /* as in openapi.json; a segment in braces matches any */
    Action start;       /* on which lane the step runs; ACTION_SEND for one that never waits, and runs at once */
    Step *step;
} Route;

/* The routes by index, then NULL. */
const Route *route_at(size_t index);

/* Starts on a complete request. Runs on the HTTP thread. */
Next routes_dispatch(Exchange *exchange);

#endif
