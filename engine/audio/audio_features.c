#include "engine/audio/audio_features.h"

#include <math.h>

#include "engine/audio/spectrogram.h"

#define LINEAR_BAND_HZ 21.5 /* about one bin of the short window */

enum { LAST_LINEAR_BAND = 15 };
enum { SILENT_LEVEL = FEATURE_FULL_SCALE - 74 * FEATURE_STEPS_PER_DB };

/* A triangular filter, which reaches to its neighbours' centres. It counts in bins. */
struct filter {
    float low, centre, high;
};

struct filter_bank {
    struct filter bands[FEATURE_BANDS];
    struct filter pitches[FEATURE_PITCHES];
};

double feature_band_hz(int band)
{
    return LINEAR_BAND_HZ * (MIN(band, LAST_LINEAR_BAND) + 2) *
           exp2(MAX(0, band - LAST_LINEAR_BAND) / 12.0);
}

static double pitch_hz(int pitch)
{
    return 440 * exp2((FEATURE_FIRST_PITCH + pitch - 69) / 12.0);
}

/* A filter is at least two bins wide, so that none falls between bins. */
static void design_filters(const struct spectrum *spectrum, double (*centre_hz)(int),
                           struct filter *filters, int count)
{
    for (int i = 0; i < count; i++) {
        double centre = centre_hz(i) / spectrum->bin_hz;
        filters[i] = (struct filter){(float)fmin(centre_hz(i - 1) / spectrum->bin_hz, centre - 1),
                                     (float)centre,
                                     (float)fmax(centre_hz(i + 1) / spectrum->bin_hz, centre + 1)};
    }
}

static uint8_t filter_level(const struct spectrum *spectrum, struct filter filter)
{
    float power = 1e-20F;
    size_t end = MIN((size_t)filter.high + 1, spectrum->bin_count);
    for (size_t bin = (size_t)filter.low + 1; bin < end; bin++) {
        float offset = (float)bin - filter.centre;
        float edge = (offset < 0 ? filter.low : filter.high) - filter.centre;
        power += (1 - offset / edge) * spectrum->magnitudes[bin] * spectrum->magnitudes[bin];
    }
    long level = lrintf(10 * FEATURE_STEPS_PER_DB * log10f(power)) + FEATURE_FULL_SCALE;
    return (uint8_t)MAX(0, MIN(level, UINT8_MAX));
}

static void measure_row(struct spectrogram *spectrogram, const struct filter_bank *bank,
                        struct feature_levels *row)
{
    for (size_t i = 0; i < FEATURE_BANDS; i++) {
        row->bands[i] = filter_level(&spectrogram->short_window, bank->bands[i]);
    }
    if (spectrogram->row % FEATURE_PITCH_ROWS == 0) {
        spectrogram_compute_long_window(spectrogram);
        for (size_t i = 0; i < FEATURE_PITCHES; i++) {
            row->pitches[i] = filter_level(&spectrogram->long_window, bank->pitches[i]);
        }
    }
}

bool audio_features_measure(const char *path, const atomic_bool *is_cancelled,
                            struct audio_features *features, struct error *error)
{
    for (int level = 0; level <= UINT8_MAX; level++) {
        features->magnitudes[level] =
            (float)pow(10, (level - FEATURE_FULL_SCALE) / (20.0 * FEATURE_STEPS_PER_DB));
    }
    struct spectrogram spectrogram;
    struct filter_bank bank;
    struct feature_levels row = {0};
    bool is_ok = spectrogram_open(&spectrogram, path, FEATURE_ROW_US, error);
    if (is_ok) {
        design_filters(&spectrogram.short_window, feature_band_hz, bank.bands, FEATURE_BANDS);
        design_filters(&spectrogram.long_window, pitch_hz, bank.pitches, FEATURE_PITCHES);
    }
    while (is_ok && spectrogram_next(&spectrogram)) {
        measure_row(&spectrogram, &bank, &row);
        is_ok = (!is_cancelled || !*is_cancelled || FAIL(error, "cancelled")) &&
                (ARRAY_PUSH(&features->rows, row) || FAIL_NO_MEMORY(error));
    }
    is_ok = is_ok && decoder_is_ok(spectrogram.decoder, error);
    spectrogram_close(&spectrogram);
    return is_ok;
}

void audio_features_free(struct audio_features *features)
{
    free(features->rows.items);
    *features = (struct audio_features){0};
}

uint8_t feature_peak_level(const struct feature_levels *row)
{
    uint8_t peak = 0;
    for (size_t i = 0; i < FEATURE_BANDS; i++) {
        peak = MAX(peak, row->bands[i]);
    }
    return peak;
}

bool feature_is_silent(const struct feature_levels *row)
{
    return feature_peak_level(row) < SILENT_LEVEL;
}
