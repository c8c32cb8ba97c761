#include "cli/serve.h"

#include "cli/stop_signals.h"
#include "editor/preview/playlist_window.h"

#include <signal.h>
#include <string.h>

static bool run_without_window(struct show_controller *controller, bool *found_nothing,
                               struct error *error)
{
    while (!stop_is_requested()) {
        if (!show_controller_tick(controller, clock_now_us(&monotonic_clock), error)) {
            return false;
        }
        if (show_controller_is_finished(controller)) {
            *found_nothing = show_controller_has_been_dark(controller);
            break;
        }
        show_controller_wait(controller, NEVER);
    }
    return true;
}

enum exit_status serve(struct show_library *library,
                       const struct show_controller_settings *settings, bool has_window,
                       bool *found_nothing)
{
    struct error error;
    /*
     * Ignore SIGTTIN: reading the terminal from a background job would otherwise suspend the
     * program with its lights on.
     */
    bool is_ready = stop_signals_catch(&error) && (signal(SIGTTIN, SIG_IGN) != SIG_ERR ||
                                                   FAIL_ERRNO(&error, "cuelight", "catch signals"));
    struct show_controller *controller =
        is_ready ? show_controller_open(library, settings, &error) : NULL;
    bool is_ok =
        controller && (has_window ? playlist_window_run(controller, stop_is_requested, &error)
                                  : run_without_window(controller, found_nothing, &error));
    struct error close_error;
    bool closed = show_controller_close(controller, &close_error);
    enum exit_status status = is_ok ? EXIT_DONE : failure(&error);
    return closed || (!is_ok && strcmp(close_error.message, error.message) == 0)
               ? status
               : failure(&close_error);
}
