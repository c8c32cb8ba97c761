/* Checks a playlist's inputs against its shows. */
#ifndef CUELIGHT_ENGINE_PLAYBACK_INPUT_CHECK_H
#define CUELIGHT_ENGINE_PLAYBACK_INPUT_CHECK_H

#include "engine/playback/show_library.h"

/* Warns of each trigger, target and pin that could not work. */
void playlist_check_inputs(struct show_library *library, struct problems *problems);

#endif
