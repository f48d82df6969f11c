/* The JSON of jobs, batches and worlds in replies. Each function returns a new object, or NULL if memory runs out. */
#ifndef API_HANDLERS_VIEWS_H
#define API_HANDLERS_VIEWS_H

#include <jansson.h>

#include "storage/batches.h"
#include "storage/jobs.h"
#include "storage/worlds.h"

json_t *view_job(const StoreJob *job);
json_t *view_batch(const StoreBatch *batch);
json_t *view_world(const StoreWorld *world);

#endif
