#include "engine/structure/bar_profile.h"

#include <math.h>

#define RANGE_DB 50.0F   /* below the track's loudest band; anything quieter counts as silence */
#define RISE_WEIGHT 3.0F /* these two scale a difference to decibels of timbre */
#define CHROMA_WEIGHT 6.0F

enum {
    BAR_WITHOUT_TEMPO_US = 2000000,
    MIN_BAR_US = 700000,       /* shorter bars are joined, which bounds their number */
    MAX_EARLY_BAR_US = 200000, /* the first bar may start this long before the sound does */
    BANDS_PER_GROUP = FEATURE_BANDS / PROFILE_BANDS,
};

struct meter {
    const struct audio_features *features;
    float floor_db;
};

static float level_to_db(unsigned level)
{
    return ((float)level - FEATURE_FULL_SCALE) / FEATURE_STEPS_PER_DB;
}

static bool is_audible(const struct meter *meter, size_t row)
{
    const struct feature_levels *levels = &meter->features->rows.items[row];
    return !feature_is_silent(levels) && level_to_db(feature_peak_level(levels)) > meter->floor_db;
}

static void measure_groups(const struct meter *meter, size_t row, float *level_db)
{
    const uint8_t *bands = meter->features->rows.items[row].bands;
    for (size_t group = 0; group < PROFILE_BANDS; group++) {
        float power = 0;
        for (size_t i = 0; i < BANDS_PER_GROUP; i++) {
            float magnitude = meter->features->magnitudes[*bands++];
            power += magnitude * magnitude;
        }
        level_db[group] = fmaxf(10 * log10f(power), meter->floor_db);
    }
}

/* Removes what all pitch classes have in common, so that noise has a short vector. */
static void normalise_chroma(float *chroma)
{
    float min = INFINITY;
    float power = 1e-20F;
    for (size_t i = 0; i < PITCH_CLASSES; i++) {
        min = fminf(min, chroma[i]);
        power += chroma[i] * chroma[i];
    }
    for (size_t i = 0; i < PITCH_CLASSES; i++) {
        chroma[i] = (chroma[i] - min) / sqrtf(power);
    }
}

/* Loudness is halfway between the power, which the bass dominates, and the mean of the bands. */
static float loudness_of(const float *level_db)
{
    float power = 0;
    float sum_db = 0;
    for (size_t i = 0; i < PROFILE_BANDS; i++) {
        power += powf(10, level_db[i] / 10);
        sum_db += level_db[i];
    }
    return (10 * log10f(power) + sum_db / PROFILE_BANDS) / 2;
}

static struct bar_profile measure_bar(const struct meter *meter, int64_t start_us, int64_t end_us)
{
    struct bar_profile bar = {start_us, end_us, .is_silent = true};
    const size_t first = (size_t)(start_us / FEATURE_ROW_US);
    const size_t count = MAX(1, (size_t)(end_us / FEATURE_ROW_US) - first);
    size_t audible_rows = 0;
    float previous_db[PROFILE_BANDS];
    measure_groups(meter, first, previous_db);
    for (size_t row = first; row < first + count; row++) {
        float level_db[PROFILE_BANDS];
        measure_groups(meter, row, level_db);
        for (size_t i = 0; i < PROFILE_BANDS; i++) {
            bar.level_db[i] += level_db[i] / (float)count;
            bar.rise_db[i] += fmaxf(0, level_db[i] - previous_db[i]) / (float)count;
            previous_db[i] = level_db[i];
        }
        if (is_audible(meter, row)) {
            const uint8_t *pitches = meter->features->rows.items[row].pitches;
            for (size_t i = 0; i < FEATURE_PITCHES; i++) {
                bar.chroma[i % PITCH_CLASSES] += meter->features->magnitudes[pitches[i]];
            }
            audible_rows++;
        }
    }
    bar.is_silent = audible_rows * 16 < count; /* the next bar's attack reaches into this one */
    bar.loudness_db = loudness_of(bar.level_db);
    normalise_chroma(bar.chroma);
    return bar;
}

static int64_t next_downbeat_us(const struct tempo *tempo, int64_t from_us)
{
    return tempo_bar_time_us(tempo, ceil(tempo_bar_at(tempo, from_us)));
}

static bool add_bars(const struct meter *meter, const struct tempo *tempo, int64_t sound_us,
                     int64_t end_us, struct bar_profiles *bars)
{
    const bool has_tempo = tempo->bpm > 0;
    int64_t start_us =
        has_tempo ? next_downbeat_us(tempo, MAX(0, sound_us - MAX_EARLY_BAR_US)) : sound_us;
    start_us = start_us < end_us ? MAX(0, start_us) : sound_us;
    while (start_us < end_us) {
        int64_t next_us = has_tempo ? next_downbeat_us(tempo, start_us + MIN_BAR_US)
                                    : start_us + BAR_WITHOUT_TEMPO_US;
        next_us = next_us + MIN_BAR_US > end_us ? end_us : next_us;
        if (!ARRAY_PUSH(&bars->list, measure_bar(meter, start_us, next_us))) {
            return false;
        }
        start_us = next_us;
    }
    return true;
}

bool bar_profiles_measure(const struct audio_features *features, const struct tempo *tempo,
                          struct bar_profiles *bars)
{
    unsigned peak = 0;
    for (size_t row = 0; row < features->rows.count; row++) {
        peak = MAX(peak, feature_peak_level(&features->rows.items[row]));
    }
    const struct meter meter = {features, level_to_db(peak) - RANGE_DB};
    size_t first = 0;
    size_t end = features->rows.count;
    while (first < end && !is_audible(&meter, first)) {
        first++;
    }
    while (end > first && !is_audible(&meter, end - 1)) {
        end--;
    }
    return first == end || add_bars(&meter, tempo, (int64_t)first * FEATURE_ROW_US,
                                    (int64_t)(end - 1) * FEATURE_ROW_US, bars);
}

static float squared_distance(const float *a, const float *b, size_t count)
{
    float sum = 0;
    for (size_t i = 0; i < count; i++) {
        sum += (a[i] - b[i]) * (a[i] - b[i]);
    }
    return sum;
}

float bar_distance(const struct bar_profile *a, const struct bar_profile *b)
{
    float timbre = squared_distance(a->level_db, b->level_db, PROFILE_BANDS) / PROFILE_BANDS;
    float rhythm = squared_distance(a->rise_db, b->rise_db, PROFILE_BANDS) / PROFILE_BANDS;
    float harmony = squared_distance(a->chroma, b->chroma, PITCH_CLASSES);
    return sqrtf(timbre + RISE_WEIGHT * RISE_WEIGHT * rhythm +
                 CHROMA_WEIGHT * CHROMA_WEIGHT * harmony);
}

float bars_distance_to(const struct bar_profile *from, size_t from_count,
                       const struct bar_profile *to, size_t to_count)
{
    float sum = 0;
    for (size_t i = 0; i < from_count; i++) {
        float nearest = INFINITY;
        for (size_t j = 0; j < to_count; j++) {
            nearest = fminf(nearest, bar_distance(&from[i], &to[j]));
        }
        sum += nearest;
    }
    return sum / (float)from_count;
}
