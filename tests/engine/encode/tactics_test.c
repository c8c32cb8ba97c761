/* Tests of whole buses. Each bound is the cost of the ideal encoding of that kind of show. */
#include "engine/compile/verify.h"
#include "formats/show_file.h"
#include "tests/support/live_bus.h"
#include "tests/support/sample_shows.h"
#include "tests/support/scratch.h"
#include "tests/support/shows.h"
#include "tests/support/test.h"

static struct playable open_sample(struct sample sample, unsigned tactics)
{
    sample.buses = 1;
    return open_verified(sample_write(sample).text, tactics);
}

static void assert_max_bytes(enum sample_kind kind, int seconds, uint64_t bytes)
{
    struct playable playable =
        open_sample((struct sample){.kind = kind, .seconds = seconds}, ALL_TACTICS);
    assert_in_range(playable.report.buses.items[0].bytes, 1, bytes);
    playable_free(&playable);
}

TEST(a_group_blink_sends_nothing_between_its_first_frame_and_the_blackout)
{
    struct playable playable =
        open_sample((struct sample){.kind = SAMPLE_GROUP_BLINK, .seconds = 30}, ALL_TACTICS);
    assert_string_equal(frames_of(playable.stream),
                        "0.000000 b0 70:82ffffffff\n30.000000 b0 70:8200000000\n");
    playable_free(&playable);
}

TEST(common_shows_cost_one_broadcast_for_each_change)
{
    assert_max_bytes(SAMPLE_LOCKED_BLINK, 30, 120 * 3);  /* GRPPWM at each edge */
    assert_max_bytes(SAMPLE_MASTER_FADE, 30, 1500 * 3);  /* GRPPWM in each frame */
    assert_max_bytes(SAMPLE_MARQUEE, 30, 151 * 6);       /* four LEDOUTs at each step */
    assert_max_bytes(SAMPLE_WASH, 10, 501 * 18);         /* sixteen levels */
    assert_max_bytes(SAMPLE_MIRRORED, 10, 4 * 501 * 18); /* the same for each of four sets */
}

TEST(a_device_can_opt_out_of_group_dimming)
{
    struct playable playable = open_sample(
        (struct sample){
            .kind = SAMPLE_MASTER_FADE, .seconds = 3, .device_fields = ", 'group_dimming': false"},
        ALL_TACTICS);
    assert_lacks(frames_of(playable.stream), ":88");
    assert_int_equal(playable.report.buses.items[0].saved[TACTIC_GROUP_DIMMING], 0);
    playable_free(&playable);
}

TEST(a_shared_bus_avoids_general_calls_and_default_or_listed_addresses)
{
    struct playable playable =
        open_sample((struct sample){.kind = SAMPLE_MARQUEE,
                                    .seconds = 1,
                                    .bus_fields = ", 'shared': true, 'other_addresses': ['0x10']"},
                    ALL_TACTICS);
    const char *text = dump_with(playable.stream, (struct dump_options){0});
    const char *const forbidden[] = {" 00:", " 70:", " 76:", " 10:"};
    for (size_t i = 0; i < COUNT_OF(forbidden); i++) {
        assert_lacks(text, forbidden[i]);
    }
    assert_contains(text, " 11:82");
    playable_free(&playable);
}

TEST(a_one_address_bus_counts_a_stop_for_each_address)
{
    struct sample sample = {.kind = SAMPLE_INDEPENDENT, .seconds = 1};
    struct playable joined = open_sample(sample, 0);
    sample.bus_fields = ", 'one_address': true";
    struct playable apart = open_sample(sample, 0);
    const struct bus_report *before = joined.report.buses.items;
    const struct bus_report *after = apart.report.buses.items;
    assert_true(after->stops > 8 * before->stops);
    const double clocks_per_frame = 1000000.0 / 50;
    assert_near((after->load.sum - before->load.sum) * clocks_per_frame,
                after->stops - before->stops, 1e-6);
    for (const char *line = frames_of(apart.stream); *line; line = strchr(line, '\n') + 1) {
        const char *first = strchr(line, ':');
        for (const char *at = first; *at != '\n'; at++) {
            assert_true(*at != ':' || strncmp(at - 2, first - 2, 2) == 0);
        }
    }
    playable_free(&joined);
    playable_free(&apart);
}

