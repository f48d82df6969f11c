/* Reading is forgiving where the meaning is beyond doubt: null is absent, a string may spell any value, choices ignore
 * case, and an object with one required field may be given as just that field's value. */
#include "engine/spec/read.h"

#include <assert.h>
#include <locale.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "engine/spec/document.h"

/* NOLINTBEGIN(misc-no-recursion): the tables bound the depth */

typedef struct Reader {
    const SpecField *root;
    Run *run;
    char pointer[SPEC_POINTER_SIZE];
} Reader;

static void read_value(Reader *reader, const SpecField *field, const json_t *json, void *value);

size_t spec_extend_pointer(char pointer[SPEC_POINTER_SIZE], const char *name)
{
    size_t before = strlen(pointer), end = before;

    if (end + 1 < SPEC_POINTER_SIZE)
        pointer[end++] = '/';
    for (; *name && end + 3 < SPEC_POINTER_SIZE; name++) {
        if (*name == '~' || *name == '/')
            pointer[end++] = '~';
        pointer[end++] = (char)(*name == '~' ? '0' : *name == '/' ? '1' : *name);
    }
    pointer[end] = '\0';
    return before;
}

static void read_member(Reader *reader, const char *name, const SpecField *field, const json_t *json, char *parent)
{
    size_t before = spec_extend_pointer(reader->pointer, name);

    read_value(reader, field, json, parent + field->offset);
    reader->pointer[before] = '\0';
}

/* The decimal number that a text spells, or NAN. People type ".5", "+3" and "007", none of which is JSON. */
static double spelled_number(const char *text)
{
    static const char spaces[] = " \t\r\n";
    const char *start = text + strspn(text, spaces), *end = start + strspn(start, "0123456789+-.eE");
    locale_t neutral = newlocale(LC_ALL_MASK, "C", (locale_t)0);
    char *stop = NULL;

    if (!neutral)
        return NAN;
    double number = strtod_l(start, &stop, neutral);
    freelocale(neutral);
    return end > start && stop == end && !end[strspn(end, spaces)] ? number : NAN;
}

static bool read_number(const SpecField *field, const json_t *json, bool whole, double *number)
{
    double given = json_is_string(json) ? spelled_number(json_string_value(json))
                 : json_is_number(json) ? json_number_value(json)
                                        : NAN;

    *number = given + 0.0; /* turns -0 into 0 */
    return *number >= field->min && *number <= field->max && (!whole || *number == floor(*number));
}

static bool read_numbers(const SpecField *field, const json_t *json, size_t count, double *numbers)
{
    bool lone = field->square && !json_is_array(json);

    for (size_t i = 0; i < count; i++)
        if (!read_number(field, lone ? json : json_array_get(json, i), field->whole, &numbers[i]))
            return false;
    return lone || json_array_size(json) == count;
}

static bool read_range(const SpecField *field, const json_t *json, Range *range)
{
    double ends[2];

    if (json_is_array(json) ? !read_numbers(field, json, 2, ends) : !read_number(field, json, false, &ends[0]))
        return false;
    *range = (Range){ends[0], ends[json_is_array(json)]};
    return range->min <= range->max;
}

static bool read_choice(const SpecField *field, const json_t *json, int64_t *index)
{
    const char *text = json_is_string(json) ? json_string_value(json) : "";

    text += strspn(text, " ");
    for (*index = 0; field->choices[*index]; ++*index) {
        size_t length = strlen(field->choices[*index]);
        if (strncasecmp(text, field->choices[*index], length) == 0 && !text[length + strspn(text + length, " ")])
            return true;
    }
    return false;
}

static bool read_text(Reader *reader, const SpecField *field, const json_t *json, const char **text)
{
    size_t length = json_string_length(json);

    if (!json_is_string(json) || (double)length < field->min || (double)length > field->max)
        return false;
    *text = run_copy(reader->run, json_string_value(json), length + 1, 1);
    return true;
}

/* Returns the table's first field if it is the only required one, and otherwise NULL. */
static const SpecField *sole_requirement(const SpecField *fields)
{
    for (const SpecField *field = fields; field->name; field++)
        if (field->required != (field == fields))
            return NULL;
    return fields;
}

static void refuse_unknown_members(Reader *reader, const SpecField *object, const json_t *json)
{
    for (void *at = json_object_iter((json_t *)json); at; at = json_object_iter_next((json_t *)json, at)) {
        const SpecField *field = object->fields;
        while (field->name && strcmp(field->name, json_object_iter_key(at)) != 0)
            field++;
        if (field->name)
            continue;

        size_t before = spec_extend_pointer(reader->pointer, json_object_iter_key(at));
        explain_unknown(reader->root, object, json_object_iter_key(at), reader->pointer, reader->run);
        reader->pointer[before] = '\0';
    }
}

