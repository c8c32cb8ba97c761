/* The shows give their own tempo, so that nothing here depends on the beat tracker. */
#include <stdio.h>

#include "engine/draft/draft.h"
#include "engine/flash/flash_check.h"
#include "engine/mix/mixer.h"
#include "formats/show_file.h"
#include "tests/support/process.h"
#include "tests/support/random_show.h"
#include "tests/support/scratch.h"
#include "tests/support/shows.h"
#include "tests/support/song.h"
#include "tests/support/test.h"
#include "tests/support/tracks.h"

#define SONG "'fps': 20, 'audio': {'file': 'song.wav'}, 'tempo': {'bpm': 120, 'first_beat': 0.5}, "
#define STRIP "{'name': 'strip', 'device': 'chip', 'colors': 'rgb', 'count': 5}"
#define LAMPS "{'name': 'lamps', 'device': 'chip', 'count': 8}"
#define LEVEL_RIG(fixtures)                                                                        \
    RIG_OF("'type': 'i2c', 'clock': 1000000", "'chip': 'pca9685', 'address': '0x40'", fixtures)

/* In frames: the song is quiet, loud, quiet and loud, for eight seconds each. */
enum { FPS = 20, START = 10, SECTION = 8 * FPS, FRAMES = START + 4 * SECTION, CHANNELS = 16 };

static struct music_analysis analysis;
static struct draft_result result;

static bool try_draft(const char *path, struct draft_options options, struct error *error)
{
    static bool has_song;
    if (!has_song) {
        song_write("song.wav", "qqqqLLLLqqqqLLLL");
        has_song = true;
    }
    struct arena arena = {0};
    struct problems problems = {0};
    struct node *root = document_read(path, &show_schema, &arena, &problems);
    require_that(root, "%s", problems_first_error(&problems, ""));
    struct node_builder builder = {&arena, root->file, false};
    bool is_saved = draft_write(&builder, root, &analysis, &options, &result, error) &&
                    document_save(root, &show_schema, path, error);
    arena_free(&arena);
    return is_saved;
}

/* Requires that the saved draft compiles without `--fit`, and passes the flash check. */
static struct playable draft_file(const char *path, long seed)
{
    struct error error;
    require_that(try_draft(path, (struct draft_options){.seed = seed}, &error), "%s",
                 error.message);
    struct playable playable;
    struct problems problems = {0};
    struct flash_report flashes = {0};
    require_that(playable_open(&playable, path, &(struct compile_options){.tactics = ALL_TACTICS},
                               &problems) &&
                     problems.warnings == 0,
                 "%s", problems.list.items[0].message);
    require(flash_check(playable.stream, NULL, &flashes, &error) && flashes.passages.count == 0);
    return playable;
}

static struct short_string write_show(const char *fields)
{
    char *text;
    require(asprintf(&text, "{'cuelight': 1, %s}", fields) >= 0);
    struct short_string path = scratch_write("draft.json", text);
    free(text);
    return path;
}

static struct playable draft(const char *fields)
{
    return draft_file(write_show(fields).text, 1);
}

/* Reads the first device's duties, and frees the playable. */
static void sample(struct playable playable, float duties[FRAMES][CHANNELS])
{
    struct timeline timeline;
    require(timeline_init(&timeline, playable.show));
    struct channel_source *mixer = mixer_of_show(&timeline, NULL, 1);
    require(mixer);
    memset(duties, 0, FRAMES * sizeof *duties);
    channel_source_read(
        mixer,
        &(struct channel_request){.device = playable.show->rig.devices.items, .count = FRAMES},
        duties[0], CHANNELS);
    channel_source_free(mixer);
    timeline_free(&timeline);
    playable_free(&playable);
}

/* Returns the total change in duty between the same frames of two passages. */
static double difference(const float *a, const float *b, int frames)
{
    double sum = 0;
    for (int i = 0; i < frames * CHANNELS; i++) {
        sum += fabsf(a[i] - b[i]);
    }
    return sum;
}

static double light_in(const float *frame)
{
    return difference(frame, (float[CHANNELS]){0}, 1);
}

