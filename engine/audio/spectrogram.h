/* The short-time Fourier transform of a file, one row at a time. Row n is centred on n * 10 ms. */
#ifndef CUELIGHT_ENGINE_AUDIO_SPECTROGRAM_H
#define CUELIGHT_ENGINE_AUDIO_SPECTROGRAM_H

#include "engine/audio/decoder.h"

enum { ROWS_PER_SECOND = 100, ROW_US = 1000000 / ROWS_PER_SECOND };

struct spectrogram {
    /* The current row. A full-scale sine has a magnitude of 1. */
    float *magnitudes;
    size_t bin_count;
    double bin_hz;

    struct decoder *decoder;
    struct kiss_fftr_state *transform;
    size_t size; /* window length in samples */
    float *window, *samples, *windowed;
    void *bins;
    struct stereo *new_samples;
    int64_t row, samples_read, samples_in_file;
};

/* Opens an audio file. Call `spectrogram_close` even after a failure. */
bool spectrogram_open(struct spectrogram *self, const char *path, struct error *error);
void spectrogram_close(struct spectrogram *self);

/* Computes the next row into `magnitudes`. Returns false at the end of the file. */
bool spectrogram_next(struct spectrogram *self);

#endif
