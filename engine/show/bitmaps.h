/* Loads the pictures and draws the texts that a show's cues use. */
#ifndef CUELIGHT_ENGINE_SHOW_BITMAPS_H
#define CUELIGHT_ENGINE_SHOW_BITMAPS_H

#include "engine/show/show.h"

enum { MAX_TEXT_BYTES = 1000, MAX_SHOW_BITMAP_MB = 512 };

/* Sets the `bitmap` of each cue that lacks its own. Without a reader, only `previous` supplies
 * files. */
void show_read_bitmaps(struct show *show, const struct show_readers *readers,
                       struct binder *binder);
void show_release_bitmaps(struct show *show);

#endif
