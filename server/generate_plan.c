#include "server/generate_plan.h"

#include <assert.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "api/common/file_types.h"
#include "api/common/log.h"
#include "api/common/seed.h"

void log_error(const char *subject, const WwError *error)
{
    if (error->fault_count == 0)
        log_line("%s: %s", subject, error->message);
    for (const WwFault *fault = error->faults; fault < error->faults + error->fault_count; fault++)
        log_line("%s: %s%s%s", subject, fault->pointer, *fault->pointer ? ": " : "", fault->detail);
}

static bool read_text(GeneratePlan *plan)
{
    const char *path = plan->options->operand;
    bool piped = strcmp(path, "-") == 0;
    FILE *stream = piped ? stdin : fopen(path, "rbe");

    /* One byte too many lets the engine say that the spec is too large. */
    plan->text = stream ? malloc(WW_MAX_SPEC_SIZE + 1) : NULL;
    if (plan->text)
        plan->size = fread(plan->text, 1, WW_MAX_SPEC_SIZE + 1, stream);
    bool read = plan->text && !ferror(stream);
    if (!read)
        log_line("cannot read %s: %m", path);
    if (stream && !piped)
        fclose(stream);
    return read;
}

/* --seed and --seeds override the spec's own seed. Without them, `seed` serves only a spec that has none. */
WwSpec *generate_plan_spec(const GeneratePlan *plan, uint64_t seed, WwError **error)
{
    const Options *options = plan->options;
    WwSetting fields[MAX_SETTINGS];
    size_t count = settings_select_fields(options->words, options->word_count, fields);
    char digits[24];

    snprintf(digits, sizeof digits, "%" PRIu64, seed);
    if (options->seed.given || options->seeds.given)
        fields[count++] = (WwSetting){"seed", digits};
    return ww_spec_parse(plan->text, plan->size, fields, count, seed, error);
}

static bool is_listed(const char *list, const WwFile *file)
{
    char name[FILE_TYPE_NAME_SIZE];

    while (file_type_next_name(&list, name))
        if (strcmp(name, file->name) == 0)
            return true;
    return false;
}

static bool choose_files(GeneratePlan *plan, const WwKind *kind, WwError **error)
{
    char name[FILE_TYPE_NAME_SIZE];
    const WwFile *file;

    for (const char *list = plan->options->files; file_type_next_name(&list, name);)
        if (!ww_file_available(name, kind->traits, error))
            return false;
    for (size_t i = 0; (file = ww_file(i)); i++) {
        assert(i < PLAN_MAX_FILES);
        if (is_listed(plan->options->files, file))
            plan->files[plan->file_count++] = file;
    }
    if (!plan->file_count)
        while ((plan->files[plan->file_count] = file_type_default(kind->traits, plan->file_count)))
            plan->file_count++;
    return true;
}

/* Says where the spec came from, for messages. */
static const char *spec_source(const Options *options)
{
    if (!options->operand || options->word_count)
        return "the spec";
    return strcmp(options->operand, "-") == 0 ? "standard input" : options->operand;
}

bool generate_plan_read(GeneratePlan *plan, const Options *options)
{
    const SeedRange *seeds = options->seeds.given ? &options->seeds : &options->seed;
    WwError *error = NULL;

    *plan = (GeneratePlan){options, .count = seeds->last - seeds->first + 1};
    if (options->operand && !read_text(plan))
        return false;

    WwSpec *spec = generate_plan_spec(plan, seeds->given ? seeds->first : seed_draw(), &error);
    if (!spec)
        log_error(spec_source(options), error);
    else if (!choose_files(plan, ww_spec_kind(spec), &error))
        log_error("--files", error);
    else if (!file_options_parse(plan->files, plan->file_count, options->words, options->word_count, spec,
                                 plan->file_options, &error))
        log_error("file options", error);
    else
        plan->first_seed = ww_spec_seed(spec);

    bool valid = !error;
    ww_spec_free(spec);
    ww_error_free(error);
    return valid;
}

void generate_plan_clear(GeneratePlan *plan)
{
    for (size_t i = 0; i < plan->file_count; i++)
        free(plan->file_options[i]);
    free(plan->text);
}
