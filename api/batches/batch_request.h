/* What a batch asks for: a spec, a range of seeds and a sweep. Each place in the batch is one seed with one value of
 * each swept field. The sweep's last field changes fastest and the seed slowest, so any stretch of a batch is a mix. */
#ifndef API_BATCHES_BATCH_REQUEST_H
#define API_BATCHES_BATCH_REQUEST_H

#include <jansson.h>

#include "engine/worldwell.h"
#include "storage/batches.h"

enum {
    RECIPE_MAX_WORLDS = 100000,
    RECIPE_MAX_FIELDS = 16,
};

/* Start from all zeros, and clear it whatever the readers return. */
typedef struct Recipe {
    json_t *json; /* {"spec", "seeds": {"start", "count"}, "sweep"}, with nothing left out; this is what is stored */
    char *spec;
    uint64_t first_seed;
    int64_t combinations, total;
} Recipe;

/* Takes over the JSON, which is complete and valid. False without memory. */
bool recipe_init(Recipe *recipe, json_t *json);
StoreStatus recipe_load(Recipe *recipe, Store *store, const StoreBatch *batch);
void recipe_clear(Recipe *recipe);

/* The fields that set a place apart: its seed, and its swept values. */
json_t *recipe_fields(const Recipe *recipe, int64_t place);

/* The recipe's spec with these fields, which it takes over. On failure, `*problem` is new or, without memory, NULL. */
WwSpec *recipe_apply(const Recipe *recipe, json_t *fields, json_t **problem);

static inline WwSpec *recipe_spec(const Recipe *recipe, int64_t place, json_t **problem)
{
    return recipe_apply(recipe, recipe_fields(recipe, place), problem);
}

/* On failure, `*problem` is new or, without memory, NULL. */
bool recipe_read(Recipe *recipe, const char *body, size_t size, json_t **problem);

#endif