/* At 100 kHz a frame holds 2,000 clocks, and sixteen full chips take 2,609. */
static const struct sample too_much = {
    .kind = SAMPLE_INDEPENDENT, .buses = 1, .seconds = 2, .clock_hz = 100000};

TEST(an_overload_error_gives_the_time_bus_load_and_fixes)
{
    struct problems problems = {0};
    struct playable playable;
    assert_false(playable_open(&playable, sample_write(too_much).text, &(struct compile_options){0},
                               &problems));
    const char *const parts[] = {
        "rig.buses[0].clock: at 0:0", "bus \"b0\" needs 13", "raise its \"clock\" to 13",
        "lower \"fps\" to about 3",   "another bus",         "--fit"};
    for (size_t i = 0; i < COUNT_OF(parts); i++) {
        assert_contains(problems.list.items[0].message, parts[i]);
    }
    problems_free(&problems);
}

TEST(preloading_flattens_a_peak_that_would_not_fit)
{
    struct playable playable = open_sample(too_much, ALL_TACTICS);
    assert_true(playable.report.buses.items[0].load.peak <= 1);
    playable_free(&playable);
}

TEST(hidden_levels_are_loaded_in_a_quiet_frame)
{
    /* At 9 kHz a frame holds 19 bytes: the second scene's levels, but not its selectors too. */
    const char *show =
        "{'cuelight': 1, " RIG_OF("'type': 'i2c', 'clock': 9000",
                                  "'chip': 'pca9955', 'address': 96",
                                  "{'name': 'a', 'device': 'chip', 'colors': 'rgb', 'count': "
                                  "5}") ","
                                        "'tracks': [{'target': 'a', 'cues': [{'type': 'set', "
                                        "'at': 0, 'for': 1, 'color': '#80c0f0'},"
                                        "{'type': 'set', 'at': 2, 'for': 1, 'color': "
                                        "'#f08060'},"
                                        "{'type': 'set', 'at': 3.5, 'for': 0.1, 'color': "
                                        "'#f08060'},"
                                        "{'type': 'set', 'at': 4, 'for': 0.1, 'color': "
                                        "'#f08060'}]}]}";
    struct playable playable = compile_text(show, 1U << TACTIC_SWITCHING | 1U << TACTIC_PRELOAD);
    assert_contains(frames_of(playable.stream), "\n2.000000 main 60:82aaaaaa2a\n");
    playable_free(&playable);
}

static struct playable open_fitted(const char *path, unsigned tactics)
{
    struct problems problems = {0};
    struct playable playable;
    require(playable_open(&playable, path,
                          &(struct compile_options){.tactics = tactics, .fit = true}, &problems));
    const struct bus_report *report = playable.report.buses.items;
    assert_true(report->fitted_frames > 0 && report->worst_error > 0);
    struct error error;
    struct verify_options options = {.from_frame = FRAME_OF_SETUP};
    assert_false(verify(playable.stream, &options, &error));
    options.is_fitted = true;
    require_that(verify(playable.stream, &options, &error), "%s", error.message);
    return playable;
}

TEST(fitting_keeps_each_frame_within_its_time_and_catches_up)
{
    struct playable playable = open_fitted(sample_write(too_much).text, 0);
    struct block_reader reader = {.stream = playable.stream->buses.items};
    struct error error;
    for (int64_t frame = 0; frame < playable.show->frame_count; frame++) {
        struct traffic traffic;
        require(block_reader_frame(&reader, frame, &traffic, &error));
        assert_in_range(traffic_measure(traffic, BUS_I2C).clocks, 0, 2000);
    }
    assert_true(verify(playable.stream, &(struct verify_options){.from_frame = 5}, &error));
    block_reader_free(&reader);
    playable_free(&playable);

    playable = open_fitted(
        sample_write((struct sample){SAMPLE_MIRRORED, 1, 4, .clock_hz = 12000}).text, ALL_TACTICS);
    playable_free(&playable);
}

