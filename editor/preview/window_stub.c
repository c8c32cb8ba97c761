/* Replaces window.c and playlist_window.c in a build without windows. */
#include "editor/preview/playlist_window.h"
#include "editor/preview/window.h"

#define NO_WINDOWS "this Cuelight was built without windows; remove --preview"

bool preview_run(struct preview *preview, const struct window_options *options, struct error *error)
{
    (void)preview, (void)options;
    return FAIL(error, NO_WINDOWS);
}

bool playlist_window_run(struct show_controller *controller, bool (*must_stop)(void),
                         struct error *error)
{
    (void)controller, (void)must_stop;
    return FAIL(error, NO_WINDOWS);
}
