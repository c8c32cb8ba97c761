#include "engine/audio/audio_features.h"

#include "tests/support/test.h"
#include "tests/support/tracks.h"

enum { A4 = 69, MIDDLE_ROW = 3 * FEATURE_ROWS_PER_SECOND / 4 };

static int loudest(const uint8_t *levels, int count)
{
    int best = 0;
    for (int i = 0; i < count; i++) {
        best = levels[i] > levels[best] ? i : best;
    }
    return best;
}

TEST(a_tone_has_its_band_pitch_level_and_time_at_any_sample_rate)
{
    const int rates[] = {4000, 11025, 44100, 96000};
    for (size_t r = 0; r < COUNT_OF(rates); r++) {
        struct tape tape = tape_blank(rates[r], 1);
        for (size_t i = tape.count / 2; i < tape.count; i++) { /* 440 Hz at -20 dB, from 0.5 s */
            float value = (float)(0.1 * sin(2 * M_PI * 440 * (double)i / rates[r]));
            tape.samples[i] = (struct stereo){value, value};
        }
        struct audio_features features = {0};
        struct error error;
        require(
            audio_features_measure(track_save(tape, "a.wav", WAV).text, NULL, &features, &error));
        require(features.rows.count == FEATURE_ROWS_PER_SECOND);
        const struct feature_levels *row = &features.rows.items[MIDDLE_ROW];
        assert_near(12 * log2(feature_band_hz(loudest(row->bands, FEATURE_BANDS)) / 440), 0, 0.5);
        require(FEATURE_FIRST_PITCH + loudest(row->pitches, FEATURE_PITCHES) == A4);
        assert_near(20 * log10f(features.magnitudes[feature_peak_level(row)]), -20, 1);
        require(feature_is_silent(&features.rows.items[23]));
        require(!feature_is_silent(&features.rows.items[25]));
        audio_features_free(&features);
    }
}

RUN_TESTS(CASE(a_tone_has_its_band_pitch_level_and_time_at_any_sample_rate))
