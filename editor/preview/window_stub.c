/* Replaces window.c in a build without windows. */
#include "editor/preview/window.h"

bool preview_run(struct preview *preview, const struct window_options *options, struct error *error)
{
    (void)preview, (void)options;
    return FAIL(error, "this Cuelight was built without windows; remove --preview");
}
