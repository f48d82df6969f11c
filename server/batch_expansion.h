/* Turns the next places of a batch into jobs. Workers do this before each claim, so a batch is expanded as fast as it
 * is worked off, however many nodes there are, and never fills the queue. */
#ifndef SERVER_BATCH_EXPANSION_H
#define SERVER_BATCH_EXPANSION_H

#include "storage/store.h"

/* STORE_MISSING if no batch needs more jobs. */
StoreStatus batch_expand_next(Store *store);

#endif
