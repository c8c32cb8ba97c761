/* Layers, the master brightness and hints. Gamma is 1 unless a test sets it. */
#include "tests/support/mixing.h"
#include "tests/support/shows.h"
#include "tests/support/test.h"

#define A "{'name': 'a', 'device': 'p0', 'count': 3}"
#define SHOW(fixtures, tracks) MIXING_SHOW("'fixtures': [" fixtures "]", "'tracks': [" tracks "]")
#define TRACK(target, fields, cues) "{'target': '" target "', " fields " 'cues': [" cues "]}"
#define SET(color) "{'type': 'set', 'at': 0, 'for': 10, 'color': " #color "}"
#define BLINK(at, length) "{'type': 'blink', 'at': " #at ", 'for': " #length ", 'period': 1}"

TEST(a_pixel_in_overlapping_groups_is_painted_once)
{
    struct mixing mixing;
    mixing_open(&mixing,
                MIXING_SHOW("'fixtures': [" A "], 'groups': [{'name': 'tip', 'members': ['a'], "
                            "'pixels': '2'}, {'name': 'all', 'members': ['tip', 'a', 'a']}]",
                            "'tracks': [" TRACK("a", "", SET(1)) "," TRACK(
                                "all", "'blend': 'multiply',", SET(0.5)) "]"),
                NULL, NULL, 1);
    EXPECT_DUTIES(&mixing, 0, P0, 0, 0.5, 0.5, 0.5, 0);
    mixing_close(&mixing);
}

TEST(an_upper_show_covers_only_the_pixels_and_times_that_it_paints)
{
    struct mixing mixing;
    mixing_open(&mixing, SHOW(A, TRACK("a", "", SET(0.2))),
                SHOW(A, TRACK("a", "'pixels': '2',",
                              "{'type': 'set', 'at': 1, 'for': 4, 'color': 1, 'fade_in': 2}")),
                NULL, 1);
    EXPECT_DUTIES(&mixing, 9, P0, 0, 0.2, 0.2, 0.2);
    EXPECT_DUTIES(&mixing, 20, P0, 0, 0.2, 0.6, 0.2);
    EXPECT_DUTIES(&mixing, 49, P0, 0, 0.2, 1, 0.2);
    EXPECT_DUTIES(&mixing, 50, P0, 0, 0.2, 0.2, 0.2);
    EXPECT_DUTIES(&mixing, 100, P0, 0, 0, 0, 0);
    EXPECT_DUTIES(&mixing, -1, P0, 0, 0, 0, 0);
    mixing_close(&mixing);
}

TEST(an_upper_show_reaches_fixtures_by_name)
{
    struct mixing mixing;
    mixing_open(&mixing,
                SHOW(A ", {'name': 'b', 'device': 'p0', 'channel': 3}", TRACK("b", "", SET(0.2))),
                SHOW("{'name': 'c', 'device': 'p0'}, {'name': 'a', 'device': 'u0', 'count': 2}",
                     TRACK("c", "", SET(1)) "," TRACK("a", "", SET(0.5))),
                NULL, 1);
    EXPECT_DUTIES(&mixing, 0, P0, 0, 0.5, 0.5, 0, 0.2);
    EXPECT_DUTIES(&mixing, 0, U0, 0, 0, 0);
    mixing_close(&mixing);
}

TEST(live_levels_go_through_gamma_unmixed)
{
    uint8_t levels[] = {255, 0, 51, 255, 102, 153, 51};
    struct mixing mixing;
    mixing_open(&mixing,
                SHOW(A ", {'name': 'b', 'colors': 'grbw', 'gamma': 2, 'patch': ["
                       "{'device': 'p0', 'channel': 14}, {'device': 'p1'}]}",
                     TRACK("a", "", SET(0.5))),
                NULL, levels, 1);
    EXPECT_DUTIES(&mixing, 0, P0, 0, 1, 0, 0.2, 0);
    EXPECT_DUTIES(&mixing, 0, P0, 14, 1, 0.16);
    EXPECT_DUTIES(&mixing, 0, P1, 0, 0.36, 0.04, 0);

    mixing_close(&mixing);
}

TEST(brightness_follows_the_gamma_of_each_fixture)
{
    struct mixing mixing;
    mixing_open(
        &mixing,
        SHOW(A ", {'name': 'b', 'devices': ['p0', 'u0'], 'channel': 15, 'count': 2, 'gamma': 2}",
             TRACK("a", "", SET(1)) "," TRACK("b", "", SET(0.5))),
        NULL, NULL, 0.5);
    EXPECT_DUTIES(&mixing, 0, P0, 0, 0.5, 0.5, 0.5);
    EXPECT_DUTIES(&mixing, 0, P0, 15, 0.0625);
    EXPECT_DUTIES(&mixing, 0, U0, 0, 0.0625, 0);
    mixing_close(&mixing);
}

