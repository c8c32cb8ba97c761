/*
 * Each spectrogram row is reduced to semitone bands, and to a chroma vector (the bands folded into
 * one octave). Five features are spectral flux, the rise in band levels over 20 ms. The other two
 * detect sustained notes and chord changes. They need later rows, so they are computed with a delay
 * and stored in the row where the change began.
 */
#include "engine/beats/onset_features.h"

#include <math.h>
#include <string.h>

#define LOWEST_HZ 40.0
#define HIGHEST_HZ 11000.0
#define SILENCE 2e-4F /* -74 dB */
#define KNEE 0.02F    /* fraction of the peak below which the log flattens */

enum { KICK_HZ = 130, BASS_HZ = 200, CHORD_HZ = 1500, TREBLE_HZ = 2500 };
enum { MAX_BANDS = 100, NOTES = 12 };
enum { HISTORY = 128, RISE_ROWS = 2, HELD_ROWS = 12, CHORD_ROWS = 50 };

/* One semitone wide, or one FFT bin if that is wider. */
struct band {
    size_t first_bin, end_bin;
    double hertz;
    unsigned note;
};

struct analyser {
    struct band bands[MAX_BANDS];
    size_t band_count;
    size_t row;
    float levels[HISTORY][MAX_BANDS];
    float chroma[HISTORY][NOTES]; /* the levels, folded into one octave */
    float loudest;                /* decaying peak, to normalise the recording level */
};

static void choose_bands(struct analyser *analyser, const struct spectrum *spectrum)
{
    size_t first_bin = (size_t)lround(LOWEST_HZ / spectrum->bin_hz);
    for (int semitone = 1; analyser->band_count < MAX_BANDS; semitone++) {
        double edge_hz = LOWEST_HZ * exp2((double)semitone / NOTES);
        size_t end_bin = (size_t)lround(edge_hz / spectrum->bin_hz);
        double hertz = (double)(first_bin + end_bin - 1) / 2 * spectrum->bin_hz;
        if (edge_hz > HIGHEST_HZ || end_bin >= spectrum->bin_count) {
            return;
        }
        if (end_bin > first_bin) {
            analyser->bands[analyser->band_count++] = (struct band){
                first_bin, end_bin, hertz, (unsigned)lround(NOTES * log2(hertz / 13.75)) % NOTES};
            first_bin = end_bin;
        }
    }
}

static size_t history_index(const struct analyser *analyser, size_t rows)
{
    return (analyser->row + HISTORY - rows) % HISTORY;
}

/* Stores the current row's band levels and chroma. Returns the loudest band's level. */
static float measure_bands(struct analyser *analyser, const float *magnitudes)
{
    float *levels = analyser->levels[history_index(analyser, 0)];
    float *chroma = analyser->chroma[history_index(analyser, 0)];
    float loudest = 0;
    memset(chroma, 0, sizeof analyser->chroma[0]);
    for (size_t i = 0; i < analyser->band_count; i++) {
        const struct band *band = &analyser->bands[i];
        float power = 0;
        for (size_t bin = band->first_bin; bin < band->end_bin; bin++) {
            power += magnitudes[bin] * magnitudes[bin];
        }
        levels[i] = sqrtf(power);
        chroma[band->note] += band->hertz > 60 && band->hertz < CHORD_HZ ? levels[i] : 0;
        loudest = MAX(loudest, levels[i]);
    }
    analyser->loudest = fmaxf(fmaxf(loudest, 10 * SILENCE), analyser->loudest * 0.999F);
    return loudest;
}

/*
 * Adds the spectral flux. Above the bass, each band is compared with the loudest of its earlier
 * neighbours, so that vibrato does not count as an onset.
 */
