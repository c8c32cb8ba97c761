/* Protects the user's files from being overwritten by a command's output. */
#ifndef CUELIGHT_CLI_OUTPUT_H
#define CUELIGHT_CLI_OUTPUT_H

#include "cli/command.h"
#include "engine/show/show.h"

/* Call before rewriting a file. If it has comments, copies it to PATH.bak and prints a warning. */
bool back_up_if_commented(const char *path, struct error *error);

/* Call before replacing the user's work. Copies the file to PATH.bak, and says so. */
bool back_up_if_present(const char *path, struct error *error);

/* Prints a usage error if `path` is the same file as `input`, which may be NULL. */
enum exit_status check_output_is_not(const struct arguments *arguments, const char *input,
                                     const char *path);

/* Prints a usage error if `path` is one of the files that the show was read from. */
enum exit_status check_output(const struct arguments *arguments, const struct show *show,
                              const char *path);

#endif
