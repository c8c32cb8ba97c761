/* Pixel colours arrive on the right device channels. Gamma is 1 unless a test sets it. */
#include "formats/export/level_rows.h"
#include "tests/support/fseq_maker.h"
#include "tests/support/mixing.h"
#include "tests/support/shows.h"
#include "tests/support/test.h"

#define SHOW(fixture, tracks)                                                                      \
    MIXING_SHOW("'fixtures': [{'name': 'a', " fixture "}]", "'tracks': [" tracks "]")
#define TRACK(fields, cue) "{'target': 'a', " fields " 'cues': [{'at': 0, 'for': 10, " cue "}]}"
#define SET(color) "'type': 'set', 'color': '" color "'"
#define STRADDLING                                                                                 \
    "'count': 3, 'patch': [{'device': 'u0', 'channel': 508}, {'device': 'u1', 'channel': 2}]"

TEST(a_chase_continues_from_one_device_to_the_next)
{
    struct mixing mixing;
    mixing_open(&mixing,
                SHOW("'devices': ['p1', 'p0'], 'channel': 9, 'colors': 'grb', 'count': 4",
                     TRACK("", "'type': 'chase', 'color': '#ff3300', 'step': 1, 'spacing': 4")),
                NULL, NULL, 1);
    EXPECT_DUTIES(&mixing, 10, P1, 9, 0, 0, 0, 0.2, 1, 0, 0);
    EXPECT_DUTIES(&mixing, 10, P0, 0, 0, 0, 0, 0, 0, 0);
    EXPECT_DUTIES(&mixing, 20, P1, 9, 0, 0, 0, 0, 0, 0, 0);
    EXPECT_DUTIES(&mixing, 20, P0, 0, 0.2, 1, 0, 0, 0, 0);
    mixing_close(&mixing);
}

TEST(a_pixel_can_straddle_two_universes)
{
    struct mixing mixing;
    mixing_open(&mixing, SHOW("'colors': 'rgb', " STRADDLING, TRACK("", SET("#ff6633"))), NULL,
                NULL, 1);
    EXPECT_DUTIES(&mixing, 0, U0, 507, 0, 1, 0.4, 0.2, 1);
    EXPECT_DUTIES(&mixing, 0, U1, 1, 0, 0.4, 0.2, 1, 0.4, 0.2, 0);
    mixing_close(&mixing);

    mixing_open(&mixing,
                SHOW("'colors': 'rgb', " STRADDLING, TRACK("'pixels': '2',", SET("#ff6633"))), NULL,
                NULL, 1);
    EXPECT_DUTIES(&mixing, 0, U0, 508, 0, 0, 0, 1);
    EXPECT_DUTIES(&mixing, 0, U1, 2, 0.4, 0.2, 0, 0, 0);
    mixing_close(&mixing);
}

TEST(white_is_mixed_from_the_whole_pixel_even_when_it_is_on_another_device)
{
    struct mixing mixing;
    mixing_open(
        &mixing,
        SHOW("'colors': 'rgbw', 'patch': [{'device': 'p0', 'channel': 13}, {'device': 'p1'}]",
             TRACK("", SET("#ff6633"))),
        NULL, NULL, 1);
    EXPECT_DUTIES(&mixing, 0, P0, 13, 0.8, 0.2, 0);
    EXPECT_DUTIES(&mixing, 0, P1, 0, 0.2, 0);
    mixing_close(&mixing);
}

TEST(effects_and_recordings_see_picked_pixels_in_the_written_order)
{
    struct mixing mixing;
    mixing_open(&mixing,
                SHOW("'devices': ['u0', 'u1'], 'count': 600",
                     TRACK("'pixels': '515-507/2',", "'type': 'gradient', 'palette': [0.2, 1]")),
                NULL, NULL, 1);
    EXPECT_DUTIES(&mixing, 0, U0, 505, 0, 1, 0, 0.8, 0, 0.6, 0);
    EXPECT_DUTIES(&mixing, 0, U1, 0, 0.4, 0, 0.2, 0, 0);
    mixing_close(&mixing);

    const uint8_t frame[] = {255, 51, 102, 153, 204, 0};
    fseq_make_file(
        "r.fseq",
        &(struct fseq_recipe){
            .version = 1, .step_ms = 100, .frame_size = 6, .frame_count = 1, .frames = frame});
    mixing_open(&mixing,
                SHOW("'colors': 'rgb', " STRADDLING,
                     TRACK("'pixels': '3-2',", "'type': 'frames', 'file': 'r.fseq'")),
                NULL, NULL, 1);
    EXPECT_DUTIES(&mixing, 0, U0, 508, 0, 0, 0, 0.6);
    EXPECT_DUTIES(&mixing, 0, U1, 2, 0.8, 0, 1, 0.2, 0.4);
    mixing_close(&mixing);
}

TEST(exported_levels_come_before_gamma_with_white_mixed_on_duties)
{
    struct show *show = load_text(MIXING_SHOW(
        "'fixtures': [{'name': 'b', 'devices': ['p0', 'p1'], 'channel': 15, 'count': 2, 'gamma': "
        "5},"
        "{'name': 'a', 'device': 'u0', 'colors': 'rgbw', 'gamma': 2}]",
        "'tracks': [" TRACK(
            "", SET("#ff9999")) ", {'target': 'b', 'pixels': '2', 'cues': ["
                                "{'type': 'fade', 'at': 0, 'for': 10, 'from': 0, 'to': 1}]}]"));
    struct level_rows rows;
    require(level_rows_init(&rows, show) && rows.width == 6);
    for (int frame = 0; frame < 100; frame++) {
        const double expected[] = {0, frame / 100.0, 0.8, 0, 0, 0.6}; /* 1² - 0.6² = 0.8² */
        for (size_t i = 0; i < rows.width; i++) {
            assert_near(level_rows_at(&rows, frame)[i], expected[i], 1e-6);
        }
    }
    level_rows_free(&rows);
    show_free(show);
}

RUN_TESTS(CASE(a_chase_continues_from_one_device_to_the_next),
          CASE(a_pixel_can_straddle_two_universes),
          CASE(white_is_mixed_from_the_whole_pixel_even_when_it_is_on_another_device),
          CASE(effects_and_recordings_see_picked_pixels_in_the_written_order),
          CASE(exported_levels_come_before_gamma_with_white_mixed_on_duties))
