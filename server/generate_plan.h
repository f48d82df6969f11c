/* What `worldwell generate` was asked to write. It is read and checked once, so that a mistake is not reported again
 * for every seed. */
#ifndef SERVER_GENERATE_PLAN_H
#define SERVER_GENERATE_PLAN_H

#include "server/options.h"

enum {
    PLAN_MAX_FILES = 64
};

typedef struct GeneratePlan {
    const Options *options;
    char *text; /* the spec's file, or NULL if the words on the command line are the whole spec */
    size_t size;
    const WwFile *files[PLAN_MAX_FILES]; /* in the engine's order, which has world.json first */
    char *file_options[PLAN_MAX_FILES];
    size_t file_count;
    uint64_t first_seed, count;
} GeneratePlan;

/* Returns false after logging what is wrong. Clear the plan whatever this returns. */
bool generate_plan_read(GeneratePlan *plan, const Options *options);
void generate_plan_clear(GeneratePlan *plan);

/* Returns the spec of one of the plan's seeds. */
WwSpec *generate_plan_spec(const GeneratePlan *plan, uint64_t seed, WwError **error);

/* Logs each of the error's faults on a line of its own, after the subject. */
void log_error(const char *subject, const WwError *error);

#endif
