#include "engine/beats/beats.h"

#include "engine/beats/bars.h"
#include "engine/beats/beat_path.h"
#include "engine/beats/click_track.h"
#include "engine/beats/steady_grid.h"

#define LIKELY_PROBABILITY 0.1

enum { MIN_SILENCE_ROWS = 3 * FEATURE_ROWS_PER_SECOND, MARGIN_ROWS = 3, MIN_PASSAGE_BEATS = 4 };

/* The path runs on through silence and noise, so keep it from its first to its last likely beat. */
static void trim(const struct activations *activations, struct beats *beats)
{
    int64_t *times_us = beats->times_us.items;
    size_t kept = 0;
    size_t likely_count = 0;
    for (size_t i = 0, count = 0; i < beats->times_us.count; i++) {
        bool is_likely =
            beat_probability_at(activations, (double)times_us[i] / 1e6) > LIKELY_PROBABILITY;
        likely_count += is_likely;
        if (likely_count > 0) {
            times_us[count++] = times_us[i];
        }
        kept = is_likely ? count : kept;
    }
    beats->times_us.count = likely_count >= MIN_PASSAGE_BEATS ? kept : 0;
}

static bool append(struct beats *beats, const struct beats *passage, int64_t start_us)
{
    size_t count = beats->times_us.count + passage->times_us.count;
    uint8_t *places =
        ARRAY_RESERVE(&beats->times_us, count) ? reallocarray(beats->places, count, 1) : NULL;
    if (!places) {
        return false;
    }
    beats->places = places;
    for (size_t i = 0; i < passage->times_us.count; i++) {
        places[beats->times_us.count] = passage->places[i];
        beats->times_us.items[beats->times_us.count++] = start_us + passage->times_us.items[i];
    }
    return true;
}

/* Adds the beats of the rows from `first` to before `end`, and of a few silent ones beside them. */
static bool add_passage(const struct activations *track, size_t first, size_t end,
                        struct beats *beats)
{
    first -= MIN(first, MARGIN_ROWS);
    const struct activations activations = {track->rows + first,
                                            MIN(end + MARGIN_ROWS, track->count) - first};
    struct beats passage = {0};
    bool has_memory = beat_path_find(&activations, &passage);
    trim(&activations, &passage);
    if (has_memory && passage.times_us.count > 0) {
        has_memory = click_track_align(&activations, &passage) &&
                     bars_find(&activations, &passage) &&
                     append(beats, &passage, (int64_t)first * FEATURE_ROW_US);
    }
    beats_free(&passage);
    return has_memory;
}

static bool add_passages(const struct audio_features *features,
                         const struct activations *activations, struct beats *beats)
{
    size_t first = 0;
    size_t end = 0; /* 0 until a passage has begun */
    for (size_t row = 0; row < features->rows.count; row++) {
        if (feature_is_silent(&features->rows.items[row])) {
            continue;
        }
        bool follows_silence = end > 0 && row - end >= MIN_SILENCE_ROWS;
        if (follows_silence && !add_passage(activations, first, end, beats)) {
            return false;
        }
        first = end == 0 || follows_silence ? row : first;
        end = row + 1;
    }
    return end == 0 || add_passage(activations, first, end, beats);
}

bool beats_find(const struct audio_features *features, const atomic_bool *is_cancelled,
                struct beats *beats, struct error *error)
{
    struct activations activations = {0};
    bool found = network_run(features, is_cancelled, &activations, error) &&
                 (add_passages(features, &activations, beats) || FAIL_NO_MEMORY(error));
    free(activations.rows);
    if (found && beats->times_us.count > 1) {
        beats->bpm = 60 / typical_beat_period_s(beats);
    }
    return found;
}

void beats_free(struct beats *beats)
{
    free(beats->times_us.items);
    free(beats->places);
    *beats = (struct beats){0};
}
