#include "server/options.h"

#include <ctype.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <sys/stat.h>

#include "api/common/number.h"
#include "engine/worldwell.h"
#include "server/machine.h"

enum {
    VARIABLE_SIZE = 64,
};

typedef struct ValueType {
    bool (*read)(const char *text, void *value);
    const char *expected;
} ValueType;

typedef struct Option {
    Command command;
    const char *name, *placeholder;
    const ValueType *type;
    size_t offset;
    const char *fallback; /* NULL where the help describes the default */
    const char *help;
} Option;

/* ---- Values ---- */

static bool read_text(const char *text, void *value)
{
    *(const char **)value = text;
    return *text != '\0';
}

static bool read_workers(const char *text, void *value)
{
    uint64_t number;

    if (!number_parse(text, 0, MAX_THREADS, &number))
        return false;
    *(unsigned *)value = (unsigned)number;
    return true;
}

static bool read_threads(const char *text, void *value)
{
    return read_workers(text, value) && *(unsigned *)value > 0;
}

static bool read_seed(const char *text, void *value)
{
    SeedRange *range = value;

    range->given = number_parse(text, 0, WW_MAX_SEED, &range->first);
    range->last = range->first;
    return range->given;
}

static bool read_seeds(const char *text, void *value)
{
    SeedRange *range = value;

    range->given = number_scan(&text, &range->first) && strncmp(text, "..", 2) == 0
                && number_parse(text + 2, range->first, WW_MAX_SEED, &range->last);
    return range->given;
}

static bool read_switch(const char *text, void *value)
{
    *(bool *)value = strcmp(text, "1") == 0 || strcasecmp(text, "true") == 0 || strcasecmp(text, "yes") == 0;
    return *(bool *)value || strcmp(text, "0") == 0 || strcasecmp(text, "false") == 0 || strcasecmp(text, "no") == 0;
}

static bool read_count(const char *text, void *value)
{
    return number_parse(text, 1, INT32_MAX, value);
}

/* Reads seconds, and stores them as milliseconds. */
static bool read_seconds(const char *text, void *value)
{
    double seconds;

    if (!number_parse_real(text, 0, 1e9, &seconds))
        return false;
    *(int64_t *)value = (int64_t)(1000 * seconds);
    return true;
}

static bool read_some_seconds(const char *text, void *value)
{
    return read_seconds(text, value) && *(int64_t *)value > 0;
}

static bool read_size(const char *text, void *value)
{
    static const char units[] = "KMGT";
    char *rest;
    double size = strtod(text, &rest);
    const char *unit = *rest ? strchr(units, toupper((unsigned char)*rest)) : NULL;

    if (unit)
        size *= (double)(UINT64_C(1) << 10 * (unit - units + 1));
    rest += unit != NULL;
    if (!isdigit((unsigned char)*text) || size < 1 || size > 1e18
        || (*rest && strcasecmp(rest, "B") != 0 && strcasecmp(rest, "iB") != 0))
        return false;
    *(uint64_t *)value = (uint64_t)size;
    return true;
}

static bool read_port(const char *text, void *value)
{
    return number_parse(text, 0, UINT16_MAX, &(uint64_t){0}) && read_text(text, value);
}

static bool read_origins(const char *text, void *value)
{
    return origins_add(value, text);
}

static const ValueType switch_type = {read_switch, "true or false"};
static const ValueType count_type = {read_count, "a whole number from 1 up"};
static const ValueType seconds_type = {read_seconds, "a number of seconds"};
static const ValueType some_seconds_type = {read_some_seconds, "a number of seconds above 0"};
static const ValueType size_type = {read_size, "a size in bytes, such as 500M or 10G"};
static const ValueType origins_type = {read_origins,
                                       "at most 16 sites without a path, such as https://maps.example.org"};
static const ValueType port_type = {read_port, "a whole number from 0 to 65535"};
static const ValueType text_type = {read_text, "some text"};
static const ValueType workers_type = {read_workers, "a whole number from 0 to 1024"};
static const ValueType threads_type = {read_threads, "a whole number from 1 to 1024"};
static const ValueType seed_type = {read_seed, "a whole number from 0 to 2^53 - 1"};
static const ValueType seeds_type = {read_seeds, "two seeds from 0 to 2^53 - 1, the lower first, such as 0..99"};

/* ---- The options ---- */

#define FIELD(name) offsetof(Options, name)