TEST(repeats_match_loud_music_moves_more_and_accents_hit)
{
    static float duties[FRAMES][CHANNELS];
    sample(draft(SONG LEVEL_RIG(STRIP)), duties);
    const float *quiet = duties[START];
    const float *loud = duties[START + SECTION];
    const int frames = SECTION - 3 * FPS; /* the song's end fades */
    assert_near(difference(quiet, duties[START + 2 * SECTION], frames), 0, 0.01);
    assert_near(difference(loud, duties[START + 3 * SECTION], frames), 0, 0.01);
    require(difference(quiet, loud, frames) > frames);
    require(difference(loud, loud + CHANNELS, frames) >
            3 * difference(quiet, quiet + CHANNELS, frames));
    for (int kick_frame = START + SECTION; kick_frame < START + SECTION + frames;
         kick_frame += FPS) {
        require(light_in(duties[kick_frame]) > light_in(duties[kick_frame - 1]));
    }
}

TEST(a_seed_gives_its_own_take_and_a_new_take_keeps_the_users_work)
{
    struct short_string path = write_show(
        SONG LEVEL_RIG(STRIP) ", 'patterns': [{'name': 'A', 'for': 1, 'cues': []}], "
                              "'tracks': [{'target': 'strip', 'cues': [{'type': 'set', 'at': 1, "
                              "'for': 1, 'color': '#123456'}]}]");
    struct bytes takes[3];
    for (int i = 0; i < 3; i++) {
        struct playable playable = draft_file(path.text, 1 + i % 2);
        const struct show *show = playable.show;
        require(show->tracks.count == 2 && show->patterns.count == 3);
        require(!show->tracks.items[1].folder && show->tracks.items[1].written.count == 1);
        playable_free(&playable);
        takes[i] = scratch_read(path.text);
    }
    assert_string_not_equal((char *)takes[0].data, (char *)takes[1].data);
    assert_string_equal((char *)takes[0].data, (char *)takes[2].data);
    assert_contains((char *)takes[0].data, "\"at\": \"@B2\", \"for\": 8");
    for (int i = 0; i < 3; i++) {
        bytes_free(&takes[i]);
    }
}

TEST(a_chip_that_only_switches_turns_each_lamp_on_and_off_in_each_section)
{
    static float duties[FRAMES][CHANNELS];
    sample(draft(SONG PCA9551_RIG(LAMPS)), duties);
    for (int i = 0; i < 4 * 8; i++) {
        int lit = 0;
        for (int frame = 0; frame < SECTION; frame++) {
            lit += duties[START + i / 8 * SECTION + frame][i % 8] >= 0.5;
        }
        assert_in_range(lit, SECTION / 8, SECTION * 7 / 8);
    }
}

TEST(a_relay_holds_each_state_for_two_seconds_and_is_muted_beside_other_lights)
{
    static float duties[FRAMES][CHANNELS];
    sample(draft(SONG LEVEL_RIG("{'name': 'a', 'device': 'chip', 'count': 3, 'on_off': true}, "
                                "{'name': 'b', 'device': 'chip', 'channel': 3, 'on_off': true}")),
           duties);
    for (int channel = 0; channel < 4; channel++) {
        int changes = 0;
        for (int frame = 1, changed = -2 * FPS; frame < FRAMES; frame++) {
            if (duties[frame][channel] != duties[frame - 1][channel]) {
                require(frame - changed >= 2 * FPS);
                changed = frame;
                changes++;
            }
        }
        require(changes >= 4);
    }
    struct playable mixed = draft(
        SONG LEVEL_RIG(LAMPS ", {'name': 'b', 'device': 'chip', 'channel': 9, 'on_off': true}"));
    require(!mixed.show->tracks.items[0].mute && mixed.show->tracks.items[1].mute);
    playable_free(&mixed);
}

/* Sixteen levels of a PCA9685 are about 600 clocks, and 48 of a TLC5955 are 769. */
TEST(a_slow_bus_gets_fewer_frames_or_simpler_effects)
{
    struct playable playable =
        draft(SONG RIG_OF("'type': 'spi', 'clock': 8000", "'chip': 'tlc5955'", STRIP));
    assert_in_range(playable.show->fps, 5, 8000 / 769);
    playable_free(&playable);

    playable = draft(SONG RIG_OF("'type': 'i2c', 'clock': 4000", "'chip': 'pca9685', 'address': 64",
                                 "{'name': 'a', 'device': 'chip', 'count': 16}"));
    assert_contains(result.summary, "simple effects");
    require(playable.show->tracks.items[0].written.count == 4);
    playable_free(&playable);
}

