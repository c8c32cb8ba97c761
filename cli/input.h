/* What the commands share: opening the show that they were given, and reading their options. */
#ifndef CUELIGHT_CLI_INPUT_H
#define CUELIGHT_CLI_INPUT_H

#include "cli/command.h"
#include "devices/transport/udp.h"
#include "engine/play/connect.h"
#include "engine/play/soundtrack.h"
#include "formats/playable.h"
#include "formats/playlist_file.h"

void print_problems(const struct problems *problems);

/* Prints to standard error. */
extern const struct listener news_printer;

/* All of these have said what is wrong when they return anything but EXIT_DONE. */

enum exit_status read_compile_options(const struct arguments *arguments,
                                      struct compile_options *options);

enum exit_status read_sound_options(const struct arguments *arguments, struct sound_choice *choice);

/* Opens the first operand. A rig on its own is refused unless `takes_rig`. */
enum exit_status open_input(const struct arguments *arguments, bool takes_rig,
                            struct playable *playable);

/* The first operand's rig, with a stream that need have no frames. Nothing is compiled. */
enum exit_status open_rig(const struct arguments *arguments, struct playable *playable);

/* A playlist's shows; or the one show that the operand is. They are compiled unless `only_rigs`.
 * Free it either way. */
enum exit_status open_repertoire(const struct arguments *arguments, bool only_rigs,
                                 struct repertoire *repertoire);

/* `--bind`, or else loopback; with `port` unless it names its own. */
enum exit_status read_bind_option(const struct arguments *arguments, uint16_t port,
                                  struct sockaddr_in *address);

/* A whole number from 1 to `most`. It leaves `value` alone where that is not given. */
enum exit_status read_count_option(const struct arguments *arguments, const char *name, long most,
                                   long *value);

connector *connector_of(const struct arguments *arguments);

/* Leaves `device` alone where --device is not given. */
enum exit_status read_device_option(const struct arguments *arguments, const struct rig *rig,
                                    const struct device **device);

/* A time within the show, in any spelling that the show could use; 0 where it is not given. */
enum exit_status read_time_option(const struct arguments *arguments, const char *name,
                                  const struct show *show, int64_t *time_us);

/* Ahead of rewriting a file: where it has comments, this keeps a copy of it, and says so. */
bool keep_commented_copy(const char *path, struct error *error);

/* Refuses an output that is one of the files that the show was read from. */
enum exit_status check_output(const struct arguments *arguments, const struct show *show,
                              const char *path);

#endif
