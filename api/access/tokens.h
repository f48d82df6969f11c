/* The bearer tokens of a file whose lines are "name secret [admin]". No message ever quotes the file. */
#ifndef API_ACCESS_TOKENS_H
#define API_ACCESS_TOKENS_H

#include <pthread.h>
#include <string.h>

#include "storage/store.h"

typedef struct Identity {
    char name[STORE_NAME_SIZE];
    bool admin;
} Identity;

static inline bool identity_may_cancel(const Identity *identity, const char *owner)
{
    return identity->admin || strcmp(identity->name, owner) == 0;
}

/* Start from {.lock = PTHREAD_MUTEX_INITIALIZER}. */
typedef struct Tokens {
    pthread_mutex_t lock;
    struct Token *items;
    size_t count;
} Tokens;

/* Replaces the tokens, even while other threads use them. On failure it logs the reason and keeps the old tokens. */
bool tokens_load(Tokens *tokens, const char *path);
void tokens_clear(Tokens *tokens);

/* Compares in constant time, so that the timing does not show which token the secret resembles, or how closely. */
bool tokens_identify(Tokens *tokens, const char *secret, Identity *identity);

#endif
