/* The options that several commands share. Each reader has said what is wrong when it returns
 * anything but EXIT_DONE. */
#ifndef CUELIGHT_CLI_OPTIONS_H
#define CUELIGHT_CLI_OPTIONS_H

#include "base/udp.h"
#include "cli/command.h"
#include "engine/compile/compile.h"
#include "engine/output/connect.h"
#include "engine/playback/soundtrack.h"

enum exit_status read_compile_options(const struct arguments *arguments,
                                      struct compile_options *options);

enum exit_status read_sound_options(const struct arguments *arguments, struct sound_choice *choice);

/* `--bind`, or else loopback; with `port` unless it names its own. */
enum exit_status read_bind_option(const struct arguments *arguments, uint16_t port,
                                  struct sockaddr_in *address);

/* A whole number from 1 to `max`. It leaves `value` alone where that is not given. */
enum exit_status read_count_option(const struct arguments *arguments, const char *name, long max,
                                   long *value);

connector *connector_of(const struct arguments *arguments);

/* Leaves `device` alone where --device is not given. */
enum exit_status read_device_option(const struct arguments *arguments, const struct rig *rig,
                                    const struct device **device);

/* A time within the show, in any spelling that the show could use; 0 where it is not given. */
enum exit_status read_time_option(const struct arguments *arguments, const char *name,
                                  const struct show *show, int64_t *time_us);

#endif