static bool read_object(Reader *reader, const SpecField *field, const json_t *json, void *values)
{
    bool switched = field->switchable && json_is_boolean(json), bare = json && !json_is_object(json) && !switched;
    const SpecField *sole = !bare                                    ? NULL
                          : field->shorthand && json_is_string(json) ? field->fields
                                                                     : sole_requirement(field->fields);

    if (bare && !sole)
        return false;
    if (field->switchable)
        *(bool *)values = json_is_false(json);

    json_t *implied = field->if_empty && json && !bare && !json_object_size(json)
                        ? document_from_string(field->if_empty, reader->run)
                        : NULL;
    for (const SpecField *member = field->fields; member->name; member++)
        read_member(reader, member->name, member,
                    member == sole ? json : json_object_get(implied ? implied : json, member->name), values);
    json_decref(implied);
    refuse_unknown_members(reader, field, json);
    return true;
}

static bool make_room(Reader *reader, const SpecField *field, size_t count, SpecList *list)
{
    if ((double)count < field->min || (double)count > field->max)
        return false;
    *list = (SpecList){run_alloc(reader->run, count, field->item_size), count, count};
    if (!list->items)
        *list = (SpecList){0};
    return true;
}

/* An item of a list or a map is required, so null is an error there unless the item is nullable. */
static void read_item(Reader *reader, const char *name, const SpecField *field, const json_t *json, char *item)
{
    SpecField row = *field->item;

    row.required = !row.nullable;
    read_member(reader, name, &row, json, item);
}

static bool takes_bare_text(const SpecField *field)
{
    const SpecField *sole = field->type == SPEC_OBJECT ? sole_requirement(field->fields) : NULL;

    return field->type == SPEC_LIST ? takes_bare_text(field->item) : sole && sole->type == SPEC_TEXT;
}

static bool read_list(Reader *reader, const SpecField *field, const json_t *json, SpecList *list)
{
    bool lone = json_is_string(json) && takes_bare_text(field);

    if ((!json_is_array(json) && !lone) || !make_room(reader, field, lone ? 1 : json_array_size(json), list))
        return false;
    for (size_t i = 0; i < list->count; i++) {
        char name[24];
        snprintf(name, sizeof name, "%zu", i);
        read_item(reader, name, field, lone ? json : json_array_get(json, i), list->items + i * field->item_size);
    }
    return true;
}

static int compare_keys(const void *a, const void *b)
{
    return strcmp(*(const char *const *)a, *(const char *const *)b);
}

static bool read_map(Reader *reader, const SpecField *field, const json_t *json, SpecList *map)
{
    void *at = json_object_iter((json_t *)json);

    if (!json_is_object(json) || !make_room(reader, field, json_object_size(json), map))
        return false;
    for (size_t i = 0; i < map->count; i++, at = json_object_iter_next((json_t *)json, at)) {
        char *entry = map->items + i * field->item_size;
        const char *key = json_object_iter_key(at);
        *(const char **)entry = run_copy(reader->run, key, strlen(key) + 1, 1);
        read_item(reader, key, field, json_object_iter_value(at), entry);
    }
    if (!reader->run->failed && map->count)
        qsort(map->items, map->count, field->item_size, compare_keys);
    return true;
}

/* Returns whether the JSON is of the field's type and within its bounds. Members and items add their own faults. */
static bool read_present(Reader *reader, const SpecField *field, const json_t *json, void *value)
{
    double number;

    switch (field->type) {
    case SPEC_NUMBER:
        return read_number(field, json, false, value);
    case SPEC_INTEGER:
        return read_number(field, json, true, &number) && (*(int64_t *)value = (int64_t)number, true);
    case SPEC_BOOLEAN:
        *(int64_t *)value = json_is_true(json);
        return json_is_boolean(json);
    case SPEC_CHOICE:
        return read_choice(field, json, value);
    case SPEC_TEXT:
        return read_text(reader, field, json, value);
    case SPEC_RANGE:
        return read_range(field, json, value);
    case SPEC_VECTOR:
        return read_numbers(field, json, field->length, value);
    case SPEC_OBJECT:
        return read_object(reader, field, json, value);
    case SPEC_LIST:
        return read_list(reader, field, json, value);
    default:
        return read_map(reader, field, json, value);
    }
}

void spec_clear(const SpecField *field, void *value)
{
    if (field->switchable)
        *(bool *)value = false;
    else if (field->item)
        *(SpecList *)value = (SpecList){0};
    else if (field->type == SPEC_TEXT)
        *(const char **)value = NULL;
    else if (spec_is_integral(field))
        *(int64_t *)value = SPEC_ABSENT;
    for (const SpecField *member = field->fields; member && member->name; member++)
        spec_clear(member, (char *)value + member->offset);
    for (size_t i = 0; i < spec_count_numbers(field); i++)
        ((double *)value)[i] = NAN;
}