static const Option table[] = {
    {COMMAND_SERVE, "listen", "HOST:PORT", &text_type, FIELD(listen), "127.0.0.1:8080",
     "Where to listen; port 0 takes any free port"},
    {COMMAND_SERVE, "port", "N", &port_type, FIELD(port), NULL, "Replaces the port of --listen"},
    {COMMAND_SERVE, "db", "FILE|URL", &text_type, FIELD(database), "worldwell.db",
     "The queue and the cache: an SQLite file, or postgres://... to share them"},
    {COMMAND_SERVE, "workers", "N", &workers_type, FIELD(workers), NULL,
     "Jobs that run at once; 0 leaves them to other nodes (default: one a core)"},
    {COMMAND_SERVE, "tokens", "FILE", &text_type, FIELD(tokens), NULL,
     "Lines of \"name secret [admin]\"; SIGHUP reads it again"},
    {COMMAND_SERVE, "allow-anonymous", "", &switch_type, FIELD(allow_anonymous), NULL,
     "Listen beyond loopback without tokens"},
    {COMMAND_SERVE, "cors-origin", "URL", &origins_type, FIELD(origins), NULL,
     "A site whose pages may call the service; repeat it, or use commas"},
    {COMMAND_SERVE, "cache-size", "SIZE", &size_type, FIELD(limits.cache_size), "10G",
     "Beyond this, derived files and then the least recently used worlds are evicted"},
    {COMMAND_SERVE, "pin-limit", "SIZE", &size_type, FIELD(limits.pin_limit), NULL,
     "The worlds that one client may pin, unless it is an admin (default: a quarter of the cache)"},
    {COMMAND_SERVE, "queue-limit", "N", &count_type, FIELD(limits.queue_limit), "100000",
     "Jobs that may be queued or running"},
    {COMMAND_SERVE, "client-limit", "N", &count_type, FIELD(limits.client_limit), "20000", "The same for one client"},
    {COMMAND_SERVE, "memory", "SIZE", &size_type, FIELD(limits.memory), NULL,
     "What the running jobs may need together (default: half of what the process may use)"},
    {COMMAND_SERVE, "job-time", "SECONDS", &some_seconds_type, FIELD(job_time), "300",
     "The longest that a job may run"},
    {COMMAND_SERVE, "job-lifetime", "SECONDS", &some_seconds_type, FIELD(limits.job_lifetime), "604800",
     "How long an ended job is remembered"},
    {COMMAND_SERVE, "shard-pause", "SECONDS", &some_seconds_type, FIELD(shard_pause), "1800",
     "How long the reader of a shard may take no bytes"},
    {COMMAND_SERVE, "drain-time", "SECONDS", &seconds_type, FIELD(drain_time), "8",
     "How long jobs and downloads may go on after SIGTERM"},

    {COMMAND_BACKUP, "db", "FILE", &text_type, FIELD(database), "worldwell.db", "The database to copy"},
    {COMMAND_RESTORE, "db", "FILE", &text_type, FIELD(database), "worldwell.db", "The database to replace or create"},

    {COMMAND_GENERATE, "out", "DIR", &text_type, FIELD(out), NULL,
     "Folder to write, made if need be (required); -o for short"},
    {COMMAND_GENERATE, "files", "A,B", &text_type, FIELD(files), NULL,
     "Files to write (default: world.json, preview.png and the geometry)"},
    {COMMAND_GENERATE, "seed", "N", &seed_type, FIELD(seed), NULL, "Overrides the spec's seed"},
    {COMMAND_GENERATE, "seeds", "A..B", &seeds_type, FIELD(seeds), NULL,
     "One world for each seed from A to B inclusive, in DIR/SEED/; skips those whose world.json and files are there"},
    {COMMAND_GENERATE, "threads", "N", &threads_type, FIELD(threads), NULL, "Threads to use (default: one a core)"},
};

static const Option *const table_end = table + sizeof table / sizeof *table;

static const char *command_name(Command command)
{
    static const char *const names[] = {[COMMAND_SERVE] = "serve",
                                        [COMMAND_GENERATE] = "generate",
                                        [COMMAND_BACKUP] = "backup",
                                        [COMMAND_RESTORE] = "restore",
                                        [COMMAND_FIELDS] = "fields"};

    return names[command];
}

/* Only the server's options have environment variables, because a server is often configured by its environment.
 * The port has none, because Kubernetes and Docker set WORLDWELL_PORT to a URL if a service has that name. */
static bool variable_of(const Option *option, char variable[VARIABLE_SIZE])
{
    snprintf(variable, VARIABLE_SIZE, "WORLDWELL_%s", option->name);
    for (char *letter = variable; *letter; letter++)
        *letter = (char)(*letter == '-' ? '_' : toupper((unsigned char)*letter));
    return option->command != COMMAND_GENERATE && option->type != &port_type;
}

/* ---- Parsing ---- */

__attribute__((format(printf, 2, 3))) static bool complain(Options *options, const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    vsnprintf(options->complaint, sizeof options->complaint, format, arguments);
    va_end(arguments);
    return false;
}

