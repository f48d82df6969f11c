#include <jansson.h>
#include <signal.h>
#include <stdlib.h>

#include "api/common/log.h"
#include "engine/worldwell.h"
#include "server/json_allocator.h"
#include "server/options.h"

int main(int argument_count, char **arguments)
{
    Options options;

    if (argument_count < 1)
        return EXIT_USAGE;
    if (!options_parse(&options, (const char *const *)arguments + 1)) {
        log_line("%s (see worldwell --help)", options.complaint);
        return EXIT_USAGE;
    }
    json_allocator_install();
    json_object_seed(0);      /* before any thread starts */
    signal(SIGXFSZ, SIG_IGN); /* a write past the file size limit then fails, and is reported like a full disk */

    switch (options.command) {
    case COMMAND_SERVE:
        return command_serve(&options);
    case COMMAND_GENERATE:
        return command_generate(&options);
    case COMMAND_FIELDS:
        return command_fields(&options);
    case COMMAND_BACKUP:
        if (store_back_up(options.database, options.operand) == STORE_OK)
            break;
        log_line("cannot back up the database: %s", store_failure());
        return EXIT_FAILURE;
    case COMMAND_RESTORE:
        if (store_restore(options.operand, options.database) == STORE_OK)
            break;
        log_line("cannot restore %s to %s: %s", options.operand, options.database, store_failure());
        return EXIT_FAILURE;
    case COMMAND_VERSION:
        printf("worldwell %s (%s)\n", ww_version(), ww_instruction_set());
        break;
    case COMMAND_HELP:
        options_print_help(stdout);
        break;
    }
    return EXIT_SUCCESS;
}