/* For a field that takes no text, parses a string as JSON, as True or False, or as numbers with commas between them.
 * Returns NULL if there is nothing to parse. */
static json_t *spelled_value(const SpecField *field, const json_t *json, Run *run)
{
    const char *text = json_string_value(json);
    char bracketed[128];

    if (!text || field->type == SPEC_TEXT || field->type == SPEC_CHOICE || takes_bare_text(field))
        return NULL;
    if (strcasecmp(text, "true") == 0 || strcasecmp(text, "false") == 0)
        return json_boolean(strcasecmp(text, "true") == 0);
    if (field->type == SPEC_VECTOR && strchr(text, ',') && !strchr(text, '[')
        && snprintf(bracketed, sizeof bracketed, "[%s]", text) < (int)sizeof bracketed)
        return document_from_string(bracketed, run);
    return document_from_string(text, run);
}

/* The canonical form leaves out an empty collection, so one must read as if it had been left out. */
static bool means_absent(const SpecField *field, const json_t *json)
{
    bool empty = (field->type == SPEC_LIST && json_is_array(json) && !json_array_size(json))
              || (field->type == SPEC_MAP && json_is_object(json) && !json_object_size(json));

    return !json || json_is_null(json) || (empty && !field->required);
}

static void read_value(Reader *reader, const SpecField *field, const json_t *json, void *value)
{
    json_t *made = spelled_value(field, json, reader->run);

    if (made)
        json = made;
    if (means_absent(field, json))
        json = NULL;
    if (!json && !field->required)
        spec_clear(field, value);
    else if (!json || !read_present(reader, field, json, value))
        explain_mismatch(field, json, reader->pointer, reader->run);
    json_decref(made);
}

static bool is_chosen(const SpecField *field, SpecDefaults which)
{
    return (!field->added || which & SPEC_ADDED_DEFAULTS) && (!field->adapts || which & SPEC_ADAPTING_DEFAULTS)
        && !(field->styled && which & SPEC_NO_STYLED_DEFAULTS);
}

static bool read_default(const SpecField *field, Run *run, void *value)
{
    json_t *json = document_from_string(field->fallback, run);
    bool done = json ? spec_read_given(field, json, "", run, value)
                     : run_fail(run, WW_NO_MEMORY, NULL, "the system is out of memory");

    json_decref(json);
    return done;
}

bool spec_clear_defaults(const SpecField *field, SpecDefaults which, Run *run, void *value)
{
    size_t size = spec_is_integral(field) ? sizeof(int64_t) : spec_count_numbers(field) * sizeof(double);
    union {
        int64_t integer;
        double numbers[3];
    } usual;

    assert(size <= sizeof usual);
    if (!is_chosen(field, which))
        return true;
    if (field->fallback && size && read_default(field, run, &usual) && memcmp(value, (const char *)&usual, size) == 0)
        spec_clear(field, value);
    for (const SpecField *member = field->fields; member && member->name; member++)
        spec_clear_defaults(member, which, run, (char *)value + member->offset);
    return !run->failed;
}

bool spec_fill_defaults(const SpecField *field, SpecDefaults which, Run *run, void *value)
{
    const SpecList *list = value;

    if (run->failed || !is_chosen(field, which))
        return !run->failed;
    if (field->fallback && !spec_has_value(field, value))
        read_default(field, run, value);
    for (const SpecField *member = field->fields; member && member->name; member++)
        spec_fill_defaults(member, which, run, (char *)value + member->offset);
    for (size_t i = 0; field->item && i < list->count; i++)
        spec_fill_defaults(field->item, which, run, list->items + i * field->item_size + field->item->offset);
    return !run->failed;
}

/* NOLINTEND(misc-no-recursion) */

bool spec_read_given(const SpecField *field, const json_t *json, const char *pointer, Run *run, void *value)
{
    Reader reader = {field, .run = run};

    snprintf(reader.pointer, sizeof reader.pointer, "%s", pointer);
    read_value(&reader, field, json, value);
    return !run->failed;
}

bool spec_read(const SpecField *field, const json_t *json, const char *pointer, Run *run, void *value)
{
    return spec_read_given(field, json, pointer, run, value)
        && spec_fill_defaults(field, SPEC_ADDED_DEFAULTS, run, value);
}

bool spec_read_text(const SpecField *field, const char *text, Run *run, void *value)
{
    json_t *json = document_from_string(text, run);
    bool done = json ? spec_read(field, json, "", run, value)
                     : run_fail(run, WW_NO_MEMORY, NULL, "the system is out of memory");

    json_decref(json);
    return done;
}
