/* The program's commands. */
#ifndef CUELIGHT_CLI_COMMAND_TABLE_H
#define CUELIGHT_CLI_COMMAND_TABLE_H

#include "cli/command.h"

/* Returns the commands in the order that the help lists them, and NULL past the last. */
const struct command *command_at(size_t index);

#endif
