#include "api/http/headers.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "api/common/number.h"

static const char *skip_space(const char *text)
{
    return text + strspn(text, " \t");
}

/* The item after the next comma that is outside quotes, or NULL. */
static const char *next_item(const char *item)
{
    for (bool quoted = false; *item; item++) {
        if (*item == '"')
            quoted = !quoted;
        else if (*item == ',' && !quoted)
            return item + 1;
    }
    return NULL;
}

/* If the text starts with this whole word, returns the text after it. Otherwise returns NULL. */
static const char *after_word(const char *text, const char *word)
{
    text = skip_space(text);
    size_t length = strcspn(text, " \t,;=");

    return length == strlen(word) && strncasecmp(text, word, length) == 0 ? skip_space(text + length) : NULL;
}

/* Like after_word, for "word=". */
static const char *after_key(const char *text, const char *word)
{
    const char *rest = after_word(text, word);

    return rest && *rest == '=' ? skip_space(rest + 1) : NULL;
}

/* The weight from 0 to 1 that the header gives a coding or a media type, or `otherwise`. */
static double weight_of(const char *header, const char *name, double otherwise)
{
    for (const char *item = header; item; item = next_item(item)) {
        const char *rest = after_word(item, name);
        if (rest) {
            const char *weight = *rest == ';' ? after_key(rest + 1, "q") : NULL;
            return weight ? strtod(weight, NULL) : 1;
        }
    }
    return otherwise;
}

bool header_prefers_html(const char *header)
{
    double html = weight_of(header, "text/html", 0);

    return html > 0 && html >= weight_of(header, "application/json", weight_of(header, "*/*", 0));
}

bool header_prefers_gzip(const char *header)
{
    double any = weight_of(header, "*", 0);
    double gzip = weight_of(header, "gzip", weight_of(header, "x-gzip", any));

    return gzip > 0 && gzip >= weight_of(header, "identity", any);
}

bool header_matches_tag(const char *header, const char *tag)
{
    for (const char *item = header; item; item = next_item(item)) {
        const char *given = skip_space(item);
        if (strncmp(given, "W/", 2) == 0)
            given += 2;
        if (after_word(item, "*") || strncmp(given, tag, strlen(tag)) == 0)
            return true;
    }
    return false;
}

const char *header_bearer(const char *header)
{
    return header ? after_word(header, "Bearer") : NULL;
}

uint64_t header_preferred_wait(const char *header)
{
    for (const char *item = header; item; item = next_item(item)) {
        const char *value = after_key(item, "wait");
        uint64_t seconds;
        if (value) {
            value += *value == '"';
            return number_scan(&value, &seconds) ? seconds : 0;
        }
    }
    return 0;
}

RangeAnswer header_range(const char *header, uint64_t size, ByteRange *range)
{
    const char *text = header ? after_key(header, "bytes") : NULL;
    uint64_t first = 0, last = UINT64_MAX;

    *range = (ByteRange){0, size};
    if (!text)
        return RANGE_WHOLE;
    bool has_first = number_scan(&text, &first);
    if (*text++ != '-')
        return RANGE_WHOLE;
    bool has_last = number_scan(&text, &last);
    if (*skip_space(text) || (!has_first && !has_last) || first > last)
        return RANGE_WHOLE;

    if (!has_first) { /* "-N" asks for the last N bytes */
        first = last < size ? size - last : 0;
        last = UINT64_MAX;
    }
    if (first >= size)
        return RANGE_UNSATISFIABLE;
    *range = (ByteRange){first, (last < size ? last + 1 : size) - first};
    return RANGE_PART;
}