TEST(a_supplys_limit_is_kept)
{
    const char *const chips[] = {"pca9685", "pca9551"};
    for (size_t i = 0; i < COUNT_OF(chips); i++) {
        char *fields;
        require(asprintf(&fields,
                         SONG
                         "'rig': {'power': {'supply_volts': 5, 'led_volts': 3, 'limit_ma': 35}, "
                         "'buses': [{'name': 'm', 'type': 'i2c', 'clock': 400000}], 'devices': "
                         "[{'name': 'chip', 'bus': 'm', 'chip': '%s', 'address': 96}], "
                         "'fixtures': [" LAMPS "]}",
                         chips[i]) >= 0);
        struct playable playable = draft(fields);
        assert_in_range(playable.report.power.total.current_ma, 15, 35); /* of 8 times 10 mA */
        playable_free(&playable);
        free(fields);
    }
}

TEST(many_fixtures_are_grouped)
{
    struct bytes fields = {0};
    bytes_append_text(&fields,
                      SONG "'rig': {'buses': [{'name': 'm', 'type': 'i2c', 'clock': 400000}], "
                           "'devices': [{'name': 'chip', 'bus': 'm', 'chip': 'pca9685', "
                           "'address': 64}], 'fixtures': [");
    for (int i = 0; i < CHANNELS; i++) {
        bytes_append_text(
            &fields, format_text("{'name': '%d', 'device': 'chip', 'channel': %d},", i, i).text);
    }
    bytes_append(&fields, "]}", 3);
    require(!fields.failed);
    struct playable playable = draft((char *)fields.data);
    require(result.has_new_groups && playable.show->tracks.count == 1 &&
            playable.show->tracks.items[0].target->pixel_count == CHANNELS);
    playable_free(&playable);
    bytes_free(&fields);
}

TEST(a_draft_can_be_cancelled_and_needs_fixtures)
{
    struct error error;
    const atomic_bool is_cancelled = true;
    require(!try_draft(write_show(SONG LEVEL_RIG(STRIP)).text,
                       (struct draft_options){1, {.cancel = &is_cancelled}}, &error));
    assert_contains(error.message, "cancelled");
    require(!try_draft(write_show(SONG "'rig': {}").text, (struct draft_options){0}, &error));
    assert_contains(error.message, "no fixtures");
}

TEST(a_draft_that_would_take_too_long_is_refused)
{
    struct bytes fields = {0};
    bytes_append_text(&fields, "'fps': 1000, 'audio': {'file': 'song.wav'}, 'rig': {'buses': [");
    enum { BUSES = 20, UNIVERSES = 64 }; /* 655,360 channels, for 33,000 frames */
    for (int i = 0; i < BUSES; i++) {
        bytes_append_text(&fields, format_text("{'name': '%d', 'type': 'e131'},", i).text);
    }
    bytes_append_text(&fields, "], 'fixtures': [" STRIP "], 'devices': [");
    for (int i = 0; i < BUSES * UNIVERSES; i++) {
        bytes_append_text(
            &fields,
            format_text("{'name': 'chip%.0d', 'chip': 'dmx', 'bus': '%d', 'universe': %d},", i,
                        i / UNIVERSES, i + 1)
                .text);
    }
    bytes_append(&fields, "]}", 3);
    struct error error;
    require(!fields.failed &&
            !try_draft(write_show((char *)fields.data).text, (struct draft_options){0}, &error));
    assert_contains(error.message, "655,360 channels can be at most 0:30");
    bytes_free(&fields);
}

TEST(drums_too_fast_to_flash_on_are_toned_down)
{
    struct tape tape = tape_blank(16000, 8);
    for (int i = 0; i < 21; i++) {
        tape_play(&tape, &kick, (struct note){0.375 * i, 0.1, 31, 0.6, 0});
        tape_play(&tape, &snare, (struct note){0.375 * (i + 0.5), 0.1, 60, 0.4, 0});
    }
    track_save(tape, "fast.wav", WAV);
    struct playable playable =
        draft("'audio': {'file': 'fast.wav'}, 'tempo': {'bpm': 160}, " LEVEL_RIG(LAMPS));
    require(playable.show->tracks.items[0].cues.count >= 2); /* more than a still background */
    playable_free(&playable);
}

