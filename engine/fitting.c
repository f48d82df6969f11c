/* A kind has two ways to choose what a spec leaves open. The plain way is that of release 0.1.0, and comes first,
 * because a spec that it builds must keep its world. The fitted way also heeds the robot and the given fields. It is
 * used for a tailored spec (see SpecField), and for any spec that the plain way refuses or fails on.
 *
 * Whether a choice is good may show only in the finished world, as when a route does not fit. So a fitted world gets
 * several attempts, each more cautious than the one before. */
#include "engine/fitting.h"

#include <stdio.h>
#include <string.h>

#include "engine/spec/read.h"
#include "engine/world/world.h"

enum {
    MAX_ATTEMPTS = 8
};

/* Whether the spec gives the field that a JSON pointer names, or any part of it. */
static bool is_given(const WwSpec *spec, const char *pointer)
{
    const SpecField *fields = spec->fields;
    const char *value = (const char *)spec->given;

    while (fields->name) {
        size_t length = strlen(fields->name);

        if (strncmp(pointer + 1, fields->name, length) != 0 || (pointer[length + 1] && pointer[length + 1] != '/')) {
            fields++;
            continue;
        }
        pointer += length + 1;
        value += fields->offset;
        if (!*pointer || !fields->fields)
            return spec_has_value(fields, value);
        fields = fields->fields;
    }
    return true;
}

/* A field that is needed is rightly blamed for being absent. */
static bool blames_own_choice(const WwSpec *spec, const WwFault *fault)
{
    return *fault->pointer && !is_given(spec, fault->pointer) && strncmp(fault->detail, "is needed", 9) != 0;
}

/* Whether the spec is valid once this field is left open. */
static bool is_valid_without(const WwSpec *spec, const SpecField *field)
{
    size_t memory;
    Run run;

    run_begin(&run, NULL);
    char *values = run_copy(&run, spec->values, 1, spec->kind->spec_size);
    if (values) {
        spec_clear(field, values + field->offset);
        if (spec_fill_defaults(field, SPEC_ADDED_DEFAULTS, &run, values + field->offset))
            spec->kind->validate(values, &run, &memory);
    }
    return run_end(&run, NULL, NULL);
}

/* Returns the name of the given field that is most likely in the way. That is the first one whose advice is quoted in
 * the fault, or else the first one that the spec is valid without. */
static const char *find_culprit(const WwSpec *spec, const WwFault *fault)
{
    const char *culprit = NULL, *fallback = NULL;

    for (const SpecField *field = spec->kind->fields; field->name; field++) {
        if (!spec_has_value(field, (const char *)spec->given + field->offset))
            continue;
        fallback = fallback ? fallback : field->name;
        if (!is_valid_without(spec, field))
            continue;
        if (strstr(fault->detail, field->name))
            return field->name;
        culprit = culprit ? culprit : field->name;
    }
    return culprit ? culprit : fallback ? fallback : isnan(spec->given->difficulty) ? "kind" : "difficulty";
}

bool fitting_blame(const WwSpec *spec, Run *run)
{
    WwError *error = run->error;
    bool misplaced = false;

    for (size_t i = 0; i < error->fault_count; i++)
        misplaced |= blames_own_choice(spec, &error->faults[i]);
    if (!misplaced)
        return false;
    run->error = NULL;
    for (const WwFault *fault = error->faults; fault < error->faults + error->fault_count; fault++) {
        char pointer[SPEC_POINTER_SIZE] = "", name[SPEC_POINTER_SIZE];

        if (!blames_own_choice(spec, fault)) {
            run_fail(run, error->status, fault->pointer, "%s", fault->detail);
            continue;
        }
        snprintf(name, sizeof name, "%s", fault->pointer + 1);
        for (char *slash = name; (slash = strchr(slash, '/'));)
            *slash = '.';
        spec_extend_pointer(pointer, find_culprit(spec, fault));
        run_fail(run, error->status, pointer, "leaves no good choice for %s, so change it or leave it out (%s: %s)",
                 name, name, fault->detail);
    }
    ww_error_free(error);
    return false;
}

bool fitting_validate(WwSpec *spec, Run *run)
{
    if (spec->kind->validate(spec->values, run, &spec->memory))
        return true;
    if (!spec->values->fitted && run_clear_spec_error(run)) {
        spec->values->fitted = true;
        if (spec->kind->validate(spec->values, run, &spec->memory))
            return true;
    }
    return fitting_blame(spec, run);
}

bool fitting_generate(const WwSpec *spec, CommonSpec *values, Run *run, World *world)
{
    const World initial = *world;
    Mark mark = run_mark(run);

    for (values->attempt = 0; !spec->kind->generate(values, run, world); values->attempt++) {
        if (!values->fitted || values->attempt + 1 == MAX_ATTEMPTS || !run->error->fault_count
            || !blames_own_choice(spec, run->error->faults) || !run_clear_spec_error(run) || !run_rewind(run, mark))
            return false;
        *world = initial;
    }
    return true;
}
