/* The HTTP service: it validates requests, enqueues them in the store, and sends what workers leave there. */
#ifndef API_API_H
#define API_API_H

#include "api/access/access.h"
#include "api/common/metrics.h"

/* Times are milliseconds. */
typedef struct ApiConfig {
    Store *store;
    int listener; /* a listening socket, which api_start takes over whatever it returns */
    unsigned threads, max_connections;
    int64_t request_time; /* for a client to send a whole request, or to take the next bytes of a reply */
    int64_t wait_time;    /* the longest that a request waits for a worker */
    Metrics *metrics;
    Access access;
} ApiConfig;

typedef struct Api Api;

/* NULL on failure, which is logged. */
Api *api_start(const ApiConfig *config);

/* Makes /readyz fail, so that a balancer sends new clients elsewhere. */
void api_drain(Api *api);

/* Answers those who wait, gives replies under way until the deadline (see clock_now) to finish, and closes every
 * connection. Accepts NULL. */
void api_stop(Api *api, int64_t deadline);

#endif
