#include "engine/audio/spectrogram.h"

#include <string.h>

#include "base/array.h"

#define SHORT_WINDOW_S 0.046
#define LONG_WINDOW_S 0.184

bool spectrogram_open(struct spectrogram *self, const char *path, int64_t row_us,
                      struct error *error)
{
    *self = (struct spectrogram){.decoder = decoder_open(path, error), .row_us = row_us, .row = -1};
    if (!self->decoder) {
        return false;
    }
    int rate = decoder_rate(self->decoder);
    if (!spectrum_init(&self->short_window, rate, SHORT_WINDOW_S) ||
        !spectrum_init(&self->long_window, rate, LONG_WINDOW_S)) {
        return FAIL_NO_MEMORY(error);
    }
    self->samples = array_new(self->long_window.size, sizeof(float));
    self->new_samples = array_new(self->long_window.size, sizeof(struct stereo));
    return (self->samples && self->new_samples) || FAIL_NO_MEMORY(error);
}

void spectrogram_close(struct spectrogram *self)
{
    decoder_close(self->decoder);
    spectrum_free(&self->short_window);
    spectrum_free(&self->long_window);
    free(self->samples);
    free(self->new_samples);
    *self = (struct spectrogram){0};
}

/* Computes each row's position from its index: at some rates a row is not a whole sample count. */
static bool slide_window(struct spectrogram *self)
{
    size_t size = self->long_window.size;
    int64_t centre = ++self->row * self->row_us * decoder_rate(self->decoder) / 1000000;
    size_t count = (size_t)(centre + (int64_t)size / 2 - self->samples_read);
    size_t kept = size - count;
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
    spectrum_compute(&self->short_window, self->samples + self->long_window.size / 2);
    return true;
}

void spectrogram_compute_long_window(struct spectrogram *self)
{
    spectrum_compute(&self->long_window, self->samples + self->long_window.size / 2);
}