TEST(fitting_sends_the_most_visible_change_first)
{
    struct short_string path = scratch_write(
        "fit.json", "{'cuelight': 1, " RIG_OF("'type': 'i2c', 'clock': 1500",
                                              "'chip': 'pca9955', 'address': 96",
                                              "{'name': 'dim', 'device': 'chip', 'gamma': 1},"
                                              "{'name': 'bright', 'device': 'chip', 'channel': "
                                              "8}") ", 'tracks': ["
                                                    "{'target': 'dim', 'cues': [{'type': 'set', "
                                                    "'at': 0, 'for': 1, 'color': 0.125}]},"
                                                    "{'target': 'bright', 'cues': [{'type': "
                                                    "'set', 'at': 0, 'for': 1, 'color': 1}]}]}");
    struct playable playable = open_fitted(path.text, 0);
    assert_contains(frames_of(playable.stream), "0.000000 main 60:92ff\n0.020000 main 60:8a20\n");
    assert_near(playable.report.buses.items[0].worst_error, 0.125, 1e-6);
    playable_free(&playable);
}

/* A frame has 30 clocks, and a message of three bytes takes 29. */
TEST(a_pca9685_is_fitted_change_by_change)
{
    const char *show = "{'cuelight': 1, " RIG_OF(
        "'type': 'i2c', 'clock': 1500", "'chip': 'pca9685', 'address': 64",
        "{'name': 'dim', 'device': 'chip', 'gamma': 1}, {'name': 'bright', 'device': 'chip', "
        "'gamma': 1, 'channel': 8}") ", 'tracks': [{'target': 'dim', 'cues': [{'type': 'set', "
                                     "'at': 0, 'for': 1, 'color': 0.125}]},"
                                     "{'target': 'bright', 'cues': [{'type': 'set', 'at': 0, "
                                     "'for': 1, 'color': 0.75}]}]}";
    struct playable playable = open_fitted(scratch_write("fit.json", show).text, 0);
    assert_contains(frames_of(playable.stream), "0.000000 main 40:290d\n0.020000 main 40:0902\n");
    playable_free(&playable);
}

#define BLINK_BESIDE(cues)                                                                         \
    "{'cuelight': 1, " PCA9955_RIG(                                                                \
        "{'name': 'a', 'device': 'chip', 'colors': 'rgb', 'count': 5}, {'name': 'lamp', "          \
        "'device': 'chip', 'channel': 15}") ", 'tracks': [{'target': 'a', 'cues': [" cues          \
                                            "]}, {'target': 'lamp', 'cues': [{'type': 'blink', "   \
                                            "'at': 0, 'for': 8, 'color': 1, 'period': 1}]}]}"

/* The fade takes one write for each group level, and the blink one for each edge. */
TEST(a_blink_is_streamed_if_its_blinker_would_displace_a_larger_saving)
{
    struct short_string path = scratch_write(
        "blink.json",
        BLINK_BESIDE("{'type': 'fade', 'at': 0, 'for': 8, 'from': 0, 'to': '#8be14b'}"));
    struct playable compiled = open_verified(path.text, ALL_TACTICS);
    struct playable live = open_live(path.text);
    assert_int_equal(compiled.report.blinks.list.items[0].verdict, BLINK_NO_SAVING);
    assert_in_range(compiled.report.buses.items[0].bytes, 1, 3 * (256 + 16));
    assert_in_range(live_show_bytes(&live, 1), 1, 3 * (256 + 16));
    playable_free(&compiled);
    playable_free(&live);
}

TEST(a_blinks_reported_saving_is_what_switching_the_blinkers_off_costs)
{
    const char *show = BLINK_BESIDE("{'type': 'set', 'at': 0, 'for': 8, 'color': '#8be14b'}");
    struct playable with = compile_text(show, ALL_TACTICS);
    struct playable without = compile_text(show, ALL_TACTICS & ~(1U << TACTIC_BLINKERS));
    assert_int_equal(with.report.blinks.list.items[0].verdict, BLINK_ON_CHIP);
    assert_int_equal(with.report.blinks.list.items[0].saving,
                     without.report.buses.items[0].bytes - with.report.buses.items[0].bytes);
    playable_free(&with);
    playable_free(&without);
}

#define LIT_FROM(pixel, at)                                                                        \
    "{'target': 'a', 'pixels': '" pixel "', 'cues': [{'type': 'set', 'at': " at                    \
    ", 'for': 1, 'color': 0.25}, {'type': 'fade', 'at': 1, 'for': 8, 'from': 0.25, 'to': 0.9}]}"
