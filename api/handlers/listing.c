#include "api/handlers/listing.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>

#include "api/common/number.h"
#include "api/http/reply.h"

enum {
    DEFAULT_LIMIT = 50,
    MAX_LIMIT = 1000,
};

static bool is_known(const char *name, const char *const *names)
{
    if (setting_is_file_option(name))
        name = ANY_FILE_OPTION;
    while (*names && strcmp(name, *names) != 0)
        names++;
    return *names != NULL;
}

bool listing_check_names(Exchange *exchange, const char *const *names, bool paged)
{
    static const char *const paging[] = {"limit", "cursor", NULL};
    const Request *request = &exchange->request;
    char known[128] = "";

    for (size_t i = 0; i < request->parameter_count; i++) {
        const char *name = request->parameters[i].name;
        if (is_known(name, names) || (paged && is_known(name, paging)))
            continue;
        for (; *names; names++)
            snprintf(known + strlen(known), sizeof known - strlen(known), "%s%s", *names,
                     paged      ? ", "
                     : names[1] ? (names[2] ? ", " : " or ")
                                : "");
        reply_problem(exchange, 400, "unknown parameter \"%.64s\"; use %s%s", name, known,
                      paged ? "limit or cursor" : "");
        return false;
    }
    return true;
}

bool listing_read_number(Exchange *exchange, const char *name, uint64_t min, uint64_t max, uint64_t *number)
{
    const char *text = request_parameter(&exchange->request, name);

    if (!text || number_parse(text, min, max, number))
        return true;
    reply_problem(exchange, 400, "%s must be a whole number from %" PRIu64 " to %" PRIu64, name, min, max);
    return false;
}

bool listing_begin(Listing *listing, Exchange *exchange, const char *const *filters)
{
    const char *cursor_text = request_parameter(&exchange->request, "cursor");
    uint64_t limit = DEFAULT_LIMIT, cursor = INT64_MAX;

    if (!listing_check_names(exchange, filters, true) || !listing_read_number(exchange, "limit", 1, MAX_LIMIT, &limit))
        return false;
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
