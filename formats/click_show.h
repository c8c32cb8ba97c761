/* A show of one second for setting delays by eye: a click, and at the same moment a flash. */
#ifndef CUELIGHT_FORMATS_CLICK_SHOW_H
#define CUELIGHT_FORMATS_CLICK_SHOW_H

#include "formats/playable.h"

/* Returns a nameless file that holds the click, or -1. Keep it open while the show is in use. */
int click_sound_create(struct error *error);

/* For the rig of another show, which need not outlive it. False where `problems` gains an error. */
bool click_show_open(struct playable *playable, const struct rig *rig, int sound,
                     struct problems *problems);

#endif
