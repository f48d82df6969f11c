/* Access control: which clients may use the service, and from which web pages. */
#ifndef API_ACCESS_ACCESS_H
#define API_ACCESS_ACCESS_H

#include "api/access/tokens.h"
#include "api/http/request.h"

enum {
    MAX_ORIGINS = 16,
    ORIGIN_SIZE = 128,
};

/* The web origins that may call the service. Each is a scheme and an authority in lower case, as browsers send it. */
typedef struct Origins {
    char items[MAX_ORIGINS][ORIGIN_SIZE];
    size_t count;
} Origins;

/* Adds a comma-separated list. Returns false if an item is not an origin, or if there are too many. */
bool origins_add(Origins *origins, const char *text);

typedef struct Access {
    Tokens *tokens; /* NULL lets everyone do everything */
    bool loopback;  /* the server listens only on a loopback address */
    Origins origins;
} Access;

typedef struct Client {
    Identity identity;  /* without tokens, the name is the client's address */
    const char *origin; /* the allowed origin that sent the request, or NULL */
} Client;

/* Checks a request's headers, identifies the client, and refuses the request if it is not allowed. The caller first
 * sets the client's name to its address. */
void access_check(const Access *access, Request *request, Client *client);

#endif
