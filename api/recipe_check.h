/* From the body of a request to a recipe. */
#ifndef API_RECIPE_CHECK_H
#define API_RECIPE_CHECK_H

#include "api/recipe.h"

/* On failure, `*problem` is new or, without memory, NULL. */
bool recipe_read(Recipe *recipe, const char *body, size_t size, json_t **problem);

#endif
