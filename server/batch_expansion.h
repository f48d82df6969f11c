/* Batch expansion turns the next few worlds of a batch into jobs. Workers do this before each claim. So a batch is
 * expanded as fast as its jobs are done, however many nodes there are, and it never fills the queue. */
#ifndef SERVER_BATCH_EXPANSION_H
#define SERVER_BATCH_EXPANSION_H

#include "storage/store.h"

/* Expands the oldest batch that needs more jobs. Returns STORE_MISSING if there is none. */
StoreStatus batch_expand_next(Store *store);

#endif
