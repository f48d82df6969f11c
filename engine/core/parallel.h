/* A parallel loop whose result does not depend on how many threads ran it. */
#ifndef ENGINE_CORE_PARALLEL_H
#define ENGINE_CORE_PARALLEL_H

#include "engine/core/run.h"

/* Does the items from `begin` up to `end`. It may allocate from the run, fail it, and start loops of its own. */
typedef void LoopBody(void *context, size_t begin, size_t end);

/* Cuts 0..count at the multiples of `grain` and runs each piece once, in no fixed order. The cuts are the same for any
 * pool, so a sum kept for each piece and added up afterwards is reproducible. Reports progress and heeds cancelling
 * between pieces, so keep a piece to a few milliseconds, or poll within it. Returns false if the run has failed. */
bool parallel_for(Run *run, size_t count, size_t grain, LoopBody *body, void *context);

/* Count the calling thread as one of the pool's, for as long as a run lasts. The pool may be NULL. */
void pool_enter(WwPool *pool);
void pool_leave(WwPool *pool);

#endif
