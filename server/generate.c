/* `worldwell generate`: a spec's worlds straight to disk.
 *
 * Threads take seeds from one counter and share one engine pool, so many small worlds run side by side while a single
 * large one still uses every core. A seed that fails is reported, and the rest go on. */
#include <errno.h>
#include <inttypes.h>
#include <jansson.h>
#include <limits.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <unistd.h>

#include "api/common/log.h"
#include "server/folder.h"
#include "server/generate_plan.h"
#include "server/progress_bar.h"

typedef struct Batch {
    const Options *options;
    GeneratePlan plan;
    WwOptions engine;
    ProgressBar progress_bar;
    _Atomic uint64_t taken, finished, failed, skipped;
    atomic_bool disk_failed; /* every later world would fail too */
} Batch;

static atomic_int interruption; /* the signal, or 0 */

static void on_signal(int number)
{
    interruption = number;
}

/* ---- Reporting ---- */

static void report_failure(Batch *batch, uint64_t seed, const char *folder, const WwError *error)
{
    int reason = errno;
    char subject[32];

    batch->failed++;
    if (error && error->status == WW_CANCELLED)
        return;
    snprintf(subject, sizeof subject, "seed %" PRIu64, seed);
    progress_bar_pause(&batch->progress_bar);
    if (error) {
        log_error(subject, error);
    } else {
        batch->disk_failed = true;
        errno = reason;
        log_line("cannot write to %s: %m", folder);
    }
    progress_bar_resume(&batch->progress_bar);
}

/* `world` is NULL if it was there already. */
static void report_success(Batch *batch, const WwSpec *spec, const WwWorld *world, const char *folder)
{
    json_t *summary = world ? json_loads(ww_world_summary(world), 0, NULL) : NULL, *warning;
    size_t i;

    progress_bar_pause(&batch->progress_bar);
    json_array_foreach (json_object_get(summary, "warnings"), i, warning)
        log_line("seed %" PRIu64 ": warning: %s", ww_spec_seed(spec), json_string_value(warning));
    json_decref(summary);
    printf("%s\t%" PRIu64 "\t%s\n", ww_spec_id(spec), ww_spec_seed(spec), folder);
    fflush(stdout);
    progress_bar_resume(&batch->progress_bar);
}

static bool on_progress(void *user, const char *stage, double fraction)
{
    Batch *batch = user;
    char label[64];

    if (batch->plan.count == 1) {
        progress_bar_show(&batch->progress_bar, fraction, stage);
    } else if (batch->progress_bar.visible) {
        uint64_t finished = batch->finished;
        snprintf(label, sizeof label, "%" PRIu64 " of %" PRIu64 " worlds", finished, batch->plan.count);
        progress_bar_show(&batch->progress_bar, (double)finished / (double)batch->plan.count, label);
    }
    return !interruption;
}

/* ---- Generating ---- */

/* world.json is written first. folder_contains relies on that. */
static bool write_files(const Batch *batch, const WwWorld *world, const char *folder, WwError **error)
{
    const GeneratePlan *plan = &batch->plan;

    for (size_t i = 0; i < plan->file_count; i++)
        if (!folder_write(folder, world, plan->files[i]->name, plan->file_options[i], &batch->engine,
                          batch->options->seeds.given, error))
            return false;
    return true;
}

/* A world may lack a file that other worlds of its kind have. If such a file was asked for, nothing is written. */
static bool write_folder(const Batch *batch, const WwWorld *world, const char *folder, WwError **error)
{
    char draft[PATH_MAX];

    for (size_t i = 0; i < batch->plan.file_count; i++)
        if (!ww_file_available(batch->plan.files[i]->name, ww_world_traits(world), error))
            return false;
    if (!batch->options->seeds.given || access(folder, F_OK) == 0)
        return folder_make(folder) && write_files(batch, world, folder, error);
    return folder_begin(folder, draft) && folder_end(draft, folder, write_files(batch, world, draft, error));
}

static bool is_finished(const Batch *batch, const WwSpec *spec, const char *folder)
{
    for (size_t i = 0; i < batch->plan.file_count; i++)
        if (!folder_contains(folder, ww_spec_id(spec), batch->plan.files[i]->name, batch->plan.file_options[i]))
            return false;
    return true;
}

static void make_world(Batch *batch, uint64_t seed)
{
    const Options *options = batch->options;
    char numbered[PATH_MAX + 24]; /* long enough that a path which is cut short is also refused */
    WwError *error = NULL;

    snprintf(numbered, sizeof numbered, "%s/%" PRIu64, options->out, seed);
    const char *folder = options->seeds.given ? numbered : options->out;
    WwSpec *spec = generate_plan_spec(&batch->plan, seed, &error);
    bool finished = spec && options->seeds.given && is_finished(batch, spec, folder);
    WwWorld *world = spec && !finished ? ww_generate(spec, &batch->engine, &error) : NULL;

    batch->skipped += finished;
    if (finished || (world && write_folder(batch, world, folder, &error)))
        report_success(batch, spec, world, folder);
    else
        report_failure(batch, seed, folder, error);
    batch->finished++;
    ww_world_free(world);
    ww_spec_free(spec);
    ww_error_free(error);
}

static void *make_worlds(void *argument)
{
    Batch *batch = argument;
    uint64_t index;

    while (!interruption && !batch->disk_failed && (index = batch->taken++) < batch->plan.count)
        make_world(batch, batch->plan.first_seed + index);
    return NULL;
}

/* This thread works too, so the batch gets done even if no other can be started. */
static void run(Batch *batch)
{
    unsigned threads = batch->options->threads, started = 0;
    pthread_t *others = calloc(threads, sizeof *others);

    batch->engine = (WwOptions){.pool = ww_pool_create(threads, NULL), .progress = on_progress, .user = batch};
    progress_bar_init(&batch->progress_bar);
    while (others && started + 1 < threads && started + 1 < batch->plan.count
           && pthread_create(&others[started], NULL, make_worlds, batch) == 0)
        started++;
    make_worlds(batch);
    for (unsigned i = 0; i < started; i++)
        pthread_join(others[i], NULL);
    progress_bar_destroy(&batch->progress_bar);
    ww_pool_free(batch->engine.pool);
    free(others);
}

int command_generate(const Options *options)
{
    Batch batch = {.options = options};
    bool planned = generate_plan_read(&batch.plan, options);

    if (planned) {
        signal(SIGINT, on_signal);
        signal(SIGTERM, on_signal);
        run(&batch);
    }
    generate_plan_clear(&batch.plan);
    /* No draft is left now, so raise the signal again. That tells a calling script to stop as well. */
    if (interruption) {
        signal(interruption, SIG_DFL);
        raise(interruption);
    }
    if (batch.skipped)
        log_line("%" PRIu64 " of %" PRIu64 " worlds were there already", (uint64_t)batch.skipped, batch.plan.count);
    if (batch.failed && batch.plan.count > 1)
        log_line("%" PRIu64 " of %" PRIu64 " worlds were not written", batch.plan.count - batch.finished + batch.failed,
                 batch.plan.count);
    return planned && !batch.failed ? EXIT_SUCCESS : EXIT_FAILURE;
}
