#include "engine/audio/loudness.h"

#include <math.h>

#include "engine/audio/spectrogram.h"

#define LOWEST_HZ 50.0
#define HIGHEST_HZ 12000.0
#define STEPS_PER_DB 2.5
#define FLOOR_DB (-90.0)
#define MAX_BOOST_DB 36 /* so that a band with only noise is not scaled to full */

enum { ROW_US = 10000 };
enum { FALL_PER_ROW = 2 }; /* decay of 80 dB per second, slow enough to see */

static uint8_t level_of(double power, uint8_t before)
{
    double steps = (10 * log10(power + 1e-20) - FLOOR_DB) * STEPS_PER_DB;
    return (uint8_t)fmax(fmax(0, before - FALL_PER_ROW), fmin(steps, UINT8_MAX));
}

static double power_between(const struct spectrum *spectrum, double low_hz, double high_hz)
{
    size_t first = (size_t)lround(low_hz / spectrum->bin_hz);
    size_t end = MAX(first + 1, (size_t)lround(high_hz / spectrum->bin_hz));
    double power = 0;
    for (size_t i = first; i < MIN(end, spectrum->bin_count); i++) {
        power += spectrum->magnitudes[i] * spectrum->magnitudes[i];
    }
    return power;
}

static void measure_row(const struct spectrum *spectrum, struct loudness_row *row)
{
    double ratio = pow(HIGHEST_HZ / LOWEST_HZ, 1.0 / LOUDNESS_BANDS);
    double low_hz = LOWEST_HZ;
    for (unsigned band = 0; band < LOUDNESS_BANDS; band++) {
        row->levels[band] =
            level_of(power_between(spectrum, low_hz, low_hz * ratio), row->levels[band]);
        low_hz *= ratio;
    }
    row->levels[ALL_BANDS] =
        level_of(power_between(spectrum, 30, HIGHEST_HZ), row->levels[ALL_BANDS]);
}

bool loudness_measure(const char *path, struct loudness *loudness, struct error *error)
{
    struct spectrogram spectrogram;
    struct loudness_row row = {0};
    bool measured = spectrogram_open(&spectrogram, path, ROW_US, error);
    while (measured && spectrogram_next(&spectrogram)) {
        measure_row(&spectrogram.short_window, &row);
        for (unsigned band = 0; band <= ALL_BANDS; band++) {
            loudness->loudest.levels[band] = MAX(loudness->loudest.levels[band], row.levels[band]);
        }
        measured = ARRAY_PUSH(&loudness->rows, row) || FAIL_NO_MEMORY(error);
    }
    spectrogram_close(&spectrogram);
    return measured;
}

bool loudness_copy(struct loudness *copy, const struct loudness *loudness)
{
    if (!ARRAY_RESERVE(&copy->rows, loudness->rows.count)) {
        return false;
    }
    for (copy->rows.count = 0; copy->rows.count < loudness->rows.count; copy->rows.count++) {
        copy->rows.items[copy->rows.count] = loudness->rows.items[copy->rows.count];
    }
    copy->loudest = loudness->loudest;
    return true;
}

void loudness_free(struct loudness *loudness)
{
    free(loudness->rows.items);
    *loudness = (struct loudness){0};
}

double loudness_at(const struct loudness *loudness, int64_t time_us, unsigned band, double range_db)
{
    size_t row = (size_t)((time_us + ROW_US / 2) / ROW_US);
    if (!loudness || row >= loudness->rows.count) {
        return 0;
    }
    const uint8_t *loudest = loudness->loudest.levels;
    double range = range_db * STEPS_PER_DB;
    double top = fmax(fmax(loudest[band], loudest[ALL_BANDS] - MAX_BOOST_DB * STEPS_PER_DB), range);
    return fmax(0, 1 - (top - loudness->rows.items[row].levels[band]) / range);
}
