/* What the lists of jobs and of worlds share: `limit` and `cursor` going in, `next` coming out. */
#ifndef API_LISTING_H
#define API_LISTING_H

#include <jansson.h>

#include "api/exchange.h"

typedef struct Listing {
    StorePage page; /* asks for one item too many, to learn whether another page follows */
    json_t *items;
    int64_t last;
    bool more, failed;
} Listing;

/* `filters` names the route's other parameters, then NULL. False means that a problem is ready to send. */
bool listing_begin(Listing *listing, Exchange *exchange, const char *const *filters);

/* Takes over the item. */
void listing_add(Listing *listing, int64_t sequence, json_t *item);
Next listing_reply(Listing *listing, Exchange *exchange, StoreStatus status, const char *key);

#endif
