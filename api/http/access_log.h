/* The access log: one line of JSON on standard error for each request. A line has no query string and no header, so it
 * cannot contain a token. */
#ifndef API_HTTP_ACCESS_LOG_H
#define API_HTTP_ACCESS_LOG_H

#include "api/http/exchange.h"

typedef struct AccessLogEntry {
    char method[16], path[192];
    int64_t began;  /* see clock_microseconds */
    uint64_t bytes; /* of the body that went out */
} AccessLogEntry;

void access_log_begin(AccessLogEntry *entry, const char *method, const char *path);

/* Writes the line, and counts the request in the metrics. */
void access_log_end(const AccessLogEntry *entry, const Exchange *exchange, bool complete);

#endif
