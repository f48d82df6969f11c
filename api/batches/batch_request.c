#include "api/batches/batch_request.h"

#include <stdlib.h>
#include <string.h>

#include "api/common/problem.h"
#include "api/http/reply.h"

bool recipe_init(Recipe *recipe, json_t *json)
{
    const json_t *seeds = json_object_get(json, "seeds"), *values;
    const char *name;

    *recipe = (Recipe){
        .json = json,
        .spec = reply_dump(json_object_get(json, "spec")),
        .first_seed = (uint64_t)json_integer_value(json_object_get(seeds, "start")),
        .combinations = 1,
    };
    json_object_foreach (json_object_get(json, "sweep"), name, values)
        recipe->combinations *= (int64_t)json_array_size(values);
    recipe->total = recipe->combinations * json_integer_value(json_object_get(seeds, "count"));
    return recipe->spec != NULL;
}

StoreStatus recipe_load(Recipe *recipe, Store *store, const StoreBatch *batch)
{
    char *text = NULL;
    StoreStatus status = store_find_recipe(store, batch, &text);

    if (status == STORE_OK && !recipe_init(recipe, json_loads(text, 0, NULL)))
        status = store_out_of_memory();
    free(text);
    return status;
}

void recipe_clear(Recipe *recipe)
{
    json_decref(recipe->json);
    free(recipe->spec);
    *recipe = (Recipe){0};
}

json_t *recipe_fields(const Recipe *recipe, int64_t place)
{
    json_t *fields = json_pack("{sI}", "seed", (json_int_t)recipe->first_seed + place / recipe->combinations), *values;
    size_t stride = (size_t)recipe->combinations;
    const char *name;

    json_object_foreach (json_object_get(recipe->json, "sweep"), name, values) {
        stride /= json_array_size(values);
        if (json_object_set(fields, name, json_array_get(values, (size_t)place / stride % json_array_size(values)))) {
            json_decref(fields);
            return NULL;
        }
    }
    return fields;
}

/* As a query string would have it. */
static char *spell(const json_t *value)
{
    return json_is_string(value) ? strdup(json_string_value(value)) : json_dumps(value, JSON_COMPACT | JSON_ENCODE_ANY);
}

WwSpec *recipe_apply(const Recipe *recipe, json_t *fields, json_t **problem)
{
    WwSetting settings[1 + RECIPE_MAX_FIELDS];
    size_t count = 0;
    bool spelled = fields != NULL;
    const char *name;
    json_t *value;
    WwError *error = NULL;

    json_object_foreach (fields, name, value) {
        settings[count] = (WwSetting){name, spell(value)};
        spelled &= settings[count++].value != NULL;
    }
    WwSpec *spec = spelled ? ww_spec_parse(recipe->spec, strlen(recipe->spec), settings, count, 0, &error) : NULL;
    *problem = error ? problem_from_error(error) : NULL;
    ww_error_free(error);
    while (count)
        free((char *)settings[--count].value);
    json_decref(fields);
    return spec;
}
