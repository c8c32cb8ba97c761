/* The outline of a track, for drawing. A thread of its own fills it, so that no window waits. */
#ifndef CUELIGHT_ENGINE_AUDIO_WAVEFORM_H
#define CUELIGHT_ENGINE_AUDIO_WAVEFORM_H

#include "engine/audio/decoder.h"

struct waveform;

/* For the first `length_us` of a file. NULL on failure. */
struct waveform *waveform_start(const char *path, int64_t length_us, struct error *error);
void waveform_free(struct waveform *waveform);

bool waveform_is_complete(const struct waveform *waveform);

/* The largest sample from one time up to another, from 0 to 1. It is 0 where nothing is known
 * yet. */
double waveform_peak(const struct waveform *waveform, int64_t from_us, int64_t to_us);

#endif
