/* Finds the loudspeaker that each channel of an audio file is meant for. */
#ifndef CUELIGHT_ENGINE_AUDIO_CHANNEL_LAYOUT_H
#define CUELIGHT_ENGINE_AUDIO_CHANNEL_LAYOUT_H

#include "engine/audio/sound_file.h"

/*
 * Stores an SF_CHANNEL_MAP value for each of the file's channels, which is SF_CHANNEL_MAP_INVALID
 * for one that has no loudspeaker. Returns false if the file has no layout.
 */
bool channel_layout_find(const struct sound_file *file, int positions[MAX_AUDIO_CHANNELS]);

#endif
