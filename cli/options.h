/*
 * Parsers for the options that several commands share. Each prints the error itself when it returns
 * anything but EXIT_DONE.
 */
#ifndef CUELIGHT_CLI_OPTIONS_H
#define CUELIGHT_CLI_OPTIONS_H

#include "base/udp.h"
#include "cli/command.h"
#include "engine/compile/compile.h"
#include "engine/output/connect.h"
#include "engine/playback/soundtrack.h"

/* Reads --fit, --plain and --without. */
enum exit_status read_compile_options(const struct arguments *arguments,
                                      struct compile_options *options);

/* Reads --audio-device, --audio-delay and --mute. */
enum exit_status read_sound_options(const struct arguments *arguments, struct sound_choice *choice);

/* Reads --bind, which defaults to loopback. Uses `port` unless the address includes one. */
enum exit_status read_bind_option(const struct arguments *arguments, uint16_t port,
                                  struct sockaddr_in *address);

/* Reads an integer from 1 to `max`. Leaves `value` unchanged if the option is absent. */
enum exit_status read_count_option(const struct arguments *arguments, const char *name, long max,
                                   long *value);

/* Returns the simulated connector if --simulate is set, and the hardware one otherwise. */
connector *connector_of(const struct arguments *arguments);

/* Finds the device that --device names. Leaves `device` unchanged if the option is absent. */
enum exit_status read_device_option(const struct arguments *arguments, const struct rig *rig,
                                    const struct device **device);

/* Reads a time within the show, in any notation that a show file accepts. The default is 0. */
enum exit_status read_time_option(const struct arguments *arguments, const char *name,
                                  const struct show *show, int64_t *time_us);

#endif
