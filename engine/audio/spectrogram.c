#include "engine/audio/spectrogram.h"

#include <kiss_fftr.h>

#include "base/array.h"

#define WINDOW_S 0.046

bool spectrogram_open(struct spectrogram *self, const char *path, struct error *error)
{
    *self = (struct spectrogram){.decoder = decoder_open(path, error), .row = -1};
    if (!self->decoder) {
        return false;
    }
    self->size =
        (size_t)kiss_fftr_next_fast_size_real((int)(WINDOW_S * decoder_rate(self->decoder)));
    self->bin_count = self->size / 2 + 1;
    self->bin_hz = decoder_rate(self->decoder) / (double)self->size;
    self->transform = kiss_fftr_alloc((int)self->size, 0, NULL, NULL);
    self->magnitudes = array_new(self->bin_count, sizeof(float));
    self->window = array_new(self->size, sizeof(float));
    self->samples = array_new(self->size, sizeof(float));
    self->windowed = array_new(self->size, sizeof(float));
    self->bins = array_new(self->bin_count, sizeof(kiss_fft_cpx));
    self->new_samples = array_new(self->size, sizeof(struct stereo));
    if (!self->transform || !self->magnitudes || !self->window || !self->samples ||
        !self->windowed || !self->bins || !self->new_samples) {
        return FAIL_NO_MEMORY(error);
    }
    for (size_t i = 0; i < self->size; i++) { /* Hann window, including the scale factor */
        self->window[i] =
            (float)((1 - cos(2 * M_PI * (double)i / (double)self->size)) * 2 / (double)self->size);
    }
    return true;
}

void spectrogram_close(struct spectrogram *self)
{
    decoder_close(self->decoder);
    kiss_fftr_free(self->transform);
    free(self->magnitudes);
    free(self->window);
    free(self->samples);
    free(self->windowed);
    free(self->bins);
    free(self->new_samples);
    *self = (struct spectrogram){0};
}

/* Computes each row's position from its index: at some rates a row is not a whole sample count. */
static bool slide_window(struct spectrogram *self)
{
    int64_t centre = ++self->row * decoder_rate(self->decoder) / ROWS_PER_SECOND;
    size_t count = (size_t)(centre + (int64_t)self->size / 2 - self->samples_read);
    size_t kept = self->size - count;
    self->samples_in_file += (int64_t)decoder_read(self->decoder, self->new_samples, count);
    self->samples_read += (int64_t)count;
    memmove(self->samples, self->samples + count, kept * sizeof *self->samples);
    for (size_t i = 0; i < count; i++) {
        self->samples[kept + i] = (self->new_samples[i].left + self->new_samples[i].right) / 2;
    }
    return centre < self->samples_in_file;
}

bool spectrogram_next(struct spectrogram *self)
{
    if (!slide_window(self)) {
        return false;
    }
    for (size_t i = 0; i < self->size; i++) {
        self->windowed[i] = self->samples[i] * self->window[i];
    }
    kiss_fft_cpx *bins = self->bins;
    kiss_fftr(self->transform, self->windowed, bins);
    for (size_t i = 0; i < self->bin_count; i++) {
        self->magnitudes[i] = sqrtf(bins[i].r * bins[i].r + bins[i].i * bins[i].i);
    }
    return true;
}