static void add_spectral_flux(const struct analyser *analyser, float *values)
{
    const float *now = analyser->levels[history_index(analyser, 0)];
    const float *before = analyser->levels[history_index(analyser, RISE_ROWS)];
    float knee = analyser->loudest * KNEE;
    for (size_t i = 0; i < analyser->band_count; i++) {
        double hertz = analyser->bands[i].hertz;
        float previous = before[i];
        if (hertz >= BASS_HZ && i > 0) {
            previous = fmaxf(previous, fmaxf(before[i - 1], before[MIN(i + 1, MAX_BANDS - 1)]));
        }
        if (now[i] > previous) {
            values[hertz < BASS_HZ     ? FEATURE_BASS
                   : hertz < TREBLE_HZ ? FEATURE_MIDDLE
                                       : FEATURE_TREBLE] +=
                logf((now[i] + knee) / (previous + knee));
            values[FEATURE_ACCENT] += (now[i] - previous) / analyser->loudest;
            values[FEATURE_BASS_ACCENT] +=
                hertz < KICK_HZ ? (now[i] - previous) / analyser->loudest : 0;
        }
    }
}

/* Measures notes that have sounded for the last HELD_ROWS rows but not just before them. */
static float held_notes(const struct analyser *analyser)
{
    float sum = 0;
    for (size_t i = 0; i < analyser->band_count && analyser->bands[i].hertz < TREBLE_HZ; i++) {
        float held = INFINITY;
        for (size_t rows = 0; rows < HELD_ROWS - RISE_ROWS; rows += 3) {
            held = MIN(held, analyser->levels[history_index(analyser, rows)][i]);
        }
        sum += fmaxf(
            0, sqrtf(held) -
                   sqrtf(analyser->levels[history_index(analyser, HELD_ROWS + RISE_ROWS)][i]));
    }
    return sum / sqrtf(analyser->loudest);
}

/*
 * Returns the cosine distance between the chroma of the last CHORD_ROWS rows and of those before.
 */
static float chord_change(const struct analyser *analyser)
{
    float late[NOTES] = {0};
    float early[NOTES] = {0};
    for (size_t rows = 0; rows < CHORD_ROWS; rows++) {
        for (size_t note = 0; note < NOTES; note++) {
            late[note] += analyser->chroma[history_index(analyser, rows)][note];
            early[note] += analyser->chroma[history_index(analyser, CHORD_ROWS + 1 + rows)][note];
        }
    }
    float dot_product = 0;
    float late_norm = 0;
    float early_norm = 0;
    for (size_t note = 0; note < NOTES; note++) {
        dot_product += late[note] * early[note];
        late_norm += late[note] * late[note];
        early_norm += early[note] * early[note];
    }
    return MIN(late_norm, early_norm) > 1e-6F ? 1 - dot_product / sqrtf(late_norm * early_norm) : 0;
}

bool onset_features_measure(const char *path, const atomic_bool *is_cancelled,
                            struct onset_features *features, struct error *error)
{
    struct analyser analyser = {0};
    struct spectrogram spectrogram;
    bool is_ok = spectrogram_open(&spectrogram, path, ROW_US, error);
    if (is_ok) {
        choose_bands(&analyser, &spectrogram.short_window);
    }
    for (; is_ok && spectrogram_next(&spectrogram); analyser.row++) {
        struct feature_row row = {
            .is_silent = measure_bands(&analyser, spectrogram.short_window.magnitudes) < SILENCE};
        add_spectral_flux(&analyser, row.values);
        is_ok = (!is_cancelled || !*is_cancelled || FAIL(error, "cancelled")) &&
                (ARRAY_PUSH(&features->rows, row) || FAIL_NO_MEMORY(error));
        if (is_ok && analyser.row >= HELD_ROWS) {
            features->rows.items[analyser.row - HELD_ROWS].values[FEATURE_HELD_NOTES] =
                held_notes(&analyser);
        }
        if (is_ok && analyser.row >= CHORD_ROWS) {
            features->rows.items[analyser.row - CHORD_ROWS].values[FEATURE_CHORD_CHANGE] =
                chord_change(&analyser);
        }
    }
    is_ok = is_ok && decoder_is_ok(spectrogram.decoder, error);
    spectrogram_close(&spectrogram);
    return is_ok;
}
