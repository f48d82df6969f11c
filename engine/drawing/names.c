#include "engine/drawing/names.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "engine/drawing/drawing.h"
#include "engine/spec/document.h"
#include "engine/spec/read.h"

typedef struct Namer {
    json_t *document;
    json_t *numbers; /* the index of each name */
    bool only_names; /* `nodes` was a map, so even a number is a name */
    Run *run;
} Namer;

/* Takes the status of a jansson call, which fails only for lack of memory. */
static void require(const Namer *namer, int status)
{
    if (status != 0)
        run_fail(namer->run, WW_NO_MEMORY, NULL, "the system is out of memory");
}

/* Returns a member of an object. One that a query spelled as a string is first parsed. */
static json_t *member(const Namer *namer, json_t *object, const char *name)
{
    const char *text = json_string_value(json_object_get(object, name));
    json_t *parsed = text ? document_from_string(text, namer->run) : NULL;

    if (parsed)
        require(namer, json_object_set_new(object, name, parsed));
    return json_object_get(object, name);
}

static void refuse_name(const Namer *namer, const char *pointer, const char *name)
{
    run_fail(namer->run, WW_BAD_SPEC, pointer, "there is no node named \"%s\"; use a name from nodes",
             strlen(name) <= MAX_NAME_SIZE ? name : "...");
}

/* Checks a value while its pointer still has the name that the user wrote. */
static void check_entry(const Namer *namer, const char *map, const char *name, SpecField field, const json_t *value)
{
    char pointer[SPEC_POINTER_SIZE] = "";
    Vec3 numbers;

    spec_extend_pointer(pointer, map);
    spec_extend_pointer(pointer, name);
    field.required = !field.nullable;
    if (!*name || strlen(name) > MAX_NAME_SIZE)
        run_fail(namer->run, WW_BAD_SPEC, "/nodes", "each name must have from 1 to %d bytes", MAX_NAME_SIZE);
    else if (field.nullable && !json_object_get(namer->numbers, name))
        refuse_name(namer, pointer, name);
    else
        spec_read_given(&field, value, pointer, namer->run, &numbers);
}

static int compare_names(const void *a, const void *b)
{
    return strcmp(*(const char *const *)a, *(const char *const *)b);
}

/* Turns a map of nodes into the lists `nodes` and `names`. A list of sections follows the map as it was written, so it
 * becomes a map first. */
static void list_nodes(const Namer *namer, json_t *map)
{
    json_t *nodes = json_array(), *names = json_array(), *by_name = json_object(), *value;
    json_t *sections = member(namer, namer->document, "sections");
    ARRAY(const char *) keys = {0};
    const char *key;

    json_object_foreach (map, key, value) {
        check_entry(namer, "nodes", key, drawing_node_field, value);
        if (keys.count < json_array_size(sections))
            require(namer, json_object_set(by_name, key, json_array_get(sections, keys.count)));
        array_push(namer->run, &keys, key);
    }
    if (keys.count)
        qsort(keys.items, keys.count, sizeof *keys.items, compare_names);
    for (size_t i = 0; i < keys.count; i++) {
        require(namer, json_array_append(nodes, json_object_get(map, keys.items[i])));
        require(namer, json_array_append_new(names, json_string(keys.items[i])));
    }
    if (json_array_size(sections) == keys.count)
        require(namer, json_object_set(namer->document, "sections", by_name));
    json_decref(by_name);
    require(namer, json_object_set_new(namer->document, "names", names));
    require(namer, json_object_set_new(namer->document, "nodes", nodes));
}

static void list_sections(const Namer *namer, json_t *map, const json_t *names)
{
    json_t *list = json_array(), *value;
    const char *key;

    json_object_foreach (map, key, value)
        check_entry(namer, "sections", key, drawing_section_field, value);
    for (size_t i = 0; i < json_array_size(names); i++) {
        key = json_string_value(json_array_get(names, i));
        value = key ? json_object_get(map, key) : NULL;
        require(namer, json_array_append(list, value ? value : json_null()));
    }
    require(namer, json_object_set_new(namer->document, "sections", list));
}

/* Returns the index that a reference names, or NULL to leave the reference as it is. */
static json_t *look_up(const Namer *namer, const json_t *reference, const char *pointer)
{
    const char *name = json_string_value(reference);
    double number = json_number_value(reference);
    char digits[24];

    if (namer->only_names && json_is_number(reference) && fabs(number) < WW_MAX_SEED && number == floor(number)) {
        snprintf(digits, sizeof digits, "%lld", (long long)number);
        name = digits;
    }

    json_t *index = name ? json_object_get(namer->numbers, name) : NULL;
    if (name && !index && (namer->only_names || name[strspn(name, "0123456789")]))
        refuse_name(namer, pointer, name);
    return index;
}

static void number_chains(const Namer *namer, const char *field)
{
    json_t *chains = member(namer, namer->document, field);
    char pointer[SPEC_POINTER_SIZE];

    for (size_t i = 0; i < json_array_size(chains); i++) {
        json_t *chain = json_array_get(chains, i),
               *nodes = json_is_object(chain) ? member(namer, chain, "nodes") : chain;

        for (size_t j = 0; j < json_array_size(nodes); j++) {
            snprintf(pointer, sizeof pointer, "/%s/%zu/nodes/%zu", field, i, j);

            json_t *index = look_up(namer, json_array_get(nodes, j), pointer);
            if (index)
                require(namer, json_array_set(nodes, j, index));
        }
    }
}

bool drawing_number_names(json_t *document, Run *run)
{
    static const char *const ends[] = {"/start", "/goal"};
    Namer namer = {document, .run = run};
    json_t *nodes = member(&namer, document, "nodes");

    namer.only_names = json_object_size(nodes) > 0;
    if (namer.only_names && json_array_size(member(&namer, document, "names")))
        return run_fail(run, WW_BAD_SPEC, "/names", "has no effect, as nodes is a map of names; leave it out");
    if (namer.only_names)
        list_nodes(&namer, nodes);

    json_t *names = member(&namer, document, "names");
    if (run->failed || !json_array_size(names))
        return !run->failed;
    namer.numbers = json_object();
    for (size_t i = 0; i < json_array_size(names); i++) {
        const char *name = json_string_value(json_array_get(names, i));

        if (name && json_object_get(namer.numbers, name))
            run_fail(run, WW_BAD_SPEC, "/names", "item %zu repeats an earlier name; give each node its own", i);
        else if (name)
            require(&namer, json_object_set_new(namer.numbers, name, json_real((double)i)));
    }
    if (json_is_object(member(&namer, document, "sections")))
        list_sections(&namer, json_object_get(document, "sections"), names);
    number_chains(&namer, "tunnels");
    number_chains(&namer, "passages");
    for (size_t i = 0; i < COUNT_OF(ends); i++) {
        json_t *index = look_up(&namer, json_object_get(document, ends[i] + 1), ends[i]);
        if (index)
            require(&namer, json_object_set(document, ends[i] + 1, index));
    }
    json_decref(namer.numbers);
    return !run->failed;
}
