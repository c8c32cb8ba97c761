/* Opens the show that a command was given, and prints what is wrong with it. */
#ifndef CUELIGHT_CLI_INPUT_H
#define CUELIGHT_CLI_INPUT_H

#include "cli/command.h"
#include "formats/playable.h"
#include "formats/playlist_file.h"

void print_problems(const struct problems *problems);

/* Prints to standard error. */
extern const struct log_sink stderr_log;

/* All of these have said what is wrong when they return anything but EXIT_DONE. */

/* Opens the first operand. A rig on its own is refused unless `takes_rig`. */
enum exit_status open_input(const struct arguments *arguments, bool takes_rig,
                            struct playable *playable);

/* The first operand's rig, with a stream that need have no frames. Nothing is compiled. */
enum exit_status open_rig(const struct arguments *arguments, struct playable *playable);

/* A playlist's shows; or the one show that the operand is. They are compiled unless `only_rigs`.
 * Free it either way. */
enum exit_status open_library(const struct arguments *arguments, bool only_rigs,
                              struct show_library *library);

#endif