static bool assign(Options *options, const Option *option, const char *source, const char *text)
{
    return option->type->read(text, (char *)options + option->offset)
        || complain(options, "%.*s must be %s, not \"%.64s\"", (int)strcspn(source, "="), source,
                    option->type->expected, text);
}

static const Option *find_option(Command command, const char *word)
{
    if (strcspn(word, "=") == 2 && word[1] == 'o')
        word = "--out";

    size_t length = strcspn(word, "=");
    for (const Option *option = table; option < table_end; option++)
        if (option->command == command && length == 2 + strlen(option->name) && strncmp(word, "--", 2) == 0
            && strncmp(word + 2, option->name, length - 2) == 0)
            return option;
    return NULL;
}

/* Reads "--name=value" or "--name value", and moves `*words` to the last word that it used. */
static bool parse_option(Options *options, const char *const **words, bool *given)
{
    const char *word = **words, *equals = strchr(word, '=');
    const Option *option = find_option(options->command, word);

    if (!option)
        return complain(options, "%s has no option %.64s", command_name(options->command), word);
    const char *value = equals ? equals + 1 : option->type == &switch_type ? "true" : *++*words;
    if (!value || (!equals && strncmp(value, "--", 2) == 0))
        return complain(options, "%s needs a value: %s %s", word, word, option->placeholder);
    given[option - table] = true;
    return assign(options, option, word, value);
}

/* Returns the length of NAME if the word is NAME=VALUE, and otherwise 0. A spec's file may have such a name too. */
static size_t setting_name_length(const Options *options, const char *word)
{
    size_t length = 0;
    struct stat status;

    while (isalnum((unsigned char)word[length]) || (word[length] && strchr("._-", word[length])))
        length++;
    if (word[length] != '=' || length >= WORD_NAME_SIZE)
        return 0;
    return !options->operand && stat(word, &status) == 0 && !S_ISDIR(status.st_mode) ? 0 : length;
}

static bool add_setting(Options *options, const char *word, size_t name_length)
{
    if (options->word_count == MAX_WORDS)
        return complain(options, "generate takes at most %d NAME=VALUE words; put the fields in a file", MAX_WORDS);

    char *name = options->word_names[options->word_count];
    snprintf(name, WORD_NAME_SIZE, "%.*s", (int)name_length, word);
    options->words[options->word_count++] = (WwSetting){name, word + name_length + 1};
    return true;
}

/* A word is a kind, right or wrong, if no file has that name and it does not look like a path. */
static bool names_kind(const char *word)
{
    struct stat status;

    return *word && !word[strspn(word, "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ_")]
        && (stat(word, &status) != 0 || S_ISDIR(status.st_mode));
}

static bool parse_operand(Options *options, const char *word)
{
    size_t name_length = options->command == COMMAND_GENERATE ? setting_name_length(options, word) : 0;

    if (name_length)
        return add_setting(options, word, name_length);
    if (options->command == COMMAND_GENERATE && !options->operand && names_kind(word)) {
        for (size_t i = 0; i < options->word_count; i++)
            if (strcmp(options->words[i].name, "kind") == 0)
                return complain(options, "there is no file \"%.64s\"; give a field as NAME=VALUE, such as robot=spot",
                                word);
        if (!add_setting(options, "kind=", 4))
            return false;
        options->words[options->word_count - 1].value = word;
        return true;
    }
    if (options->command == COMMAND_FIELDS && options->operand && !options->search)
        return options->search = word, true;
    if (options->command == COMMAND_SERVE || options->operand)
        return complain(options, "%s does not expect \"%.64s\"", command_name(options->command), word);
    options->operand = word;
    return true;
}

/* An empty variable counts as unset, since that is how templates leave them. */
static bool apply_default(Options *options, const Option *option)
{
    char variable[VARIABLE_SIZE];
    const char *text = variable_of(option, variable) ? getenv(variable) : NULL;

    if (!text || !*text)
        text = option->fallback;
    return !text || assign(options, option, variable, text);
}

static bool check_generate(Options *options)
{
    if (!options->operand && !options->word_count)
        return complain(options, "generate needs a spec: a kind such as cave, a JSON file, or - for standard input");
    if (!options->out)
        return complain(options, "generate needs a folder to write: --out DIR");
    if (options->seed.given && options->seeds.given)
        return complain(options, "give --seed or --seeds, not both");
    return true;
}

