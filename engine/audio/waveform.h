/* A track's peak envelope, for drawing. A background thread computes it, so the UI never waits. */
#ifndef CUELIGHT_ENGINE_AUDIO_WAVEFORM_H
#define CUELIGHT_ENGINE_AUDIO_WAVEFORM_H

#include "engine/audio/decoder.h"

struct waveform;

/*
 * Starts analysing the first `length_us` of a file. Returns a waveform to release with
 * `waveform_free`, or NULL with `error` set.
 */
struct waveform *waveform_start(const char *path, int64_t length_us, struct error *error);
void waveform_free(struct waveform *waveform);

bool waveform_is_complete(const struct waveform *waveform);

/* Returns the peak amplitude, from 0 to 1, between two times. Parts not yet analysed count as 0. */
double waveform_peak(const struct waveform *waveform, int64_t from_us, int64_t to_us);

#endif
