/* The subcommands. Each returns the program's exit status. */
#ifndef SERVER_COMMANDS_H
#define SERVER_COMMANDS_H

#include "server/options.h"

int command_serve(const Options *options);
int command_generate(const Options *options);

#endif
