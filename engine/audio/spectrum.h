/* The magnitude spectrum of a window of samples. */
#ifndef CUELIGHT_ENGINE_AUDIO_SPECTRUM_H
#define CUELIGHT_ENGINE_AUDIO_SPECTRUM_H

#include <stdbool.h>
#include <stddef.h>

struct spectrum {
    float *magnitudes; /* a full-scale sine has a magnitude of 1 */
    size_t bin_count;
    double bin_hz;
    size_t size; /* window length in samples; it is even */

    struct kiss_fftr_state *transform;
    float *window, *windowed;
    void *bins;
};

/* Returns false if memory runs out. Call `spectrum_free` even then. */
bool spectrum_init(struct spectrum *self, int rate, double window_s);
void spectrum_free(struct spectrum *self);

/* Fills `magnitudes` from the `size` samples that have `centre` in their middle. */
void spectrum_compute(struct spectrum *self, const float *centre);

#endif
