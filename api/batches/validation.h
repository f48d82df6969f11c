/* From the body of a request to a recipe. */
#ifndef API_BATCHES_VALIDATION_H
#define API_BATCHES_VALIDATION_H

#include "api/batches/batch_request.h"

/* On failure, `*problem` is new or, without memory, NULL. */
bool recipe_read(Recipe *recipe, const char *body, size_t size, json_t **problem);

#endif
