/* Shows that Cuelight makes for any rig. The rig must outlive them. Free the playable either way.
 */
#ifndef CUELIGHT_FORMATS_BUILTIN_SHOWS_H
#define CUELIGHT_FORMATS_BUILTIN_SHOWS_H

#include "engine/pipeline/playable.h"

/* Returns the descriptor of a WAV file in memory, with one click; or -1 after setting `error`. */
int click_sound_create(struct error *error);

/* One second long, with a flash of every fixture at the click. It is for setting the delays. */
bool click_show_open(struct playable *playable, const struct rig *rig, int sound,
                     struct problems *problems);

/* One dark frame, for live levels to lie on. */
bool blank_show_open(struct playable *playable, const struct rig *rig, struct problems *problems);

#endif
