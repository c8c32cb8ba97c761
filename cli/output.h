/* Guards the user's files against a command's output. */
#ifndef CUELIGHT_CLI_OUTPUT_H
#define CUELIGHT_CLI_OUTPUT_H

#include "cli/command.h"
#include "engine/show/show.h"

/* Ahead of rewriting a file: where it has comments, this keeps a copy of it, and says so. */
bool keep_commented_copy(const char *path, struct error *error);

/* Refuses an output that is one of the files that the show was read from. */
enum exit_status check_output(const struct arguments *arguments, const struct show *show,
                              const char *path);

#endif
