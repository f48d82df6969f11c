/* From text to a WwSpec: the kind, its values, the canonical form and the world's id. */
#include "engine/calibrate.h"
#include "engine/fitting.h"
#include "engine/spec/document.h"
#include "engine/spec/read.h"
#include "engine/world/robot.h"

/* World ids are name-based UUIDs in this namespace. Changing it would change every id. */
UUID_DEFINE(WORLD_NAMESPACE, 0x6B, 0x1D, 0x3E, 0x52, 0x90, 0xA7, 0x4C, 0x1F, 0x8E, 0x35, 0xD2, 0x7A, 0x04, 0xC9, 0x61,
            0xB8);

static const SpecGuess kind_guesses[] = {
    {"mine", "for a mine, use tunnel with the style hard_rock or coal"},
    {"metro", "for a metro, use tunnel with the style metro"},
    {"karst", "for karst, use cave with the style karst"},
    {"office", "for an office, use indoor"},
    {"building", "for a building, use indoor"},
    {"warehouse", "for a warehouse, use indoor"},
    {"outdoor", "for open ground, use terrain"},
    {"forest", "for open ground, use terrain"},
    {"moon", "for open ground, use terrain"},
    {"mars", "for open ground, use terrain"},
    {0},
};

static bool has(const json_t *document, const char *name)
{
    return name && json_object_get(document, name) && !json_is_null(json_object_get(document, name));
}

/* If the kind is only implied by other fields, this also writes it into the document. */
static const Kind *find_kind(json_t *document, Run *run)
{
    const char *names[MAX_KINDS + 1] = {0};
    int64_t index;

    for (size_t i = 0; kind_at(i); i++) {
        names[i] = kind_at(i)->public.name;
        if (!has(document, "kind") && has(document, kind_at(i)->implied_by[0])
            && has(document, kind_at(i)->implied_by[1]))
            json_object_set_new(document, "kind", json_string(names[i]));
    }

    const SpecField field = {.type = SPEC_CHOICE, .choices = names, .required = true, .guesses = kind_guesses};
    return spec_read(&field, json_object_get(document, "kind"), "/kind", run, &index) ? kind_at((size_t)index) : NULL;
}

/* Sets the canonical form and the id. The id is a hash of the revision, a space and the canonical form. */
static bool identify(WwSpec *spec, const SpecField *fields, Run *run)
{
    Output name = output_to_memory(run);
    Emitter json = {.output = &name};
    uuid_t id;

    output_integer(&name, spec->kind->public.revision);
    output_char(&name, ' ');

    size_t start = name.size;
    emit_object(&json, NULL);
    spec_emit(&json, fields, spec->values);
    emit_object_end(&json);
    if (!output_finish(&name))
        return false;
    spec->json = name.bytes + start;
    uuid_generate_sha1(id, WORLD_NAMESPACE, name.bytes, name.size);
    uuid_unparse_lower(id, spec->id);
    return true;
}

static bool fill(WwSpec *spec, json_t *document, uint64_t fallback_seed, Run *run)
{
    spec->kind = find_kind(document, run);
    if (!spec->kind || (spec->kind->rewrite && !spec->kind->rewrite(document, run)))
        return false;

    const SpecField whole = {
        .type = SPEC_OBJECT, .fields = kind_all_fields(spec->kind, run), .guesses = spec->kind->guesses};
    CommonSpec *values = run_alloc(run, 1, spec->kind->spec_size);
    if (!whole.fields || !values || !spec_read_given(&whole, document, "", run, values))
        return false;
    if (!spec->kind->styles)
        values->style = SPEC_ABSENT;
    spec->fields = whole.fields;
    spec->values = values;
    spec->names_seed = values->seed != SPEC_ABSENT;
    choose_integer(&values->seed, (int64_t)(fallback_seed & WW_MAX_SEED));
    robot_apply_preset((Robot *)((char *)values + spec->kind->robot_offset));
    values->fitted = spec_is_tailored(whole.fields, values);

    /* A default that the canonical form spells out counts as left open, even if it was typed. */
    SpecDefaults later = values->style == SPEC_ABSENT ? SPEC_ORDINARY_DEFAULTS : SPEC_NO_STYLED_DEFAULTS;
    SpecDefaults spelled = later | (values->fitted ? SPEC_ORDINARY_DEFAULTS : SPEC_ADAPTING_DEFAULTS);
    if (!spec_fill_defaults(&whole, spelled, run, values) || !identify(spec, whole.fields, run)
        || !spec_clear_defaults(&whole, spelled, run, values))
        return false;
    spec->given = run_copy(run, values, 1, spec->kind->spec_size);
    return spec_fill_defaults(&whole, SPEC_ADDED_DEFAULTS | later, run, values);
}

/* Validation has a run of its own, so that the spec does not keep its scratch memory. */
static bool validate(WwSpec *spec, WwError **error)
{
    Run run;

    run_begin(&run, NULL);
    fitting_validate(spec, &run);
    scans_validate(&spec->values->scans, "scans", &run);
    if (!run_end(&run, NULL, error))
        return false;
    if (spec->values->calibrate)
        calibration_estimate(spec);
    return true;
}

WwSpec *ww_spec_parse(const void *text, size_t size, const WwSetting *settings, size_t setting_count,
                      uint64_t fallback_seed, WwError **error)
{
    Run run;

    run_begin(&run, NULL);
    WwSpec *spec = run_alloc(&run, 1, sizeof *spec);
    json_t *document = spec ? document_read(text, size, settings, setting_count, &run) : NULL;

    if (document)
        fill(spec, document, fallback_seed, &run);
    json_decref(document);
    if (!run_end(&run, spec ? &spec->heap : NULL, error) || !spec || !spec->kind)
        return NULL;
    if (validate(spec, error))
        return spec;
    ww_spec_free(spec);
    return NULL;
}

void ww_spec_free(WwSpec *spec)
{
    if (spec)
        heap_free(spec->heap);
}

const char *ww_spec_id(const WwSpec *spec)
{
    return spec->id;
}

const char *ww_spec_json(const WwSpec *spec)
{
    return spec->json;
}

const WwKind *ww_spec_kind(const WwSpec *spec)
{
    return &spec->kind->public;
}

uint64_t ww_spec_seed(const WwSpec *spec)
{
    return (uint64_t)spec->values->seed;
}

double ww_spec_difficulty(const WwSpec *spec)
{
    return spec->values->difficulty;
}

bool ww_spec_names_seed(const WwSpec *spec)
{
    return spec->names_seed;
}

size_t ww_spec_memory(const WwSpec *spec)
{
    return spec->memory;
}
