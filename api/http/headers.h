/* Readers for the request headers of RFC 9110 and RFC 7240. A header that is absent is passed as NULL. */
#ifndef API_HTTP_HEADERS_H
#define API_HTTP_HEADERS_H

#include <stdbool.h>
#include <stdint.h>

/* Accept: whether the client names HTML, as browsers do, and does not prefer JSON. */
bool header_prefers_html(const char *header);

/* Accept-Encoding: whether the client accepts gzip, and does not prefer the plain bytes. */
bool header_prefers_gzip(const char *header);

/* If-None-Match: whether the header lists this ETag, as a weak or a strong tag. `tag` includes its quotes. */
bool header_matches_tag(const char *header, const char *tag);

/* Authorization: what follows "Bearer", or NULL. */
const char *header_bearer(const char *header);

/* Prefer: the seconds of "wait=N", or 0. */
uint64_t header_preferred_wait(const char *header);

typedef enum RangeAnswer {
    RANGE_WHOLE, /* no range, several, or a malformed one: a server may ignore all of these */
    RANGE_PART,
    RANGE_UNSATISFIABLE,
} RangeAnswer;

typedef struct ByteRange {
    uint64_t first, count;
} ByteRange;

/* Range: which bytes of `size` to send. */
RangeAnswer header_range(const char *header, uint64_t size, ByteRange *range);

#endif
