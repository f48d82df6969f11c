#include "api/handlers/static_replies.h"

#include <jansson.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "api/common/file_options.h"
#include "api/common/file_types.h"
#include "api/embedded.h"

static json_t *load_embedded(const EmbeddedFile *file)
{
    return json_loadb((const char *)file->bytes, file->size, JSON_REJECT_DUPLICATES, NULL);
}

/* Takes ownership of the text. */
static json_t *load_schema(char *text)
{
    json_t *schema = text ? json_loads(text, 0, NULL) : NULL;

    free(text);
    return schema;
}

/* Returns an object with each embedded FOLDER/KIND-NAME.json or FOLDER/KIND/NAME.json under the key NAME. */
static json_t *list_embedded(const char *folder, const WwKind *kind, char separator)
{
    json_t *found = json_object();
    char prefix[64];
    size_t length = (size_t)snprintf(prefix, sizeof prefix, "%s/%s%c", folder, kind->name, separator);

    for (const EmbeddedFile *file = embedded_files; file->path; file++) {
        if (strncmp(file->path, prefix, length) == 0) {
            const char *name = file->path + length;
            json_object_setn_new(found, name, strlen(name) - strlen(".json"), load_embedded(file));
        }
    }
    return found;
}

static json_t *list_examples(const WwKind *kind)
{
    return list_embedded("docs/examples", kind, '-');
}

static json_t *list_files(const WwKind *kind)
{
    json_t *files = json_array();
    const WwFile *file;

    for (size_t i = 0; (file = ww_file(i)); i++)
        if (file_type_is_offered(file, kind->traits))
            json_array_append_new(files, json_pack("{ss ss ss so}", "name", file->name, "media_type", file->media_type,
                                                   "summary", file->summary, "options",
                                                   load_schema(ww_file_schema(file, NULL))));
    return files;
}

static json_t *describe_kinds(void)
{
    json_t *kinds = json_array();
    const WwKind *kind;

    for (size_t i = 0; (kind = ww_kind(i)); i++)
        json_array_append_new(kinds,
                              json_pack("{ss ss sI so so so so}", "name", kind->name, "summary", kind->summary,
                                        "revision", (json_int_t)kind->revision, "files", list_files(kind), "examples",
                                        list_examples(kind), "built_in", list_embedded("engine", kind, '/'), "schema",
                                        load_schema(ww_kind_schema(kind, NULL))));
    return json_pack("{so}", "kinds", kinds);
}

/* Follows keys, ended by NULL, into nested objects. */
static json_t *descend(json_t *json, const char *const *keys)
{
    for (; *keys; keys++)
        json = json_object_get(json, *keys);
    return json;
}

#define AT(json, ...) descend(json, (const char *const[]){__VA_ARGS__, NULL})

static void add_kind(json_t *components, const WwKind *kind)
{
    json_t *schemas = AT(components, "schemas"), *examples = list_examples(kind), *example;
    const char *name;
    char key[128];

    json_object_set_new(schemas, kind->name, load_schema(ww_kind_schema(kind, NULL)));
    json_array_append_new(AT(schemas, "Spec", "anyOf"),
                          json_pack("{ss+}", "$ref", "#/components/schemas/", kind->name));
    json_array_append_new(AT(schemas, "KindName", "enum"), json_string(kind->name));
    json_object_foreach (examples, name, example) {
        snprintf(key, sizeof key, "%s-%s", kind->name, name);
        json_object_set_new(AT(components, "requestBodies", "Spec", "content", "application/json", "examples"), key,
                            json_pack("{sO}", "value", example));
    }
    json_decref(examples);
}

/* Makes an option a query parameter of every route that sends files. Files that share an option share the parameter. */
static void add_file_option(json_t *document, const WwFile *file, const char *option, json_t *schema)
{
    static const char *const paths[] = {"/v1/generate/{file}", "/v1/worlds/{id}/files/{file}",
                                        "/v1/batches/{id}/shard.tar"};
    json_t *parameters = AT(document, "components", "parameters");
    char name[64];

    snprintf(name, sizeof name, FILE_OPTION_PREFIX "%s", option);
    if (json_object_get(parameters, name))
        return;
    json_object_set_new(parameters, name,
                        json_pack("{ss ss ss+++ sb sO}", "name", name, "in", "query", "description", "An option of ",
                                  file->name, ". ", json_string_value(AT(schema, "description")), "explode", false,
                                  "schema", schema));
    for (size_t i = 0; i < sizeof paths / sizeof *paths; i++)
        json_array_append_new(AT(document, "paths", paths[i], "parameters"),
                              json_pack("{ss+}", "$ref", "#/components/parameters/", name));
}

static void add_file(json_t *document, const WwFile *file)
{
    json_t *options = load_schema(ww_file_schema(file, NULL)), *schema;
    const char *option;

    json_array_append_new(AT(document, "components", "schemas", "FileName", "enum"), json_string(file->name));
    json_object_foreach (AT(options, "properties"), option, schema)
        add_file_option(document, file, option, schema);
    json_decref(options);
}

/* api/openapi.json describes the routes. The kinds and files are added here from the engine's tables, so that they are
 * declared only once. */
static json_t *describe_routes(void)
{
    const EmbeddedFile *outline = embedded_files;
    const WwKind *kind;
    const WwFile *file;

    while (strcmp(outline->path, "api/openapi.json") != 0)
        outline++;
    json_t *document = load_embedded(outline), *components = AT(document, "components");
    json_object_set_new(AT(document, "info"), "version", json_string(ww_version()));
    for (size_t i = 0; (kind = ww_kind(i)); i++)
        add_kind(components, kind);
    for (size_t i = 0; (file = ww_file(i)); i++)
        if (!file->internal)
            add_file(document, file);
    return document;
}

static json_t *describe_service(void)
{
    /* clang-format off */
    return json_pack("{ss ss s{ss ss ss ss ss}}",
        "name", "Worldwell",
        "version", ww_version(),
        "links",
            "example", "/v1/generate/mesh.glb?kind=tunnel&difficulty=5",
            "kinds", "/v1/kinds",
            "jobs", "/v1/jobs",
            "worlds", "/v1/worlds",
            "openapi", "/openapi.json");
    /* clang-format on */
}

/* Takes ownership of the JSON. People typed its numbers, so 15 digits print them unchanged. */
static char *print(json_t *json)
{
    char *text = json_dumps(json, JSON_INDENT(2) | JSON_REAL_PRECISION(15)), *line = NULL;

    if (text && asprintf(&line, "%s\n", text) < 0)
        line = NULL;
    free(text);
    json_decref(json);
    return line;
}

bool static_replies_build(StaticReplies *replies)
{
    *replies = (StaticReplies){
        .index = print(describe_service()),
        .kinds = print(describe_kinds()),
        .openapi = print(describe_routes()),
    };
    return replies->index && replies->kinds && replies->openapi;
}

void static_replies_clear(StaticReplies *replies)
{
    free(replies->index);
    free(replies->kinds);
    free(replies->openapi);
}
