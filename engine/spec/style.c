#include "engine/spec/style.h"

#include <assert.h>

#include "engine/spec/document.h"
#include "engine/spec/read.h"

static char *read_end(const SpecField *whole, const char *text, size_t size, Run *run)
{
    json_t *json = document_from_string(text, run);
    char *values = run_alloc(run, 1, size);
    bool done = json && values ? spec_read_given(whole, json, "", run, values)
                               : run_fail(run, WW_NO_MEMORY, NULL, "the system is out of memory");

    json_decref(json);
    return done ? values : NULL;
}

/* NOLINTNEXTLINE(misc-no-recursion): the tables bound the depth */
static void blend(const SpecField *field, const char *easiest, const char *hardest, double level, char *value)
{
    for (const SpecField *member = field->fields; member && member->name; member++)
        blend(member, easiest + member->offset, hardest + member->offset, level, value + member->offset);
    if (field->fields || !spec_has_value(field, easiest) || spec_has_value(field, value))
        return;

    const char *other = spec_has_value(field, hardest) ? hardest : easiest;
    assert(spec_is_integral(field) || spec_count_numbers(field));
    if (spec_is_integral(field))
        *(int64_t *)value =
            (int64_t)round(mix((double)*(const int64_t *)easiest, (double)*(const int64_t *)other, level));
    for (size_t i = 0; i < spec_count_numbers(field); i++)
        ((double *)value)[i] = thousandths(mix(((const double *)easiest)[i], ((const double *)other)[i], level));
}

bool style_apply(const Kind *kind, Run *run, void *spec)
{
    const CommonSpec *common = spec;
    const SpecField whole = {.type = SPEC_OBJECT, .fields = kind->fields};

    if (common->style == SPEC_ABSENT)
        return true;

    char *easiest = read_end(&whole, kind->styles[common->style].easiest, kind->spec_size, run);
    char *hardest = read_end(&whole, kind->styles[common->style].hardest, kind->spec_size, run);
    if (easiest && hardest)
        blend(&whole, easiest, hardest, common->difficulty / 10, spec);
    run_free(run, easiest);
    run_free(run, hardest);
    return spec_fill_defaults(&whole, SPEC_ADDED_DEFAULTS, run, spec);
}
