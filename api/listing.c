#include "api/listing.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>

#include "api/number.h"
#include "api/reply.h"

enum {
    DEFAULT_LIMIT = 50,
    MAX_LIMIT = 1000,
};

static bool is_known(const char *name, const char *const *filters)
{
    for (; *filters; filters++)
        if (strcmp(name, *filters) == 0)
            return true;
    return strcmp(name, "limit") == 0 || strcmp(name, "cursor") == 0;
}

/* A misspelt filter would otherwise list everything, and look like an answer. */
static bool check_names(Exchange *exchange, const char *const *filters)
{
    const Request *request = &exchange->request;
    char known[128] = "";

    for (size_t i = 0; i < request->parameter_count; i++) {
        if (is_known(request->parameters[i].name, filters))
            continue;
        for (; *filters; filters++)
            snprintf(known + strlen(known), sizeof known - strlen(known), "%s, ", *filters);
        reply_problem(exchange, 400, "unknown parameter \"%.64s\"; use %slimit or cursor", request->parameters[i].name,
                      known);
        return false;
    }
    return true;
}

bool listing_begin(Listing *listing, Exchange *exchange, const char *const *filters)
{
    const char *limit_text = request_parameter(&exchange->request, "limit");
    const char *cursor_text = request_parameter(&exchange->request, "cursor");
    uint64_t limit = DEFAULT_LIMIT, cursor = INT64_MAX;

    if (!check_names(exchange, filters))
        return false;
    if (limit_text && !number_parse(limit_text, 1, MAX_LIMIT, &limit)) {
        reply_problem(exchange, 400, "limit must be a whole number from 1 to %d", MAX_LIMIT);
        return false;
    }
    if (cursor_text && !number_parse(cursor_text, 0, INT64_MAX, &cursor)) {
        reply_problem(exchange, 400, "cursor must be the \"next\" of an earlier page");
        return false;
    }
    *listing = (Listing){.page = {(int64_t)cursor, (unsigned)limit + 1}, .items = json_array()};
    return true;
}

void listing_add(Listing *listing, int64_t sequence, json_t *item)
{
    if (json_array_size(listing->items) + 1 == listing->page.limit) {
        listing->more = true;
        json_decref(item);
        return;
    }
    listing->last = sequence;
    if (json_array_append_new(listing->items, item) != 0)
        listing->failed = true;
}

Next listing_reply(Listing *listing, Exchange *exchange, StoreStatus status, const char *key)
{
    if (status != STORE_OK || listing->failed) {
        json_decref(listing->items);
        return status != STORE_OK ? reply_store_status(exchange, status, key) : reply_no_memory(exchange);
    }
    json_t *next = listing->more ? json_sprintf("%" PRId64, listing->last) : json_null();
    return reply_json(exchange, 200, json_pack("{so so}", key, listing->items, "next", next));
}