#define FOUR_FADES                                                                                 \
    LIT_FROM("1", "0") "," LIT_FROM("5", "0.1") "," LIT_FROM("9", "0.2") "," LIT_FROM("13", "0.3")
#define TOLERANT_RIG(device)                                                                       \
    RIG_OF("'type': 'i2c', 'clock': 100000", device ", 'address': 96, 'tolerance': 1",             \
           "{'name': 'a', 'device': 'chip', 'gamma': 1, 'count': 16}")
#define SLOW_FADE_ON(device) "{'cuelight': 1, " TOLERANT_RIG(device) ", 'tracks': [" FOUR_FADES "]}"

/* Four channels, too far apart to share a message, would all be written in the same frames. */
TEST(writes_are_spread_within_the_margin_away_from_a_new_peak)
{
    const char *shows[] = {SLOW_FADE_ON("'chip': 'pca9955', 'group_dimming': false"),
                           SLOW_FADE_ON("'chip': 'pca9685', 'offset': 0")};
    const unsigned tactics = 1U << TACTIC_TOLERANCE | 1U << TACTIC_WRITE_ALL;
    for (size_t i = 0; i < COUNT_OF(shows); i++) {
        struct playable together = compile_text(shows[i], tactics);
        struct playable spread = compile_text(shows[i], tactics | 1U << TACTIC_PRELOAD);
        require_that(spread.report.buses.items[0].load.peak <
                         together.report.buses.items[0].load.peak,
                     "show %zu: %g against %g", i, spread.report.buses.items[0].load.peak,
                     together.report.buses.items[0].load.peak);
        playable_free(&together);
        playable_free(&spread);
    }
}

TEST(a_slow_chain_is_fitted_by_leaving_frames_out)
{
    struct short_string path = scratch_write(
        "chain.json", "{'cuelight': 1, " RIG_OF(
                          "'type': 'spi', 'clock': 19400", "'chip': 'tlc5955'",
                          "{'name': 'a', 'device': 'chip'}") ", 'tracks': [{'target': 'a', 'cues': "
                                                             "[{'type': 'fade', 'at': 0, 'for': 1, "
                                                             "'from': 1, 'to': 0.5}]}]}");
    struct playable playable = open_fitted(path.text, ALL_TACTICS);
    assert_int_equal(playable.report.buses.items[0].bytes, 26 * 97); /* a latch takes two frames */
    playable_free(&playable);
}

static void note_progress(void *context, double fraction_done)
{
    double *last = context;
    *last = fraction_done > *last && fraction_done <= 1 ? fraction_done : INFINITY;
}

TEST(progress_never_decreases)
{
    double last = 0;
    struct problems problems = {0};
    struct playable playable;
    struct compile_options options = {
        .tactics = ALL_TACTICS, .progress = note_progress, .context = &last};
    require(playable_open(&playable,
                          sample_write((struct sample){SAMPLE_MIRRORED, 2, 16, .clock_hz = 0}).text,
                          &options, &problems));
    assert_true(last > 0.9 && last <= 1);
    playable_free(&playable);
}

RUN_TESTS(CASE(a_pca9685_is_fitted_change_by_change),
          CASE(a_blink_is_streamed_if_its_blinker_would_displace_a_larger_saving),
          CASE(a_blinks_reported_saving_is_what_switching_the_blinkers_off_costs),
          CASE(writes_are_spread_within_the_margin_away_from_a_new_peak),
          CASE(a_group_blink_sends_nothing_between_its_first_frame_and_the_blackout),
          CASE(common_shows_cost_one_broadcast_for_each_change),
          CASE(a_device_can_opt_out_of_group_dimming),
          CASE(a_shared_bus_avoids_general_calls_and_default_or_listed_addresses),
          CASE(a_one_address_bus_counts_a_stop_for_each_address),
          CASE(an_overload_error_gives_the_time_bus_load_and_fixes),
          CASE(preloading_flattens_a_peak_that_would_not_fit),
          CASE(hidden_levels_are_loaded_in_a_quiet_frame),
          CASE(fitting_keeps_each_frame_within_its_time_and_catches_up),
          CASE(fitting_sends_the_most_visible_change_first),
          CASE(a_slow_chain_is_fitted_by_leaving_frames_out), CASE(progress_never_decreases))
