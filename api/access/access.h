/* Who may use the service, and from which web pages. */
#ifndef API_ACCESS_ACCESS_H
#define API_ACCESS_ACCESS_H

#include "api/access/tokens.h"
#include "api/http/request.h"

enum {
    MAX_ORIGINS = 16,
    ORIGIN_SIZE = 128,
};

/* Each is a scheme and an authority in lower case, as browsers send it. */
typedef struct Origins {
    char items[MAX_ORIGINS][ORIGIN_SIZE];
    size_t count;
} Origins;

/* Adds a list parted by commas. False if one is not an origin, or there are too many. */
bool origins_add(Origins *origins, const char *text);

typedef struct Access {
    Tokens *tokens; /* NULL lets everyone do everything */
    bool loopback;  /* the server listens nowhere else */
    Origins origins;
} Access;

typedef struct Client {
    Identity identity;  /* without tokens, the name is the client's address */
    const char *origin; /* the admitted page that sent the request, or NULL */
} Client;

/* Judges a request by its head, and refuses it if need be. The visitor's name comes in as its address. */
void access_check(const Access *access, Request *request, Client *client);

#endif
