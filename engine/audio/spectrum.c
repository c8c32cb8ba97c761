#include "engine/audio/spectrum.h"

#include <kiss_fftr.h>

#include "base/array.h"

bool spectrum_init(struct spectrum *self, int rate, double window_s)
{
    size_t size = (size_t)kiss_fftr_next_fast_size_real((int)(window_s * rate));
    *self =
        (struct spectrum){.size = size, .bin_count = size / 2 + 1, .bin_hz = rate / (double)size};
    self->transform = kiss_fftr_alloc((int)size, 0, NULL, NULL);
    self->magnitudes = array_new(self->bin_count, sizeof(float));
    self->window = array_new(size, sizeof(float));
    self->windowed = array_new(size, sizeof(float));
    self->bins = array_new(self->bin_count, sizeof(kiss_fft_cpx));
    if (!self->transform || !self->magnitudes || !self->window || !self->windowed || !self->bins) {
        return false;
    }
    for (size_t i = 0; i < size; i++) { /* Hann window, including the scale factor */
        self->window[i] =
            (float)((1 - cos(2 * M_PI * (double)i / (double)size)) * 2 / (double)size);
    }
    return true;
}

void spectrum_free(struct spectrum *self)
{
    kiss_fftr_free(self->transform);
    free(self->magnitudes);
    free(self->window);
    free(self->windowed);
    free(self->bins);
    *self = (struct spectrum){0};
}

void spectrum_compute(struct spectrum *self, const float *centre)
{
    const float *samples = centre - self->size / 2;
    for (size_t i = 0; i < self->size; i++) {
        self->windowed[i] = samples[i] * self->window[i];
    }
    kiss_fft_cpx *bins = self->bins;
    kiss_fftr(self->transform, self->windowed, bins);
    for (size_t i = 0; i < self->bin_count; i++) {
        self->magnitudes[i] = sqrtf(bins[i].r * bins[i].r + bins[i].i * bins[i].i);
    }
}
