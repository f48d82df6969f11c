/* `worldwell fields`: the kinds' JSON Schemas, as text for a terminal. */
#include <jansson.h>
#include <stdlib.h>
#include <string.h>

#include "api/common/log.h"
#include "server/generate_plan.h"

/* A field that takes several forms is described by its first. */
static json_t *main_form(json_t *schema)
{
    json_t *first = json_array_get(json_object_get(schema, "anyOf"), 0);

    return first ? first : schema;
}

static const char *text_of(const json_t *schema, const char *key)
{
    const char *text = json_string_value(json_object_get(schema, key));

    return text ? text : "";
}

static void print_values(FILE *stream, json_t *schema)
{
    json_t *form = main_form(schema), *choice, *items = json_object_get(form, "items");
    json_t *number = items && json_object_get(items, "minimum") ? items : form,
           *fallback = json_object_get(schema, "default");
    json_t *least = json_object_get(form, "minItems");
    bool is_range = !items && json_object_get(json_array_get(json_object_get(schema, "anyOf"), 1), "items");
    size_t i;

    json_array_foreach (json_object_get(form, "enum"), i, choice)
        fprintf(stream, "%s%s", i ? ", " : "", json_string_value(choice));
    if (json_equal(least, json_object_get(form, "maxItems")))
        fprintf(stream, "%g numbers, each ", json_number_value(least));
    else if (items)
        fputs(number == items ? "list, each " : "list", stream);
    else if (number == form && !json_object_get(form, "minimum"))
        fputs(text_of(form, "type"), stream);
    if (json_object_get(number, "minimum"))
        fprintf(stream, "%.16g to %.16g%s%s%s", json_number_value(json_object_get(number, "minimum")),
                json_number_value(json_object_get(number, "maximum")), *text_of(schema, "x-unit") ? " " : "",
                text_of(schema, "x-unit"), is_range ? ", or [min, max]" : "");
    if (fallback) {
        fputs(" (default ", stream);
        json_dumpf(fallback, stream, JSON_ENCODE_ANY | JSON_REAL_PRECISION(15));
        fputs(")", stream);
    }
}

/* Prints the fields inside a schema whose name, choices or description has the word. Returns how many it printed. */
/* NOLINTNEXTLINE(misc-no-recursion): the tables bound the depth */
static size_t print_fields(json_t *schema, const char *path, const char *word)
{
    json_t *form = main_form(schema), *field;
    const char *name;
    char inner[128], entry[2048];
    size_t count = 0;

    for (int map = 0; map < 2; map++) {
        snprintf(inner, sizeof inner, "%s%s", path, map ? ".*" : "[]");
        field = json_object_get(form, map ? "additionalProperties" : "items");
        count += json_is_object(field) ? print_fields(field, inner, word) : 0;
    }
    json_object_foreach (json_object_get(form, "properties"), name, field) {
        FILE *text = fmemopen(entry, sizeof entry, "w");

        if (!text)
            break;
        snprintf(inner, sizeof inner, "%s%s%s", path, *path ? "." : "", name);
        fprintf(text, "  %s: ", inner);
        print_values(text, field);
        fprintf(text, "\n      %s\n", text_of(field, "description"));
        fclose(text);
        if (strcasestr(entry, word) && ++count)
            fputs(entry, stdout);
        count += print_fields(field, inner, word);
    }
    return count;
}

static bool print_kind(const WwKind *kind, const char *word)
{
    char *text = ww_kind_schema(kind, NULL);
    json_t *schema = text ? json_loads(text, 0, NULL) : NULL;

    printf("%s: %s\n", kind->name, kind->summary);
    size_t count = schema ? print_fields(schema, "", word) : 0;
    if (!count)
        log_line("no field of %s mentions \"%.64s\"; leave the word out to see them all", kind->name, word);
    json_decref(schema);
    free(text);
    return count > 0;
}

int command_fields(const Options *options)
{
    WwError *error = NULL;

    if (!options->operand) {
        for (size_t i = 0; ww_kind(i); i++)
            if (!print_kind(ww_kind(i), "") || (ww_kind(i + 1) && putchar('\n') == EOF))
                return EXIT_FAILURE;
        return EXIT_SUCCESS;
    }

    WwSpec *spec = ww_spec_parse(NULL, 0, &(WwSetting){"kind", options->operand}, 1, 0, &error);
    if (!spec) {
        log_error("fields", error);
        log_line("to search for a word, name the kind first: worldwell fields cave radius");
    }

    bool printed = spec && print_kind(ww_spec_kind(spec), options->search ? options->search : "");
    ww_spec_free(spec);
    ww_error_free(error);
    return printed ? EXIT_SUCCESS : EXIT_FAILURE;
}
