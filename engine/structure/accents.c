#include "engine/structure/accents.h"

#include <math.h>

#define MIN_JUMP 1.7F            /* the magnitude after a hit, over that before it */
#define MIN_LOCAL_FRACTION 0.55F /* of the strongest hit in the context */
#define MIN_TRACK_FRACTION 0.25F /* of the band's loud passages */
#define ON_BEAT_WEIGHT 1.3F

enum {
    ATTACK_ROWS = 2,     /* the window takes this long to slide over an attack */
    HISTORY_ROWS = 3,    /* the rows before an attack, which it must exceed */
    MIN_GAP_ROWS = 17,   /* just over a third of a second */
    CONTEXT_ROWS = 150,  /* to each side */
    MAX_SNAP_US = 35000, /* about the error of a bass drum's attack */
    LOUD_PERCENTILE = 98,
};

static const struct band_range {
    double from_hz, to_hz;
    float min_fraction; /* of all bands in loud passages, so that leakage is no accent */
} ranges[ACCENT_BAND_COUNT] = {{40, 135, 0.15F}, {2000, 10000, 0.04F}};

struct envelope {
    const struct tempo *tempo;
    float *magnitudes, *strengths; /* by row; a strength is 0 without a hit */
    size_t count;
};

/* Fills `magnitudes`, and returns the magnitude of the loud passages. */
static float measure(const struct audio_features *features, double from_hz, double to_hz,
                     float *magnitudes)
{
    int first = 0;
    int end = 0;
    for (int band = 0; band < FEATURE_BANDS; band++) {
        first += feature_band_hz(band) < from_hz;
        end += feature_band_hz(band) < to_hz;
    }
    size_t rows_at_level[UINT8_MAX + 1] = {0};
    for (size_t row = 0; row < features->rows.count; row++) {
        float power = 0;
        for (int band = first; band < end; band++) {
            float magnitude = features->magnitudes[features->rows.items[row].bands[band]];
            power += magnitude * magnitude;
        }
        magnitudes[row] = sqrtf(power);
        long level = lrintf(10 * FEATURE_STEPS_PER_DB * log10f(power)) + FEATURE_FULL_SCALE;
        rows_at_level[MAX(0, MIN(level, UINT8_MAX))]++;
    }
    size_t level = 0;
    for (size_t rows = rows_at_level[0]; 100 * rows < LOUD_PERCENTILE * features->rows.count;) {
        rows += rows_at_level[++level];
    }
    return features->magnitudes[level];
}

static float max_between(const float *values, size_t first, size_t end)
{
    float max = 0;
    for (size_t i = first; i < end; i++) {
        max = MAX(max, values[i]);
    }
    return max;
}

/* Returns the magnitude before an attack that peaks in this row. */
static float magnitude_before(const struct envelope *envelope, size_t row)
{
    size_t end = row - MIN(row, ATTACK_ROWS);
    return max_between(envelope->magnitudes, end - MIN(end, HISTORY_ROWS), end);
}

/* A row's window is centred on its time, so an attack is where the rise is half done. */
static int64_t attack_time_us(const struct envelope *envelope, size_t peak_row)
{
    const float *magnitudes = envelope->magnitudes;
    const float half = (magnitude_before(envelope, peak_row) + magnitudes[peak_row]) / 2;
    size_t row = peak_row;
    while (row > 0 && magnitudes[row - 1] > half) {
        row--;
    }
    double early = row > 0 ? (magnitudes[row] - half) / (magnitudes[row] - magnitudes[row - 1]) : 0;
    return llround(((double)row - early) * FEATURE_ROW_US / 1000) * 1000;
}

/* Moves the time to a multiple of `beats` and returns true, if one is close. */
static bool snap(const struct tempo *tempo, double beats, int64_t *time_us)
{
    if (tempo->bpm <= 0) {
        return false;
    }
    int64_t grid_us = tempo_time_us(tempo, round(tempo_beat_at(tempo, *time_us) / beats) * beats);
    bool is_close = grid_us >= 0 && llabs(grid_us - *time_us) <= MAX_SNAP_US;
    *time_us = is_close ? grid_us : *time_us;
    return is_close;
}

static float hit_strength(const struct envelope *envelope, size_t row, float min_rise)
{
    const float before = magnitude_before(envelope, row);
    const float after = envelope->magnitudes[row];
    if (after < MIN_JUMP * before || after - before < min_rise) {
        return 0;
    }
    int64_t time_us = attack_time_us(envelope, row);
    return (after - before) * (snap(envelope->tempo, 1, &time_us) ? ON_BEAT_WEIGHT : 1);
}

static bool is_accent(const struct envelope *envelope, size_t row)
{
    const float *strengths = envelope->strengths;
    const float strength = strengths[row];
    /* Either side will do, since the music may get louder here. */
    const float nearby =
        fminf(max_between(strengths, row - MIN(row, CONTEXT_ROWS), row),
              max_between(strengths, row + 1, MIN(envelope->count, row + CONTEXT_ROWS)));
    return strength > max_between(strengths, row - MIN(row, MIN_GAP_ROWS), row) &&
           strength >= max_between(strengths, row, MIN(envelope->count, row + MIN_GAP_ROWS + 1)) &&
           strength >= MIN_LOCAL_FRACTION * nearby;
}

static bool list_accents(const struct audio_features *features, const struct band_range *range,
                         const struct envelope *envelope, struct accents *accents)
{
    const float all_bands = measure(features, 0, INFINITY, envelope->magnitudes);
    const float own_bands = measure(features, range->from_hz, range->to_hz, envelope->magnitudes);
    const float min_rise = fmaxf(range->min_fraction * all_bands, MIN_TRACK_FRACTION * own_bands);
    for (size_t row = 0; row < envelope->count; row++) {
        bool is_silent = feature_is_silent(&features->rows.items[row]);
        envelope->strengths[row] = is_silent ? 0 : hit_strength(envelope, row, min_rise);
    }
    for (size_t row = 0; row < envelope->count; row++) {
        if (envelope->strengths[row] > 0 && is_accent(envelope, row)) {
            int64_t time_us = attack_time_us(envelope, row);
            snap(envelope->tempo, 0.25, &time_us);
            if (!ARRAY_PUSH(&accents->times_us, time_us)) {
                return false;
            }
        }
    }
    return true;
}

bool accents_find(const struct audio_features *features, const struct tempo *tempo,
                  enum accent_band band, struct accents *accents)
{
    const size_t count = features->rows.count;
    struct envelope envelope = {tempo, array_new(count, sizeof(float)),
                                array_new(count, sizeof(float)), count};
    bool found = envelope.magnitudes && envelope.strengths &&
                 list_accents(features, &ranges[band], &envelope, accents);
    free(envelope.magnitudes);
    free(envelope.strengths);
    return found;
}
