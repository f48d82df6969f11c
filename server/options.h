/* The command line. Each option is declared once, in options.c. Its parsing, its environment variable and its help all
 * come from that declaration. */
#ifndef SERVER_OPTIONS_H
#define SERVER_OPTIONS_H

#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>

#include "api/access/access.h"
#include "api/common/file_options.h"

enum {
    EXIT_USAGE = 2,
    MAX_WORDS = MAX_SETTINGS - 1, /* --seed needs a setting too */
    WORD_NAME_SIZE = 64,
};

typedef enum Command {
    COMMAND_HELP,
    COMMAND_VERSION,
    COMMAND_SERVE,
    COMMAND_GENERATE,
    COMMAND_BACKUP,
    COMMAND_RESTORE,
    COMMAND_FIELDS,
} Command;

/* Both ends are included. */
typedef struct SeedRange {
    bool given;
    uint64_t first, last;
} SeedRange;

/* Texts point into the arguments, the environment or constants. */
typedef struct Options {
    Command command;

    const char
        *operand; /* the file of the spec to generate, the backup, or the kind whose fields to list; may be NULL */
    const char *search; /* a word that the listed fields must have, or NULL */

    const char *listen, *database, *tokens;
    const char *port;
    char address[256]; /* `listen` points here if `port` has changed it */
    unsigned workers;
    bool allow_anonymous;
    Origins origins;
    StoreLimits limits;
    int64_t job_time, shard_pause, drain_time; /* milliseconds */

    const char *out, *files;
    SeedRange seed, seeds;
    unsigned threads;
    WwSetting words[MAX_WORDS]; /* from NAME=VALUE: fields of the spec, and file options */
    char word_names[MAX_WORDS][WORD_NAME_SIZE];
    size_t word_count;

    char complaint[256]; /* why parsing failed */
} Options;

/* `arguments` follow the program's name, and end with NULL. */
bool options_parse(Options *options, const char *const *arguments);
void options_print_help(FILE *stream);

/* The subcommands, in serve.c, generate.c and fields.c. Each returns the program's exit status. */
int command_serve(const Options *options);
int command_generate(const Options *options);
int command_fields(const Options *options);

#endif
