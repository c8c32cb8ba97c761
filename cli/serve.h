/* Runs a show controller until a signal stops it, for `run` and `listen`. */
#ifndef CUELIGHT_CLI_SERVE_H
#define CUELIGHT_CLI_SERVE_H

#include "cli/command.h"
#include "engine/control/show_controller.h"

/*
 * With `has_window`, it also ends when that is closed. Without one, it also ends when it is dark
 * and has no input left; if it was dark all along, that sets `found_nothing`. Prints any error.
 */
enum exit_status serve(struct show_library *library,
                       const struct show_controller_settings *settings, bool has_window,
                       bool *found_nothing);

#endif
