/* Opens a command's input file, and prints its errors and warnings. */
#ifndef CUELIGHT_CLI_INPUT_H
#define CUELIGHT_CLI_INPUT_H

#include <time.h>

#include "cli/command.h"
#include "formats/playable_file.h"
#include "formats/playlist_file.h"

struct progress {
    struct timespec started;
    int percent_shown; /* -1 for none */
};

/* Makes a long compile show its progress on a terminal. `progress` must outlive the compile. */
void show_progress_of(struct compile_options *options, struct progress *progress);

/* Prints the errors and warnings to standard error, followed by their counts. */
void print_problems(const struct problems *problems);

/* A log sink that prints to standard error. */
extern const struct log_sink stderr_log;

/* Loads a show or a rig, and prints its problems. Returns NULL if it has errors. */
struct show *load_show(const char *path);

/*
 * The functions below print the error themselves when they return anything but EXIT_DONE. The
 * caller frees the playable or the library, even after a failure.
 */

/* Opens and compiles the first operand. A rig file is an error unless `accepts_rig` is set. */
enum exit_status open_input(const struct arguments *arguments, bool accepts_rig,
                            enum compile_extent extent, struct playable *playable);

/* Opens the first operand without compiling it, for commands that need only the rig. */
enum exit_status open_rig(const struct arguments *arguments, struct playable *playable);

/* Opens and compiles a playlist's shows, or the single show that the operand names. */
enum exit_status open_library(const struct arguments *arguments, enum compile_extent extent,
                              struct show_library *library);

#endif
