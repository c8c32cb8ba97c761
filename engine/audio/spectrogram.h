/* A file's short-time spectra, one after another. Row n is centred on n hundredths of a second. */
#ifndef CUELIGHT_ENGINE_AUDIO_SPECTROGRAM_H
#define CUELIGHT_ENGINE_AUDIO_SPECTROGRAM_H

#include "engine/audio/decoder.h"

enum { ROWS_PER_SECOND = 100, ROW_US = 1000000 / ROWS_PER_SECOND };

struct spectrogram {
    /* Of the present row. A full-scale sine has a magnitude of 1. */
    float *magnitudes;
    size_t bin_count;
    double bin_hz;

    struct decoder *decoder;
    struct kiss_fftr_state *transform;
    size_t size; /* of the window */
    float *shape, *samples, *shaped;
    void *bins;
    struct stereo *fresh;
    int64_t row, samples_read, samples_in_file;
};

/* Close it either way. */
bool spectrogram_open(struct spectrogram *self, const char *path, struct error *error);
void spectrogram_close(struct spectrogram *self);

/* False past the file's end. */
bool spectrogram_next(struct spectrogram *self);

#endif
