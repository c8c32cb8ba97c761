#include "engine/structure/structure.h"
#include "formats/show_file.h"
#include "tests/support/process.h"
#include "tests/support/scratch.h"
#include "tests/support/shows.h"
#include "tests/support/song.h"
#include "tests/support/test.h"
#include "tests/support/tracks.h"

#define RIG PCA9955_RIG("{'name': 'a', 'device': 'chip'}")

static const struct tempo song_tempo = {120, 500000, .beats_per_bar = 4};
static const struct tempo no_tempo = {0};

static struct audio_features features_of(const char *path)
{
    struct audio_features features = {0};
    struct error error;
    require_that(audio_features_measure(path, NULL, &features, &error), "%s", error.message);
    return features;
}

/* Returns each section's letter and first bar, such as "A0 B8". */
static struct short_string form_of(const struct audio_features *features, const struct tempo *tempo)
{
    struct sections sections = {0};
    struct short_string form = {0};
    require(sections_find(features, tempo, &sections));
    for (size_t i = 0; i < sections.list.count; i++) {
        const struct section *section = &sections.list.items[i];
        format_append(
            &form, "%s%c%g", i > 0 ? " " : "",
            section->label == LABEL_SILENCE ? '-' : 'A' + section->label,
            round(10 * ((double)section->start_us / 1e6 - SONG_START_S) / SONG_BAR_S) / 10 + 0.0);
    }
    free(sections.list.items);
    return form;
}

static void expect_form(const char *bars, const struct tempo *tempo, const char *expected)
{
    struct audio_features features = features_of(song_write("song.wav", bars).text);
    assert_string_equal(form_of(&features, tempo).text, expected);
    audio_features_free(&features);
}

TEST(sections_start_where_the_music_changes_and_repeats_are_named_alike)
{
    expect_form("qqqqvvvvvvvvLLLLLLvvvvvvLLLLqqqq", &song_tempo, "A0 B4 C12 B18 C24 A28");
}

TEST(a_new_progression_is_a_section_but_a_new_chord_is_not)
{
    expect_form("vvvvvvvvvvvvwwwwwwwwvvvv", &song_tempo, "A0 B12 A20");
}

TEST(a_pause_is_a_section_even_without_a_tempo)
{
    expect_form("qqqq----qqqq", &no_tempo, "A0 -4 A8");
}

TEST(a_single_bar_is_one_section_and_silence_has_nothing)
{
    expect_form("L", &song_tempo, "A0");
    struct audio_features features = features_of(song_write("song.wav", "--").text);
    struct accents accents = {0};
    assert_string_equal(form_of(&features, &song_tempo).text, "");
    require(accents_find(&features, &song_tempo, ACCENT_LOW, &accents) &&
            accents.times_us.count == 0);
    audio_features_free(&features);
}

TEST(the_sections_of_two_hours_stay_within_the_limit)
{
    struct audio_features features = features_of(song_write("song.wav", "qqqqLLLL").text);
    const size_t first = FEATURE_ROWS_PER_SECOND / 2;
    const size_t period = 16 * FEATURE_ROWS_PER_SECOND;
    const size_t count = MAX_MARKED_HOURS * 3600 * FEATURE_ROWS_PER_SECOND;
    require(ARRAY_RESERVE(&features.rows, count));
    for (size_t row = first + period; row < count; row++) {
        features.rows.items[row] = features.rows.items[row - period];
    }
    features.rows.count = count;
    struct sections sections = {0};
    require(sections_find(&features, &song_tempo, &sections));
    assert_in_range(sections.list.count, MAX_SECTIONS / 2, MAX_SECTIONS);
    free(sections.list.items);
    audio_features_free(&features);
}

static void expect_accents(const struct audio_features *features, const struct tempo *tempo,
                           enum accent_band band, double first_s, size_t count)
{
    struct accents accents = {0};
    require(accents_find(features, tempo, band, &accents));
    assert_int_equal(accents.times_us.count, count);
    for (size_t i = 0; i < count; i++) {
        assert_near((double)accents.times_us.items[i] / 1e6, first_s + (double)i,
                    tempo->bpm > 0 ? 0 : 0.03);
    }
    free(accents.times_us.items);
}

TEST(the_bass_drum_is_a_low_accent_and_the_snare_a_high_one_but_hi_hats_and_chords_are_none)
{
    struct audio_features features = features_of(song_write("song.wav", "qqvvLLL").text);
    expect_accents(&features, &song_tempo, ACCENT_LOW, 4.5, 10);
    expect_accents(&features, &song_tempo, ACCENT_HIGH, 9, 6);
    expect_accents(&features, &no_tempo, ACCENT_LOW, 4.5, 10);
    expect_accents(&features, &no_tempo, ACCENT_HIGH, 9, 6);
    audio_features_free(&features);
}

