#include "engine/kinds.h"

#include <string.h>

#include "engine/spec/table.h"

static const Kind *const kinds[] = {&tunnel_kind, &cave_kind, &indoor_kind, &terrain_kind};

_Static_assert(COUNT_OF(kinds) <= MAX_KINDS, "raise MAX_KINDS");

const char *ww_version(void)
{
    return WW_VERSION;
}

const Kind *kind_at(size_t index)
{
    return index < COUNT_OF(kinds) ? kinds[index] : NULL;
}

const WwKind *ww_kind(size_t index)
{
    return kind_at(index) ? &kind_at(index)->public : NULL;
}

const SpecField *kind_all_fields(const Kind *kind, Run *run)
{
    const SpecField common[] = {
        {SPEC_FIELD(CommonSpec, kind, SPEC_CHOICE), .required = true, .help = "The kind of world.",
         .choices = run_copy(run, (const char *[]){kind->public.name, NULL}, 2, sizeof(const char *))},
        {SPEC_FIELD(CommonSpec, seed, SPEC_INTEGER), .min = 0, .max = WW_MAX_SEED,
         .help = "Decides everything random. Drawn and reported if absent."},
        {SPEC_FIELD(CommonSpec, difficulty, SPEC_NUMBER), .min = 0, .max = 10, .fallback = "5",
         .help = "Chooses the fields that the spec leaves open."},
        {SPEC_FIELD(CommonSpec, calibrate, SPEC_BOOLEAN), .fallback = "false",
         .help = "Searches for a world whose measured `metrics.difficulty` is within 0.5 of `difficulty`."},
        {SPEC_FIELD(CommonSpec, artifacts, SPEC_INTEGER), .added = true, .min = 0, .max = 1000,
         .help = "How many things to find are hidden in the world. None if absent."},
        {SPEC_FIELD(CommonSpec, style, SPEC_CHOICE), .added = true, .tailors = true, .choices = kind->style_names,
         .help = "A set of defaults for the other fields. Without one, the kind follows its paper."},
    };
    const SpecField scans = {
        SPEC_FIELD(CommonSpec, scans, SPEC_OBJECT), .fields = scan_fields,
        .help = "The defaults of the options of scans.npz. Unlike an option, a change here makes another world."};
    size_t own = 0, shared = COUNT_OF(common) - !kind->styles;

    while (kind->fields[own].name)
        own++;

    SpecField *fields = run_alloc(run, shared + own + 2, sizeof *fields);
    if (run->failed)
        return NULL;
    memcpy(fields, common, shared * sizeof *fields);
    memcpy(fields + shared, kind->fields, own * sizeof *fields);
    fields[shared + own] = scans;
    return fields;
}

char *ww_kind_schema(const WwKind *kind, WwError **error)
{
    Run run;

    run_begin(&run, NULL);
    const SpecField *fields = kind_all_fields((const Kind *)kind, &run);
    char *schema = fields ? schema_write(kind->name, kind->summary, fields, &run) : NULL;
    run_end(&run, NULL, error);
    return schema;
}
