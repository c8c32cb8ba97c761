/* Reads the recordings that a show's cues play: each file once, and only the part that is used. */
#ifndef CUELIGHT_ENGINE_SHOW_RECORDINGS_H
#define CUELIGHT_ENGINE_SHOW_RECORDINGS_H

#include "engine/show/show.h"

void show_read_recordings(struct show *show, recording_reader *read, struct binder *binder);

#endif
