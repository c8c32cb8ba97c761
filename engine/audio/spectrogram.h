/* The short-time Fourier transform of a file, one row at a time. Row n is centred on n * row_us. */
#ifndef CUELIGHT_ENGINE_AUDIO_SPECTROGRAM_H
#define CUELIGHT_ENGINE_AUDIO_SPECTROGRAM_H

#include "engine/audio/decoder.h"
#include "engine/audio/spectrum.h"

struct spectrogram {
    struct spectrum short_window; /* 46 ms, which resolves attacks */
    struct spectrum long_window;  /* 184 ms, which resolves semitones */

    struct decoder *decoder;
    float *samples; /* those of the long window */
    struct stereo *new_samples;
    int64_t row_us, row, samples_read, samples_in_file;
};

/* Opens an audio file. `row_us` is at most 46 ms. Call `spectrogram_close` even after a failure. */
bool spectrogram_open(struct spectrogram *self, const char *path, int64_t row_us,
                      struct error *error);
void spectrogram_close(struct spectrogram *self);

/* Moves to the next row, and computes its `short_window`. Returns false at the end of the file. */
bool spectrogram_next(struct spectrogram *self);

/* Computes the current row's `long_window`. */
void spectrogram_compute_long_window(struct spectrogram *self);

#endif
