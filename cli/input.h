/* Opens the show that a command was given, and prints what is wrong with it. */
#ifndef CUELIGHT_CLI_INPUT_H
#define CUELIGHT_CLI_INPUT_H

#include "cli/command.h"
#include "formats/playable_file.h"
#include "formats/playlist_file.h"

void print_problems(const struct problems *problems);

/* Prints to standard error. */
extern const struct log_sink stderr_log;

/* Each of these has printed what is wrong when it returns anything but EXIT_DONE. */

/* Opens the first operand, and compiles it. A rig on its own is refused unless `takes_rig`. */
enum exit_status open_input(const struct arguments *arguments, bool takes_rig,
                            enum compile_extent extent, struct playable *playable);

/* Opens the first operand for its rig alone. Nothing is compiled. */
enum exit_status open_rig(const struct arguments *arguments, struct playable *playable);

/* Opens a playlist's shows, or the one show that the operand names. Free the library either way. */
enum exit_status open_library(const struct arguments *arguments, enum compile_extent extent,
                              struct show_library *library);

#endif
