/* The thresholds are those of WCAG 2, success criterion 2.3.1. */
#include "engine/flash/flash_check.h"

#include "tests/support/process.h"
#include "tests/support/scratch.h"
#include "tests/support/shows.h"
#include "tests/support/test.h"

/* Of twelve lights, "many" has three and "few" two. */
#define FIXTURES                                                                                   \
    "{'name': 'many', 'device': 'chip', 'count': 3, 'gamma': 1},"                                  \
    "{'name': 'few', 'device': 'chip', 'channel': 3, 'count': 2, 'colors': 'rgb', 'gamma': 1},"    \
    "{'name': 'rest', 'device': 'chip', 'channel': 9, 'count': 7, 'gamma': 1}"
#define SHOW_AT(fps, tracks)                                                                       \
    "{'cuelight': 1, 'duration': 20, 'fps': " fps                                                  \
    ", " PCA9955_RIG(FIXTURES) ", 'tracks': [" tracks "]}"
#define TRACK(target, cues) "{'target': '" target "', 'cues': [" cues "]}"
#define BLINK(at, period, more)                                                                    \
    "{'type': 'blink', 'at': " at ", 'for': 4, 'period': " period more "}"
#define LOCKED(at, period, color) BLINK(at, period, ", 'sync': 'locked', 'color': " color)

/* Returns a line for each passage: its start, its end and its percentage. */
static struct short_string passages_of(const char *text, unsigned tactics)
{
    struct playable show = compile_text(text, tactics);
    struct flash_report report = {0};
    struct error error;
    require_that(flash_check(show.stream, NULL, &report, &error), "%s", error.message);
    struct short_string lines = {0};
    for (size_t i = 0; i < report.passages.count; i++) {
        const struct flash_passage *passage = &report.passages.items[i];
        format_append(&lines, "%.1f %.1f %.0f\n", (double)passage->first_frame / show.show->fps,
                      (double)passage->end_frame / show.show->fps, passage->max_fraction * 100);
    }
    free(report.passages.items);
    playable_free(&show);
    return lines;
}

#define assert_passages(tracks, expected)                                                          \
    assert_string_equal(passages_of(SHOW_AT("60", tracks), ALL_TACTICS).text, expected)

TEST(more_than_three_flashes_a_second_are_reported_with_their_times)
{
    assert_passages(TRACK("many", LOCKED("2", "0.2", "1") "," LOCKED("10", "0.2", "1")),
                    "2.0 5.9 25\n10.0 13.9 25\n");
    assert_passages(TRACK("many", LOCKED("2", "0.333334", "1")), "");
    assert_passages(TRACK("many", LOCKED("2", "0.32", "1")), "2.0 6.0 25\n");
}

TEST(a_quarter_of_the_lights_must_flash_and_any_colour_counts)
{
    assert_passages(TRACK("few", LOCKED("2", "0.2", "1")), "");
    assert_passages(
        TRACK("few", LOCKED("2", "0.2", "'blue'")) "," TRACK("rest", LOCKED("4", "0.2", "1")),
        "4.0 7.9 75\n");
}

TEST(small_changes_and_those_near_full_light_are_no_flashes)
{
    assert_passages(TRACK("many", LOCKED("2", "0.2", "0.09")), "");
    assert_passages(TRACK("many", LOCKED("2", "0.2", "0.11")), "2.0 5.9 25\n");
#define OVER(base)                                                                                 \
    TRACK("many", LOCKED("2", "0.2", "1"))                                                         \
    ", {'target': 'many', 'blend': 'max', 'cues': [{'type': 'set', 'at': 0, 'for': 20, "           \
    "'color': " base "}]}"
    assert_passages(OVER("0.82"), "");
    assert_passages(OVER("0.78"), "2.1 5.9 25\n"); /* its first change is a fall */
}

TEST(a_blink_on_the_chip_counts_even_between_the_frames)
{
    const char *text = SHOW_AT("10", TRACK("many", BLINK("2", "0.131", ", 'color': 1")));
    struct playable show = compile_text(text, ALL_TACTICS);
    assert_int_equal(show.report.blinks.list.items[0].verdict, BLINK_ON_CHIP);
    playable_free(&show);
    assert_string_equal(passages_of(text, ALL_TACTICS).text, "2.0 6.0 25\n");
    assert_passages(TRACK("many", BLINK("2", "0.524", ", 'color': 1")), "");
}

#define STROBE_ON(bus, device, color)                                                              \
    "{'cuelight': 1, 'duration': 8, " RIG_OF(                                                      \
        bus, device,                                                                               \
        "{'name': 'a', 'device': 'chip', 'gamma': 1, "                                             \
        "'gain': [0.5]}") ", 'tracks': [" TRACK("a", LOCKED("2", "0.2", color)) "]}"
#define BRIGHT_AND_FAINT(bus, device)                                                              \
    {                                                                                              \
        STROBE_ON(bus, device, "0.12"), STROBE_ON(bus, device, "0.08")                             \
    }

TEST(every_kind_of_chip_is_judged_by_its_own_full_light)
{
    const char *const shows[][2] = {
        BRIGHT_AND_FAINT("'type': 'i2c', 'clock': 400000", "'chip': 'pca9955', 'address': 96"),
        BRIGHT_AND_FAINT("'type': 'i2c', 'clock': 400000",
                         "'chip': 'pca9685', 'address': 64, 'invert': true"),
        BRIGHT_AND_FAINT("'type': 'spi', 'clock': 400000", "'chip': 'tlc5955'"),
        BRIGHT_AND_FAINT("'type': 'e131'", "'chip': 'dmx'"),
    };
    for (size_t i = 0; i < COUNT_OF(shows); i++) {
        assert_string_equal(passages_of(shows[i][0], ALL_TACTICS).text, "2.0 5.9 100\n");
        assert_string_equal(passages_of(shows[i][1], ALL_TACTICS).text, "");
    }
}

TEST(check_gives_the_passages_as_advice)
{
    scratch_write("show.json", SHOW_AT("50", TRACK("rest", LOCKED("2", "0.2", "1"))));
    expect_success(CUELIGHT("compile", "show.json"));
    const char *const files[] = {"show.json", "show.cuestream"};
    for (size_t i = 0; i < COUNT_OF(files); i++) {
        const char *output = expect_success(CUELIGHT("check", files[i]));
        assert_contains(output, "from 0:02.000 to 0:05.920, up to 58 % of them");
        assert_contains(output, "advice, not a certificate");
    }
}

RUN_TESTS(CASE(more_than_three_flashes_a_second_are_reported_with_their_times),
          CASE(a_quarter_of_the_lights_must_flash_and_any_colour_counts),
          CASE(small_changes_and_those_near_full_light_are_no_flashes),
          CASE(a_blink_on_the_chip_counts_even_between_the_frames),
          CASE(every_kind_of_chip_is_judged_by_its_own_full_light),
          CASE(check_gives_the_passages_as_advice))
