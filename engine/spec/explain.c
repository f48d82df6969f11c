/* The messages for a field that is wrong or unknown. */
#include "engine/spec/read.h"

#include <stdio.h>
#include <string.h>
#include <strings.h>

#include "engine/core/error.h"
#include "engine/core/nearest.h"

static void write_bounds(Output *text, const SpecField *field)
{
    output_exact(text, field->min);
    output_text(text, " to ");
    output_exact(text, field->max);
    if (field->unit) {
        output_char(text, ' ');
        output_text(text, field->unit);
    }
}

static void write_names(Output *text, const SpecField *fields)
{
    for (const SpecField *field = fields; field->name; field++) {
        output_text(text, field == fields ? "" : ", ");
        output_text(text, field->name);
    }
}

static void write_expectation(Output *text, const SpecField *field)
{
    static const char *const phrases[][2] = {
        [SPEC_NUMBER] = {"a number from ", ""},
        [SPEC_INTEGER] = {"a whole number from ", ""},
        [SPEC_TEXT] = {"a string of ", " bytes"},
        [SPEC_RANGE] = {"a number from ", ", or two such as [min, max], the lower first"},
        [SPEC_LIST] = {"an array of ", " items"},
        [SPEC_MAP] = {"an object of ", " entries"},
    };

    if (field->type == SPEC_BOOLEAN) {
        output_text(text, "true or false");
    } else if (field->type == SPEC_CHOICE) {
        for (size_t i = 0; field->choices[i]; i++) {
            output_text(text, i ? ", " : "one of ");
            output_text(text, field->choices[i]);
        }
    } else if (field->type == SPEC_OBJECT) {
        output_text(text, field->switchable ? "false, or " : field->shorthand ? "a name, or " : "");
        output_text(text, "an object with any of ");
        write_names(text, field->fields);
    } else if (field->type == SPEC_VECTOR) {
        output_text(text, field->square ? "one number, or an array of " : "an array of ");
        output_integer(text, (int64_t)field->length);
        output_text(text, field->whole ? " whole numbers, each from " : " numbers, each from ");
        write_bounds(text, field);
    } else {
        output_text(text, phrases[field->type][0]);
        write_bounds(text, field);
        output_text(text, phrases[field->type][1]);
    }
}

static void write_suggestion(Output *text, const char *suggestion)
{
    output_text(text, "; did you mean \"");
    output_text(text, suggestion);
    output_text(text, "\"?");
}

/* Returns whether there was advice for this guess. */
static bool write_advice(Output *text, const SpecField *field, const char *guess)
{
    for (const SpecGuess *known = field->guesses; known && known->guess; known++) {
        if (strcasecmp(known->guess, guess) == 0) {
            output_format(text, "; %s", known->advice);
            return true;
        }
    }
    return false;
}

static void write_given(Output *text, const SpecField *field, const json_t *json)
{
    enum {
        LONGEST_QUOTED = 40
    };

    /* A larger number may have been rounded, and would be misquoted. */
    if (json_is_number(json) && fabs(json_number_value(json)) <= WW_MAX_SEED) {
        output_text(text, ", not ");
        output_exact(text, json_number_value(json));
    } else if (json_is_array(json) && (field->type == SPEC_LIST || field->type == SPEC_VECTOR)) {
        if (field->type == SPEC_LIST || json_array_size(json) != field->length) {
            output_text(text, "; it has ");
            output_integer(text, (int64_t)json_array_size(json));
        }
    } else if (json_is_string(json) && json_string_length(json) <= LONGEST_QUOTED) {
        Nearest nearest = nearest_to(json_string_value(json));
        output_text(text, ", not \"");
        output_text(text, json_string_value(json));
        output_char(text, '"');
        for (size_t i = 0; field->type == SPEC_CHOICE && field->choices[i]; i++)
            nearest_offer(&nearest, field->choices[i]);
        if (!write_advice(text, field, json_string_value(json)) && nearest.name)
            write_suggestion(text, nearest.name);
    }
}

/* Once the list of faults is full, further ones are only counted. Writing 100,000 messages would be slow. */
static bool counted_only(const char *pointer, Run *run)
{
    if (!run->error || run->error->fault_count < ERROR_MAX_FAULTS)
        return false;
    run_fail(run, WW_BAD_SPEC, pointer, "is wrong");
    return true;
}

Output explain_begin(Run *scratch)
{
    run_begin(scratch, NULL);
    return output_to_memory(scratch);
}

void explain_report(Output *text, const char *pointer, Run *run)
{
    run_fail(run, WW_BAD_SPEC, pointer, "%s", output_finish(text) ? text->bytes : "is wrong");
    run_end(text->run, NULL, NULL);
}

void explain_mismatch(const SpecField *field, const json_t *json, const char *pointer, Run *run)
{
    if (counted_only(pointer, run))
        return;

    Run scratch;
    Output text = explain_begin(&scratch);

    output_text(&text, json ? "must be " : "is needed, and must be ");
    write_expectation(&text, field);
    write_given(&text, field, json);
    write_advice(&text, field, "*");
    explain_report(&text, pointer, run);
}

/* Writes the path of each object that has a field called `name`, and counts them in `places`. The search starts at
 * `field`, whose own path is `path`. */
/* NOLINTNEXTLINE(misc-no-recursion): the tables bound the depth */
static void write_places(Output *text, const SpecField *field, const char *path, const char *name, size_t *places)
{
    char inner[128];

    if (field->item) {
        snprintf(inner, sizeof inner, "%s%s", path, field->type == SPEC_LIST ? "[]" : ".*");
        write_places(text, field->item, inner, name, places);
    }
    for (const SpecField *member = field->fields; member && member->name; member++) {
        if (strcmp(member->name, name) != 0)
            continue;
        output_text(text, (*places)++ ? " or " : " here; put it ");
        output_text(text, *path ? "inside " : "at the top level");
        output_text(text, path);
    }
    for (const SpecField *member = field->fields; member && member->name; member++) {
        snprintf(inner, sizeof inner, "%s%s%s", path, *path ? "." : "", member->name);
        write_places(text, member, inner, name, places);
    }
}

static void write_alternatives(Output *text, const SpecField *fields, const char *name)
{
    Nearest nearest = nearest_to(name);

    for (const SpecField *field = fields; field->name; field++)
        nearest_offer(&nearest, field->name);
    if (strcmp(name, "file") == 0) {
        output_text(text, "; a file's options are not part of the spec, so give them when you ask for the file");
    } else if (nearest.name) {
        write_suggestion(text, nearest.name);
    } else if (strchr(name, '.')) {
        output_text(text, "; dotted names are for queries, so nest the objects instead");
    } else {
        output_text(text, "; use one of ");
        write_names(text, fields);
    }
}

void explain_unknown(const SpecField *root, const SpecField *object, const char *name, const char *pointer, Run *run)
{
    if (counted_only(pointer, run))
        return;

    Run scratch;
    Output text = explain_begin(&scratch);
    size_t places = 0;

    output_text(&text, "is not a known field");
    if (!write_advice(&text, object, name)) {
        write_places(&text, root, "", name, &places);
        if (!places)
            write_alternatives(&text, object->fields, name);
    }
    explain_report(&text, pointer, run);
}