/* Marks the show, and returns it as it is once saved and loaded. */
static struct show *mark(const char *path, const struct music_analysis *analysis)
{
    struct arena arena = {0};
    struct problems problems = {0};
    struct structure structure = {0};
    struct error error;
    struct node *root = document_read(path, &show_schema, &arena, &problems);
    require(root);
    struct node_builder builder = {&arena, root->file, false};
    require_that(structure_mark_show(&builder, root, analysis, &structure, &error) &&
                     document_save(root, &show_schema, path, &error),
                 "%s", error.message);
    structure_free(&structure);
    arena_free(&arena);
    struct show *show = show_file_load(path, &problems);
    require_that(show, "%s", problems_first_error(&problems, ""));
    problems_free(&problems);
    return show;
}

static double seconds_of(const struct show *show, const char *position)
{
    int64_t time_us;
    return time_base_position(&show->time_base, position, &time_us, &(struct error){""})
               ? (double)time_us / 1e6
               : -1;
}

TEST(marking_again_replaces_its_own_sets_and_moves_no_cue)
{
    struct music_analysis analysis = {.features =
                                          features_of(song_write("song.wav", "qqqqLLLL").text)};
    struct short_string path = scratch_write(
        "marked.json", "{'cuelight': 1, 'tempo': {'bpm': 120, 'first_beat': 0.5}, 'marks': ["
                       "{'name': 'low-2', 'at': 1}, {'name': 'Z1', 'at': 2, 'set': 'sections'}, "
                       "{'name': 'B1', 'at': 3, 'set': 'sections'}, "
                       "{'name': 'crash', 'at': 9.02, 'set': 'high accents'}], " RIG
                       ", 'tracks': [{'target': 'a', "
                       "'cues': [{'type': 'set', 'at': '@B1', 'for': 1, 'color': 1}, "
                       "{'type': 'set', 'at': '@crash', 'for': 1, 'color': 1}]}]}");
    for (int run = 0; run < 2; run++) {
        struct show *show = mark(path.text, &analysis);
        assert_near(seconds_of(show, "@low-2"), 1, 0); /* the user's own */
        assert_near(seconds_of(show, "@B1"), 3, 0);    /* in use */
        assert_near(seconds_of(show, "@crash"), 9.02, 0);
        assert_near(seconds_of(show, "@Z1"), -1, 0);
        assert_near(seconds_of(show, "@A1"), 0.5, 0);
        assert_near(seconds_of(show, "@B1-2"), 8.5, 0);
        assert_near(seconds_of(show, "@low-2-2"), 9.5, 0);
        assert_near(seconds_of(show, "@high-1"), -1, 0); /* "crash" stands for it */
        assert_int_equal(show->marks.count, 3 + 2 + 8 + 7);
        show_free(show);
    }
    music_analysis_free(&analysis);
}

TEST(the_command_writes_marks_even_without_a_beat)
{
    struct tape tape = tape_blank(16000, 3);
    tape_play(&tape, &kick, (struct note){1, 0.3, 31, 0.8, 0});
    track_save(tape, "thud.wav", WAV);
    struct short_string path = scratch_write("into.json", "{'cuelight': 1, " RIG "}");
    expect_success(CUELIGHT("beats", "thud.wav", "--into", "into.json", "--marks"));
    struct problems problems = {0};
    struct show *show = show_file_load(path.text, &problems);
    require(show && show->audio.path);
    assert_near(seconds_of(show, "@low-1"), 1, 0.04);
    show_free(show);
    problems_free(&problems);

    struct process alone = CUELIGHT("beats", "thud.wav", "--marks");
    assert_int_equal(alone.status, 2);
    process_free(&alone);
}

TEST(audio_past_the_limit_is_refused)
{
    /* Seeking past the end leaves a hole in the file, so this takes no space. */
    struct short_string path = scratch_path("long.wav");
    SF_INFO info = {.samplerate = 8000, .channels = 1, .format = SF_FORMAT_WAV | SF_FORMAT_PCM_16};
    SNDFILE *file = sf_open(path.text, SFM_WRITE, &info);
    const sf_count_t count = (MAX_MARKED_HOURS * 3600 + 1) * 8000;
    require(file && sf_seek(file, count, SEEK_SET) == count &&
            sf_write_short(file, &(short){1}, 1) == 1 && sf_close(file) == 0);
    struct error error;
    require(!structure_check_audio(path.text, &(int64_t){0}, &error));
    assert_contains(error.message, "at most 2 hours");
}

RUN_TESTS(
    CASE(sections_start_where_the_music_changes_and_repeats_are_named_alike),
    CASE(a_new_progression_is_a_section_but_a_new_chord_is_not),
    CASE(a_pause_is_a_section_even_without_a_tempo),
    CASE(a_single_bar_is_one_section_and_silence_has_nothing),
    CASE(the_sections_of_two_hours_stay_within_the_limit),
    CASE(the_bass_drum_is_a_low_accent_and_the_snare_a_high_one_but_hi_hats_and_chords_are_none),
    CASE(marking_again_replaces_its_own_sets_and_moves_no_cue),
    CASE(the_command_writes_marks_even_without_a_beat), CASE(audio_past_the_limit_is_refused))