TEST(silence_a_drone_and_a_moment_of_sound_each_get_some_light)
{
    static const struct {
        double seconds, gain;
    } tracks[] = {{2, 0}, {6, 0.3}, {0.2, 0.3}};
    static const struct voice drone = {{1}, 0, 0.1, 1000, 0.1, 0};
    for (size_t i = 0; i < COUNT_OF(tracks); i++) {
        struct tape tape = tape_blank(8000, tracks[i].seconds);
        tape_play(&tape, &drone, (struct note){0, tracks[i].seconds, 60, tracks[i].gain, 0});
        struct short_string name = format_text("odd-%zu.wav", i);
        track_save(tape, name.text, WAV);
        char *fields;
        require(asprintf(&fields, "'fps': 20, 'audio': {'file': '%s'}, " LEVEL_RIG(STRIP),
                         name.text) >= 0);
        static float duties[FRAMES][CHANNELS];
        sample(draft(fields), duties);
        require(light_in(duties[lround(tracks[i].seconds * FPS / 2)]) > 0);
        free(fields);
    }
    music_analysis_free(&analysis);
}

TEST(the_command_links_the_rig_and_keeps_an_earlier_file)
{
    song_write("short.wav", "LL");
    scratch_write("rig.json",
                  "{'buses': [{'name': 'm', 'type': 'i2c', 'clock': 400000}], 'devices': "
                  "[{'name': 'chip', 'bus': 'm', 'chip': 'pca9685', 'address': 64}], "
                  "'fixtures': [" STRIP "]}");
    scratch_write("out.xml", "earlier");
    expect_success(
        CUELIGHT("draft", "short.wav", "--rig", "rig.json", "-o", "out.xml", "--seed=7"));
    assert_lacks(expect_success(CUELIGHT("check", "out.xml")), "flash");
    struct bytes show = scratch_read(scratch_path("out.xml").text);
    struct bytes backup = scratch_read(scratch_path("out.xml.bak").text);
    assert_contains((char *)show.data, "rig=\"rig.json\"");
    assert_string_equal((char *)backup.data, "earlier");
    bytes_free(&show);
    bytes_free(&backup);

    struct process onto_rig = CUELIGHT("draft", "short.wav", "--rig", "rig.json", "-o", "rig.json");
    assert_int_equal(onto_rig.status, 2);
    process_free(&onto_rig);

    song_write("song.json", "L");
    struct process onto_audio =
        CUELIGHT("draft", "song.json", "--rig", "rig.json", "-o", "song.json");
    assert_int_equal(onto_audio.status, 2);
    process_free(&onto_audio);
}

TEST(a_draft_for_a_random_rig_passes_the_check)
{
    song_write("short.wav", "vLL");
    for (uint64_t seed = 1; seed <= random_show_count() / 4; seed++) {
        struct short_string rig = random_show_write_with_spans(seed);
        expect_success(CUELIGHT("draft", "short.wav", "--rig", rig.text, "-o", "random-draft.json",
                                "--seed", format_text("%d", (int)seed).text));
        assert_lacks(expect_success(CUELIGHT("check", "random-draft.json")), "flash");
    }
}

RUN_TESTS(CASE(a_draft_for_a_random_rig_passes_the_check),
          CASE(repeats_match_loud_music_moves_more_and_accents_hit),
          CASE(a_seed_gives_its_own_take_and_a_new_take_keeps_the_users_work),
          CASE(a_chip_that_only_switches_turns_each_lamp_on_and_off_in_each_section),
          CASE(a_relay_holds_each_state_for_two_seconds_and_is_muted_beside_other_lights),
          CASE(a_slow_bus_gets_fewer_frames_or_simpler_effects), CASE(a_supplys_limit_is_kept),
          CASE(many_fixtures_are_grouped), CASE(a_draft_can_be_cancelled_and_needs_fixtures),
          CASE(a_draft_that_would_take_too_long_is_refused),
          CASE(drums_too_fast_to_flash_on_are_toned_down),
          CASE(silence_a_drone_and_a_moment_of_sound_each_get_some_light),
          CASE(the_command_links_the_rig_and_keeps_an_earlier_file))
