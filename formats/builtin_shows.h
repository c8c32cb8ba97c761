/*
 * Shows that Cuelight generates for any rig. The rig must outlive them. The caller frees the
 * playable, even after a failure.
 */
#ifndef CUELIGHT_FORMATS_BUILTIN_SHOWS_H
#define CUELIGHT_FORMATS_BUILTIN_SHOWS_H

#include "engine/pipeline/playable.h"

/*
 * Creates an in-memory WAV file with one click. Returns its descriptor, which the caller closes, or
 * -1 with `error` set.
 */
int click_sound_create(struct error *error);

/* Opens a one-second show that flashes every fixture on the click, for calibrating the delays. */
bool click_show_open(struct playable *playable, const struct rig *rig, int sound,
                     struct problems *problems);

/* Opens a show of one dark frame, which gives `listen` its rig. */
bool blank_show_open(struct playable *playable, const struct rig *rig, struct problems *problems);

#endif
