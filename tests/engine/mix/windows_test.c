/* A mixer is a pure function of time: the size and the order of its windows change nothing. */
#include "base/random.h"
#include "formats/show_file.h"
#include "tests/support/fseq_maker.h"
#include "tests/support/mixing.h"
#include "tests/support/random_show.h"
#include "tests/support/shows.h"
#include "tests/support/test.h"

enum { MAX_WINDOW = 300, WINDOWS = 4 };

static void compare_window(struct channel_source *mixer, struct channel_request window)
{
    static float duties[MAX_WINDOW * CHIP_MAX_CHANNELS];
    size_t stride = window.device->chip->channels;
    channel_source_read(mixer, &window, duties, stride);
    for (size_t i = window.count; i-- > 0;) {
        float alone[CHIP_MAX_CHANNELS];
        struct channel_request frame = {
            .device = window.device, .first_frame = window.first_frame + (int64_t)i, .count = 1};
        channel_source_read(mixer, &frame, alone, stride);
        assert_memory_equal(alone, &duties[i * stride], stride * sizeof *alone);
    }
}

static void compare_windows(const struct show *show, uint64_t seed)
{
    struct timeline timeline;
    require(timeline_init(&timeline, show));
    struct channel_source *mixer = mixer_of_show(&timeline, NULL, 1);
    require(mixer);
    for (size_t i = 0; i < WINDOWS * show->rig.devices.count; i++) {
        struct channel_request window = {.device = &show->rig.devices.items[i / WINDOWS]};
        window.first_frame = (int64_t)(random_next(&seed) % (uint64_t)show->frame_count) - 8;
        window.count = 2 + (size_t)(random_next(&seed) % (i % 2 ? MAX_WINDOW - 1 : 30));
        compare_window(mixer, window);
    }
    channel_source_free(mixer);
    timeline_free(&timeline);
}

TEST(any_window_of_a_random_show_equals_its_frames)
{
    for (uint64_t seed = 1; seed <= 90; seed++) {
        struct problems problems = {0};
        struct show *show = show_file_load(random_show_write_with_spans(seed).text, &problems);
        require_that(show, "%s", problems.list.items[0].message);
        compare_windows(show, seed);
        show_free(show);
        problems_free(&problems);
    }
}

TEST(random_shows_with_spans_compile_to_streams_that_verify)
{
    for (uint64_t seed = 1; seed <= 20; seed++) {
        struct playable playable =
            open_verified(random_show_write_with_spans(seed).text, ALL_TACTICS);
        assert_non_null(playable.stream);
        playable_free(&playable);
    }
}

TEST(pulses_on_marks_can_be_read_in_any_order)
{
    struct mixing mixing;
    mixing_open(
        &mixing,
        MIXING_SHOW(
            "'fixtures': [{'name': 'a', 'device': 'u0'}]",
            "'marks': [{'name': 'hit0', 'at': 0}, {'name': 'hit1', 'at': 2}, {'name': 'other', "
            "'at': 3},"
            "{'name': 'hit2', 'at': 4}, {'name': 'hit3', 'at': 6}], 'tracks': [{'target': 'a', "
            "'cues': [{"
            "'type': 'pulse', 'at': 1, 'for': 9, 'on': 'marks', 'prefix': 'hit', 'decay': 2, "
            "'palette': [1, 0.5, 0.2]}]}]"),
        NULL, NULL, 1);
    EXPECT_DUTIES(&mixing, 70, U0, 0, 0.1);
    EXPECT_DUTIES(&mixing, 35, U0, 0, 0.25);
    EXPECT_DUTIES(&mixing, 15, U0, 0, 0);
    EXPECT_DUTIES(&mixing, 40, U0, 0, 0.5);
    mixing_close(&mixing);
}

TEST(a_recording_that_is_larger_than_the_cache_reads_back_exactly)
{
    enum { CHANNELS = 1536, FRAMES = 200 };
    static uint8_t frames[FRAMES][CHANNELS];
    uint64_t seed = 1;
    for (size_t i = 0; i < sizeof frames; i++) {
        frames[i / CHANNELS][i % CHANNELS] = (uint8_t)random_next(&seed);
    }
    fseq_make_file("wide.fseq", &(struct fseq_recipe){.version = 1,
                                                      .step_ms = 50,
                                                      .frame_size = CHANNELS,
                                                      .frame_count = FRAMES,
                                                      .frames = frames[0]});
    struct mixing mixing;
    mixing_open(&mixing,
                MIXING_SHOW("'fixtures': [{'name': 'a', 'colors': 'rgb', 'count': 512, 'patch': ["
                            "{'device': 'u0'}, {'device': 'u1'}, {'device': 'u2'}]}]",
                            "'tracks': [{'target': 'a', 'cues': [{'type': 'frames', 'at': 0, "
                            "'for': 10, 'file': 'wide.fseq'}]}]"),
                NULL, NULL, 1);
    for (size_t channel = 0; channel < CHANNELS; channel += 7) {
        size_t frame = (size_t)(random_next(&seed) % (FRAMES / 2));
        EXPECT_DUTIES(&mixing, (int64_t)frame, channel / 512, channel % 512,
                      frames[2 * frame][channel] / 255.0);
    }
    compare_windows(mixing.shows[0], seed);
    mixing_close(&mixing);
}

RUN_TESTS(CASE(any_window_of_a_random_show_equals_its_frames),
          CASE(random_shows_with_spans_compile_to_streams_that_verify),
          CASE(pulses_on_marks_can_be_read_in_any_order),
          CASE(a_recording_that_is_larger_than_the_cache_reads_back_exactly))
