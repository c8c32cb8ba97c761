/* Reads the recordings that a show's cues play: each file once, and only the part that is used. */
#ifndef CUELIGHT_ENGINE_SHOW_RECORDINGS_H
#define CUELIGHT_ENGINE_SHOW_RECORDINGS_H

#include "engine/show/show.h"

void show_read_recordings(struct show *show, const struct show_readers *readers,
                          struct binder *binder);

/* Drops the show's references to its recordings. Only `show_free` calls this. */
void show_release_recordings(struct show *show);

#endif
