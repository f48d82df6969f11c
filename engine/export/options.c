#include "engine/export/options.h"

#include <stdlib.h>
#include <string.h>

#include "engine/core/nearest.h"
#include "engine/export/formats.h"
#include "engine/spec/document.h"
#include "engine/spec/read.h"

static const OptionTable *table_of(const WwFile *file)
{
    static const SpecField no_fields[] = {{0}};
    static const OptionTable none = {no_fields, .size = 1, .help = "This file has no options."};
    const OptionTable *table = ((const Format *)file)->options;

    return table ? table : &none;
}

static bool has_option(const WwFile *file, const char *name)
{
    for (const SpecField *field = table_of(file)->fields; field->name; field++)
        if (strcmp(field->name, name) == 0)
            return true;
    return false;
}

/* ---- Unknown options ---- */

/* Returns the file that has the nearest option to `name`, or NULL if no option is near. Chosen files win a tie. */
static const WwFile *find_nearest(const WwFile *const *files, size_t count, Nearest *nearest)
{
    const WwFile *owner = NULL, *file;

    for (size_t i = 0; (file = i < count ? files[i] : ww_file(i - count)); i++) {
        size_t edits = nearest->edits;
        for (const SpecField *field = table_of(file)->fields; field->name; field++)
            nearest_offer(nearest, field->name);
        owner = nearest->edits < edits ? file : owner;
    }
    return owner;
}

static void write_advice(const WwFile *const *files, size_t count, const char *name, Output *advice)
{
    Nearest nearest = nearest_to(name);
    const WwFile *owner = find_nearest(files, count, &nearest);

    if (count == 1 && owner == files[0]) {
        output_format(advice, "did you mean \"%s\"?", nearest.name);
    } else if (owner && strcmp(nearest.name, name) == 0) {
        output_format(advice, "it is an option of %s, so ask for that file or leave it out", owner->name);
    } else if (owner) {
        output_format(advice, "did you mean \"%s\", an option of %s?", nearest.name, owner->name);
    } else {
        size_t listed = 0;
        for (size_t i = 0; i < count; i++)
            for (const SpecField *field = table_of(files[i])->fields; field->name; field++)
                output_format(advice, "%s%s", listed++ ? ", " : "use one of ", field->name);
        output_text(advice, listed ? "" : "there are none, so leave it out");
    }
}

/* Adds a fault for each given option that none of the files has. */
static void refuse_unknown(const WwFile *const *files, size_t count, json_t *given, Run *run)
{
    const char *name;
    const json_t *value;

    json_object_foreach (given, name, value) {
        bool known = false;
        for (size_t i = 0; i < count; i++)
            known |= has_option(files[i], name);
        if (known)
            continue;

        Run scratch;
        Output text = explain_begin(&scratch);
        char pointer[SPEC_POINTER_SIZE] = "/file";

        output_format(&text, "is not an option of %s; ", count == 1 ? files[0]->name : "the files asked for");
        write_advice(files, count, name, &text);
        spec_extend_pointer(pointer, name);
        explain_report(&text, pointer, run);
    }
}

/* ---- Reading ---- */

/* Returns the file's struct, with the options that are given and no defaults. NULL means that the run has failed. */
static char *read_given(const WwFile *file, const json_t *given, Run *run)
{
    const OptionTable *table = table_of(file);
    char *values = run_alloc(run, 1, table->size);

    for (const SpecField *field = table->fields; values && field->name; field++) {
        char pointer[SPEC_POINTER_SIZE] = "/file";
        spec_extend_pointer(pointer, field->name);
        spec_read_given(field, json_object_get(given, field->name), pointer, run, values + field->offset);
    }
    return run->failed ? NULL : values;
}

