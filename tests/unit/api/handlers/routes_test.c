#include "api/handlers/routes.h"

#include <jansson.h>
#include <string.h>

#include "tests/unit/unit.h"

static bool has_route(const char *method, const char *path)
{
    const Route *route;

    for (size_t i = 0; (route = route_at(i)); i++)
        if (strcasecmp(route->method, method) == 0 && strcmp(route->path, path) == 0)
            return true;
    return false;
}

TEST(openapi_describes_exactly_the_routes_that_exist)
{
    StaticReplies static_replies;
    const char *path, *method;
    json_t *item, *operation;
    size_t described = 0;

    ck_assert(static_replies_build(&static_replies));
    json_t *document = json_loads(static_replies.openapi, 0, NULL);
    json_object_foreach (json_object_get(document, "paths"), path, item) {
        json_object_foreach (item, method, operation) {
            if (!json_object_get(operation, "operationId"))
                continue;
            ck_assert_msg(has_route(method, path), "%s %s", method, path);
            described++;
        }
    }
    ck_assert(route_at(described - 1) && !route_at(described));
    json_decref(document);
    static_replies_clear(&static_replies);
}
