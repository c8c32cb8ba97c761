/* Tests the beat tracker on synthesised music, whose beats are known. */
#include "engine/beats/beats.h"

#include "base/random.h"
#include "engine/beats/steady_grid.h"
#include "tests/support/test.h"
#include "tests/support/tracks.h"

enum { BEATS = 48 };

struct style {
    const char *name;
    double bpm, last_bpm;
    int bar;        /* beats per bar */
    double offbeat; /* position of the offbeat, as a fraction of a beat */
    double rubato;  /* relative tempo variation, with a period of four bars */
    bool has_drums;
    bool is_syncopated; /* the tune and half of the bass come early */
    const struct voice *voice;
};

static void play_beat(struct tape *tape, const struct style *style, int beat, double start_s,
                      double length_s, uint64_t *seed)
{
    static const int roots[] = {48, 45, 41, 43};
    static const int scale[] = {0, 2, 4, 7, 9, 12};
    int root = roots[beat / style->bar % 4];
    bool is_first = beat % style->bar == 0;
    double off_s = start_s + style->offbeat * length_s;
    double jitter_s = 0.012 * random_unit(seed);
    if (style->has_drums) {
        tape_play(tape, beat % 2 ? &snare : &kick,
                  (struct note){start_s, 0.2, beat % 2 ? 54 : 31, 0.4, 0});
        tape_play(tape, &hat, (struct note){off_s, 0.05, 0, 0.1, 0});
    }
    if (is_first || style->has_drums) {
        bool is_early = style->is_syncopated && beat % 2 == 1;
        tape_play(tape, &bass,
                  (struct note){is_early ? off_s : start_s, length_s * 0.45, root - 12, 0.2, 0});
    }
    for (int part = 0; !is_first && part < 2; part++) {
        tape_play(tape, style->voice,
                  (struct note){start_s + jitter_s, length_s * 0.6, root + 7 + 5 * part, 0.08, 0});
    }
    if (random_unit(seed) < 0.8) {
        bool is_off = style->is_syncopated || random_unit(seed) < 0.25;
        tape_play(tape, style->voice,
                  (struct note){is_off ? off_s : start_s, length_s * 0.7,
                                root + 24 + scale[random_next(seed) % 6], 0.12, 0});
    }
}

static void compose(struct tape *tape, const struct style *style, double start_s, double *times_s)
{
    uint64_t seed = 1;
    for (int beat = 0; beat < BEATS; beat++) {
        double bpm = style->bpm + (style->last_bpm - style->bpm) * beat / BEATS;
        double length_s = 60 / bpm * (1 + style->rubato * sin(2 * M_PI * beat / (4 * style->bar)));
        times_s[beat] = start_s;
        play_beat(tape, style, beat, start_s, length_s, &seed);
        start_s += length_s;
    }
}

static struct beats beats_of(struct tape tape)
{
    struct audio_features features = {0};
    struct beats beats = {0};
    struct error error;
    struct short_string path = track_save(tape, "music.wav", WAV);
    require_that(audio_features_measure(path.text, NULL, &features, &error) &&
                     beats_find(&features, NULL, &beats, &error),
                 "%s", error.message);
    audio_features_free(&features);
    return beats;
}

/* Scores all beats if `bar` is 1, and otherwise the downbeats against every `bar`th time. */
static double f_measure(const struct beats *beats, const double *times_s, size_t count, size_t bar)
{
    size_t hits = 0;
    size_t total = (count + bar - 1) / bar;
    for (size_t i = 0; i < beats->times_us.count; i++) {
        if (bar == 1 || beats->places[i] == 1) {
            total++;
            for (size_t j = 0; j < count; j += bar) {
                hits += fabs((double)beats->times_us.items[i] / 1e6 - times_s[j]) <= 0.07;
            }
        }
    }
    return 2.0 * (double)hits / (double)total;
}