/* Fills in what `values` leaves out, from the spec or else from the table, and validates the result. */
static bool complete(const OptionTable *table, char *values, const char *spec, Run *run, FileOptions *options)
{
    json_t *document = json_read(spec, strlen(spec), 0, run, NULL);
    const json_t *defaults = table->spec_member ? json_object_get(document, table->spec_member) : NULL;

    if (!document)
        return run_fail(run, WW_DAMAGED, NULL, "the stored spec is not JSON");
    *options = (FileOptions){values, (uint64_t)json_integer_value(json_object_get(document, "seed")),
                             defaults && !spec_any_given(table->fields, values) ? table->spec_member : "file"};
    for (const SpecField *field = table->fields; field->name; field++)
        if (!spec_has_value(field, values + field->offset))
            spec_read(field, json_object_get(defaults, field->name), "", run, values + field->offset);
    json_decref(document);
    return !run->failed && (!table->validate || table->validate(values, options->group, run));
}

bool options_read(const WwFile *file, const char *text, const char *spec, Run *run, FileOptions *options)
{
    json_t *given = text ? document_from_string(text, run) : NULL;

    if (text && !json_is_object(given))
        run_fail(run, WW_BAD_SPEC, "/file", "must be a JSON object, such as {\"rings\": 16}");
    refuse_unknown(&file, 1, given, run);

    char *values = read_given(file, given, run);
    json_decref(given);
    return values && (!((const Format *)file)->options || complete(table_of(file), values, spec, run, options));
}

/* ---- Sharing settings among files ---- */

/* Reads the settings as members of an object called "file", so that faults point to "/file/NAME". */
static json_t *read_settings(const WwSetting *settings, size_t count, Run *run)
{
    WwSetting *nested = run_copy(run, settings, count, sizeof *settings);

    for (size_t i = 0; nested && i < count; i++) {
        Output name = output_to_memory(run);
        output_format(&name, "file.%s", settings[i].name);
        output_keep(&name, &nested[i].name);
    }
    return run->failed ? NULL : document_read(NULL, 0, nested, count, run);
}

/* Returns the canonical form in the C library's memory, or NULL if no option has a value or the run has failed. */
static char *write_canonical(const OptionTable *table, const char *values, Run *run)
{
    Output text = output_to_memory(run);
    Emitter json = {.output = &text};

    if (!spec_any_given(table->fields, values))
        return NULL;
    emit_object(&json, NULL);
    spec_emit(&json, table->fields, values);
    emit_object_end(&json);
    if (text.size > WW_MAX_FILE_OPTIONS_SIZE)
        run_fail(run, WW_BAD_SPEC, "/file", "the options are longer than %d bytes; round their numbers",
                 WW_MAX_FILE_OPTIONS_SIZE);
    return output_duplicate(&text);
}

bool ww_file_options_parse(const WwFile *const *files, size_t file_count, const WwSetting *settings,
                           size_t setting_count, const WwSpec *spec, char **options, WwError **error)
{
    Run run;

    run_begin(&run, NULL);
    json_t *document = read_settings(settings, setting_count, &run), *given = json_object_get(document, "file");

    refuse_unknown(files, file_count, given, &run);
    for (size_t i = 0; i < file_count; i++) {
        char *values = read_given(files[i], given, &run);
        options[i] = values ? write_canonical(table_of(files[i]), values, &run) : NULL;
        if (options[i] && spec)
            complete(table_of(files[i]), values, ww_spec_json(spec), &run, &(FileOptions){0});
    }
    json_decref(document);
    for (size_t i = 0; run.failed && i < file_count; i++) {
        free(options[i]);
        options[i] = NULL;
    }
    return run_end(&run, NULL, error);
}

char *ww_file_schema(const WwFile *file, WwError **error)
{
    const OptionTable *table = table_of(file);
    size_t count = 0;
    Run run;

    run_begin(&run, NULL);
    while (table->fields[count].name)
        count++;

    /* A client that filled in the table's defaults would override those of the spec. */
    SpecField *fields = run_copy(&run, table->fields, count + 1, sizeof *fields);
    for (size_t i = 0; fields && table->spec_member && i < count; i++)
        fields[i].fallback = NULL;

    char *schema = fields ? schema_write(file->name, table->help, fields, &run) : NULL;
    run_end(&run, NULL, error);
    return schema;
}
