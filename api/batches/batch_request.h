/* What a batch asks for: a spec, a range of seeds and a sweep. Each place in the batch is one seed with one value of
 * each swept field. The sweep's last field changes fastest and the seed slowest, so any stretch of a batch is a mix. */
#ifndef API_BATCHES_BATCH_REQUEST_H
#define API_BATCHES_BATCH_REQUEST_H

#include <jansson.h>

#include "engine/worldwell.h"
#include "storage/batches.h"

enum {
    BATCH_MAX_WORLDS = 100000,
    BATCH_MAX_FIELDS = 16,
};

/* Start from all zeros, and clear it whatever the readers return. */
typedef struct BatchRequest {
    json_t *json; /* {"spec", "seeds": {"start", "count"}, "sweep"}, with nothing left out; this is what is stored */
    char *spec;
    uint64_t first_seed;
    int64_t combinations, total;
} BatchRequest;

/* Takes over the JSON, which is complete and valid. False without memory. */
bool batch_request_init(BatchRequest *request, json_t *json);
StoreStatus batch_request_load(BatchRequest *request, Store *store, const StoreBatch *batch);
void batch_request_clear(BatchRequest *request);

/* The fields that set a place apart: its seed, and its swept values. */
json_t *batch_request_fields(const BatchRequest *request, int64_t index);

/* The recipe's spec with these fields, which it takes over. On failure, `*problem` is new or, without memory, NULL. */
WwSpec *batch_request_apply(const BatchRequest *request, json_t *fields, json_t **problem);

static inline WwSpec *batch_request_spec(const BatchRequest *request, int64_t index, json_t **problem)
{
    return batch_request_apply(request, batch_request_fields(request, index), problem);
}

/* On failure, `*problem` is new or, without memory, NULL. */
bool batch_request_read(BatchRequest *request, const char *body, size_t size, json_t **problem);

#endif
