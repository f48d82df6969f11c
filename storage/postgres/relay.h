/* Carries each node's notices to the boards of the others, by LISTEN and NOTIFY. */
#ifndef STORAGE_POSTGRES_RELAY_H
#define STORAGE_POSTGRES_RELAY_H

#include "storage/queue/run_registry.h"

typedef struct Relay Relay;

/* Returns once it is listening, or NULL on failure. `url` must outlive it. */
Relay *relay_start(const char *url, RunRegistry *registry);

/* Never waits. */
void relay_broadcast(Relay *relay, const Changes *changes);

/* Sends what is left first. Accepts NULL. */
void relay_stop(Relay *relay);

#endif