TEST(it_finds_the_beats_and_bars_in_every_style)
{
    static const struct style styles[] = {
        {"straight", 124, 124, 4, 0.5, 0, true, false, &piano},
        {"slow", 84, 84, 4, 0.5, 0, true, false, &piano},
        {"ballad, not at double tempo", 74, 74, 4, 0.5, 0, true, false, &piano},
        {"fast, not at half tempo", 168, 168, 4, 0.5, 0, true, false, &piano},
        {"swing", 140, 140, 4, 0.67, 0, true, false, &piano},
        {"syncopated", 104, 104, 4, 0.5, 0, true, true, &lead},
        {"soft attacks", 96, 96, 4, 0.5, 0, false, false, &pad},
        {"waltz", 150, 150, 3, 0.5, 0, false, false, &piano},
        {"speeding up", 95, 140, 4, 0.5, 0, true, false, &piano},
        {"rubato", 100, 90, 3, 0.5, 0.12, false, false, &piano},
    };
    for (size_t i = 0; i < COUNT_OF(styles); i++) {
        double times_s[BEATS];
        struct tape tape = tape_blank(i % 2 ? 22050 : 16000, 8 + BEATS * 60 / styles[i].bpm);
        compose(&tape, &styles[i], 1, times_s);
        struct beats beats = beats_of(tape);
        double score = f_measure(&beats, times_s, BEATS, 1);
        double bar_score = f_measure(&beats, times_s, BEATS, styles[i].bar);
        require_that(score >= 0.9 && bar_score >= 0.9, "%s: %.2f, and %.2f for bars, at %.1f bpm",
                     styles[i].name, score, bar_score, beats.bpm);
        beats_free(&beats);
    }
}

TEST(a_pickup_comes_before_the_first_downbeat)
{
    const struct style waltz = {"waltz", 150, 150, 3, 0.5, 0, false, false, &piano};
    double times_s[BEATS];
    struct tape tape = tape_blank(16000, 22);
    tape_play(&tape, &piano, (struct note){0.6, 0.3, 67, 0.2, 0});
    compose(&tape, &waltz, 1, times_s);
    struct beats beats = beats_of(tape);
    assert_near(beats.times_us.items[0], 0.6e6, 30000);
    assert_memory_equal(beats.places, ((uint8_t[]){3, 1, 2, 3, 1}), 5);
    beats_free(&beats);
}

/* For a quarter of the song, every note is half a beat late. */
TEST(a_song_made_to_a_click_keeps_its_grid_through_a_passage_on_the_offbeat)
{
    const struct style style = {"click", 172, 172, 4, 0.5, 0, true, false, &piano};
    const double period_s = 60 / style.bpm;
    double times_s[4 * BEATS];
    struct tape tape = tape_blank(11025, 69);
    uint64_t seed = 1;
    for (int beat = 0; beat < 4 * BEATS; beat++) {
        times_s[beat] = 1 + beat * period_s;
        play_beat(&tape, &style, beat, times_s[beat] + (beat / BEATS == 2 ? period_s / 2 : 0),
                  period_s, &seed);
    }
    struct beats beats = beats_of(tape);
    require(f_measure(&beats, times_s, COUNT_OF(times_s), 1) >= 0.99);
    require(f_measure(&beats, times_s, COUNT_OF(times_s), 4) >= 0.95);
    assert_near(60 / steady_grid_fit(&beats).period_s, 172, 0.01);
    beats_free(&beats);
}

TEST(noise_and_a_held_tone_have_no_beats)
{
    for (int is_noise = 0; is_noise <= 1; is_noise++) {
        struct tape tape = tape_blank(16000, 15);
        uint64_t seed = 1;
        for (size_t i = 0; i < tape.count; i++) {
            float value = (float)(is_noise ? random_unit(&seed) - 0.5 : sin((double)i * 0.1) / 2);
            tape.samples[i] = (struct stereo){value, value};
        }
        require(beats_of(tape).times_us.count == 0);
    }
}

TEST(silence_has_no_beats_alone_or_between_two_songs)
{
    const double lengths_s[] = {0, 0.005, 10};
    for (size_t i = 0; i < COUNT_OF(lengths_s); i++) {
        require(beats_of(tape_blank(44100, lengths_s[i])).times_us.count == 0);
    }
    double times_s[2 * BEATS];
    struct tape tape = tape_blank(22050, 66);
    compose(&tape, &(struct style){"first", 132, 132, 4, 0.5, 0, true, false, &piano}, 3, times_s);
    compose(&tape, &(struct style){"second", 100, 100, 4, 0.5, 0, true, false, &piano}, 31,
            times_s + BEATS);
    tape_normalise(&tape, 0.02); /* a quiet recording must not count as silence */
    struct beats beats = beats_of(tape);
    require(f_measure(&beats, times_s, COUNT_OF(times_s), 1) >= 0.97);
    for (size_t i = 0; i < beats.times_us.count; i++) {
        double time_s = (double)beats.times_us.items[i] / 1e6;
        require(time_s > 2.9 && (time_s < 25 || time_s > 30.9) && time_s < 60);
    }
    beats_free(&beats);
}

RUN_TESTS(CASE(it_finds_the_beats_and_bars_in_every_style),
          CASE(a_pickup_comes_before_the_first_downbeat),
          CASE(a_song_made_to_a_click_keeps_its_grid_through_a_passage_on_the_offbeat),
          CASE(noise_and_a_held_tone_have_no_beats),
          CASE(silence_has_no_beats_alone_or_between_two_songs))