static bool parse_command(Options *options, const char *const *words)
{
    bool given[sizeof table / sizeof *table] = {0};

    for (; *words; words++) {
        bool is_option = (*words)[0] == '-' && (*words)[1];
        if (!(is_option ? parse_option(options, &words, given) : parse_operand(options, *words)))
            return false;
    }
    for (const Option *option = table; option < table_end; option++)
        if (option->command == options->command && !given[option - table] && !apply_default(options, option))
            return false;
    if (options->command == COMMAND_BACKUP && !options->operand)
        return complain(options, "backup needs a file to write");
    if (options->command == COMMAND_RESTORE && !options->operand)
        return complain(options, "restore needs a backup to read");
    if (options->port) {
        const char *colon = strrchr(options->listen, ':');
        int host_length =
            (int)(colon && !strchr(colon, ']') ? (size_t)(colon - options->listen) : strlen(options->listen));

        snprintf(options->address, sizeof options->address, "%.*s:%s", host_length, options->listen, options->port);
        options->listen = options->address;
    }
    if (!options->limits.pin_limit)
        options->limits.pin_limit = (options->limits.cache_size + 3) / 4;
    return options->command != COMMAND_GENERATE || check_generate(options);
}

bool options_parse(Options *options, const char *const *arguments)
{
    unsigned cores = machine_cores();

    *options =
        (Options){.command = COMMAND_HELP, .workers = cores, .threads = cores, .limits.memory = machine_memory() / 2};
    if (!*arguments)
        return complain(options, "give a command: serve, generate, fields, backup, restore or help");
    for (const char *const *word = arguments; *word; word++)
        if (strcmp(*word, "--help") == 0 || strcmp(*word, "-h") == 0 || strcmp(*arguments, "help") == 0)
            return true;
    if (strcmp(*arguments, "--version") == 0) {
        options->command = COMMAND_VERSION;
        return true;
    }
    for (options->command = COMMAND_SERVE; options->command <= COMMAND_FIELDS; options->command++)
        if (strcmp(*arguments, command_name(options->command)) == 0)
            return parse_command(options, arguments + 1);
    return complain(options, "unknown command \"%.64s\"; use serve, generate, fields, backup, restore or help",
                    *arguments);
}

/* ---- Help ---- */

static void print_options(FILE *stream, Command command)
{
    char usage[48], variable[VARIABLE_SIZE];

    for (const Option *option = table; option < table_end; option++) {
        if (option->command != command)
            continue;
        snprintf(usage, sizeof usage, "--%s %s", option->name, option->placeholder);
        fprintf(stream, "  %-24s%s", usage, option->help);
        if (option->fallback)
            fprintf(stream, " (default: %s)", option->fallback);
        if (variable_of(option, variable))
            fprintf(stream, "\n  %-24sVariable: %s", "", variable);
        fputc('\n', stream);
    }
}

void options_print_help(FILE *stream)
{
    fputs("Worldwell generates worlds for robot simulation.\n\nKinds:\n", stream);
    for (size_t i = 0; ww_kind(i); i++)
        fprintf(stream, "  %-10s%s\n", ww_kind(i)->name, ww_kind(i)->summary);
    fputs("\nExamples:\n"
          "  worldwell generate tunnel length=500 robot=spot -o mine\n"
          "  worldwell generate cave difficulty=6 robot=drone -o cave\n"
          "  worldwell generate indoor extent=30,20 --files nav2.zip -o office\n"
          "  worldwell generate terrain extent=100 robot=husky --seeds 0..9 -o fields\n"
          "  worldwell fields tunnel radius\n"
          "  worldwell serve --port 9000\n\n"
          "worldwell serve [OPTIONS]\n"
          "  Runs the HTTP service.\n\n",
          stream);
    print_options(stream, COMMAND_SERVE);
    fputs("\nworldwell generate [SPEC.json|-|KIND] [NAME=VALUE ...] --out DIR [OPTIONS]\n"
          "  Writes the same files as the service, without one. Each NAME=VALUE sets a field of the spec, such as\n"
          "  difficulty=6 or robot.radius=0.5, or an option of a file, such as file.rings=16.\n\n",
          stream);
    print_options(stream, COMMAND_GENERATE);
    fputs("\nworldwell fields [KIND [WORD]]\n"
          "  Lists the fields of every kind or of one, or those that mention a word.\n"
          "\nworldwell backup [--db FILE] DESTINATION\n"
          "  Copies a database, which may be in use, to a new file.\n\n",
          stream);
    print_options(stream, COMMAND_BACKUP);
    fputs("\nworldwell restore BACKUP [--db FILE]\n"
          "  Replaces a database, whose server must be stopped, with a copy of the backup.\n\n",
          stream);
    print_options(stream, COMMAND_RESTORE);
    fputs("\nworldwell --version | --help | help\n\n"
          "WORLDWELL_ISA=baseline|avx2|avx512 caps the instruction set.\n",
          stream);
}