/* `expected` has the start and the end of each hint, in seconds. */
static void assert_hints(const struct mixing *mixing, size_t device, int64_t first_frame,
                         int64_t end_frame, const char *expected)
{
    struct hint_list hints = {0};
    require(mixing->source->ops->find_hints(mixing->source,
                                            &mixing->shows[0]->rig.devices.items[device],
                                            first_frame, end_frame, &hints));
    struct short_string found = {0};
    for (size_t i = 0; i < hints.list.count; i++) {
        const struct hint *hint = &hints.list.items[i];
        format_append(&found, "%s %g-%g; ", hint->kind == HINT_BLINK ? "blink" : "breath",
                      (double)hint->start_us / 1e6, (double)hint->end_us / 1e6);
    }
    assert_string_equal(found.text, expected);
    free(hints.list.items);
}

TEST(hints_are_those_of_the_device_and_the_window_from_the_bottom_up)
{
#define LONG "{'name': 'a', 'devices': ['p0', 'p1'], 'count': 32}"
    struct mixing mixing;
    mixing_open(
        &mixing,
        SHOW(LONG,
             TRACK("a", "'pixels': '9, 1, 5',", BLINK(6, 9) "," SET(1) "," BLINK(1, 2)) "," TRACK(
                 "a", "'pixels': '16-17',",
                 "{'type': 'breathe', 'at': 2, 'for': 2}") "," TRACK("a", "'mute': true,",
                                                                     BLINK(0, 9))),
        SHOW(LONG, TRACK("a", "'pixels': '20',", BLINK(0, 1))), NULL, 1);
    assert_hints(&mixing, P0, 0, 100, "blink 6-10; blink 1-3; breath 2-4; ");
    assert_hints(&mixing, P0, 30, 60, "breath 2-4; ");
    assert_hints(&mixing, P1, 0, 100, "breath 2-4; blink 0-1; ");
    assert_hints(&mixing, U0, 0, 100, "");
    mixing_close(&mixing);
}

TEST(only_whole_pixels_can_stay_in_step)
{
    struct mixing mixing;
    mixing_open(&mixing,
                SHOW("{'name': 'a', 'colors': 'rgb', 'count': 4, 'patch': ["
                     "{'device': 'p0', 'channel': 9}, {'device': 'p1'}]}",
                     ""),
                NULL, NULL, 1);
    const struct device *devices = mixing.shows[0]->rig.devices.items;
    assert_int_equal(channels_in_step(&devices[P0], 0xffff, 0), 0x7e00);
    assert_int_equal(channels_in_step(&devices[P0], 0x2200, 0x0800), 0x7000);
    assert_int_equal(channels_in_step(&devices[P1], 0xffff, 0), 0x001c);
    mixing_close(&mixing);
}

#define RELAYS "{'name': 'a', 'device': 'p0', 'count': 3, 'on_off': true}"

TEST(an_on_off_fixture_is_fully_on_from_a_level_of_one_half)
{
#define RELAY_RIG PCA9955_RIG("{'name': 'a', 'device': 'chip', 'on_off': true}")
#define RISE TRACK("a", "", "{'type': 'fade', 'at': 0, 'for': 8, 'from': 0, 'to': 1}")
    const char *show = "{'cuelight': 1, 'fps': 10, " RELAY_RIG ", 'tracks': [" RISE "]}";
    struct mixing mixing;
    mixing_open(&mixing, show, NULL, NULL, 0.1);
    for (int frame = 0; frame < 80; frame++) {
        EXPECT_DUTIES(&mixing, frame, 0, 0, frame >= 40);
    }
    mixing_close(&mixing);
}

TEST(layers_and_live_levels_never_dim_an_on_off_fixture)
{
    const char *show = SHOW(RELAYS, TRACK("a", "", SET(0.8)));
    struct mixing mixing;
    mixing_open(&mixing, show,
                SHOW(RELAYS, TRACK("a", "'pixels': '1', 'blend': 'multiply',", SET(0.6)) "," TRACK(
                                 "a", "'pixels': '2', 'blend': 'multiply',", SET(0.7))),
                NULL, 1);
    EXPECT_DUTIES(&mixing, 0, P0, 0, 0, 1, 1);
    mixing_close(&mixing);
    mixing_open(&mixing, show, NULL, (const uint8_t[]){127, 128, 254}, 1);
    EXPECT_DUTIES(&mixing, 0, P0, 0, 0, 1, 1);
    mixing_close(&mixing);
}

RUN_TESTS(CASE(a_pixel_in_overlapping_groups_is_painted_once),
          CASE(an_upper_show_covers_only_the_pixels_and_times_that_it_paints),
          CASE(an_upper_show_reaches_fixtures_by_name), CASE(live_levels_go_through_gamma_unmixed),
          CASE(brightness_follows_the_gamma_of_each_fixture),
          CASE(hints_are_those_of_the_device_and_the_window_from_the_bottom_up),
          CASE(only_whole_pixels_can_stay_in_step),
          CASE(an_on_off_fixture_is_fully_on_from_a_level_of_one_half),
          CASE(layers_and_live_levels_never_dim_an_on_off_fixture))
