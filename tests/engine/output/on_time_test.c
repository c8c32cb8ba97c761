/* Each frame's last STOP or latch falls on the frame's time. The clock is injected. */
#include "tests/emulator/rigs.h"
#include "tests/support/busy_show.h"
#include "tests/support/shows.h"
#include "tests/support/staged_bus.h"
#include "tests/support/test.h"

enum { FRAME_US = 20000 };

#define FADE(target, seconds)                                                                      \
    "{'target': '" target "', 'cues': [{'type': 'fade', 'at': 0, 'for': " seconds                  \
    ", 'from': '#204060', 'to': 1}]}"
#define I2C_FADE(seconds) SHOW_OF(I2C_BUS(""), I2C_DEVICES, I2C_FIXTURES, FADE("a", seconds))

struct playback {
    struct playable show;
    struct staged_bus bus;
    int64_t start_us; /* the clock time of frame 0 */
};

/* Starts as `play` does, with time to send the first frame. */
static void start(struct playback *test, struct playable show)
{
    test->show = show;
    staged_bus_open(&test->bus, &test->show, 0, 0);
    test->start_us = test->bus.playhead.clock_us += MAX_RESPONSE_US;
}

static void finish(struct playback *test)
{
    staged_bus_close(&test->bus);
    playable_free(&test->show);
}

/* Sends `count` frames, and returns the largest distance between a STOP and its frame's time. */
static int64_t worst_error_us(struct playback *test, int count)
{
    int64_t worst_us = 0;
    for (int i = 0; i < count; i++) {
        int64_t frame = staged_bus_send(&test->bus);
        worst_us = MAX(worst_us, llabs(test->bus.stop_us - test->start_us - frame * FRAME_US));
    }
    return worst_us;
}

TEST(every_bus_type_changes_its_outputs_at_the_time_of_the_frame)
{
    const char *shows[] = {
        I2C_FADE("1"),
        SHOW_OF(I2C_BUS(", 'one_address': true"), I2C_DEVICES, I2C_FIXTURES,
                FADE("a", "1") "," FADE("b", "1")),
        SHOW_OF(UFM_BUS, UFM_DEVICES, PAIR_FIXTURES, FADE("a", "1")),
        SHOW_OF(SPI_BUS(""), PAIR_OF("tlc5955", "", ""), PAIR_FIXTURES, FADE("a", "1")),
    };
    for (size_t i = 0; i < COUNT_OF(shows); i++) {
        struct playback test;
        start(&test, compile_text(shows[i], ALL_TACTICS));
        assert_in_range(worst_error_us(&test, 51), 0, 2);
        require(test.bus.player.stats.ended && test.bus.player.stats.late_frames == 0);
        finish(&test);
    }
}

TEST(a_chain_allows_for_the_currents_that_precede_each_frame)
{
    struct playback test;
    start(&test, compile_text(SHOW_OF(SPI_BUS(""), SPI_DEVICES, PAIR_FIXTURES, FADE("a", "1")),
                              ALL_TACTICS));
    assert_int_equal(worst_error_us(&test, 45), 0);
    finish(&test);
}

TEST(a_network_bus_starts_sending_at_the_time_of_the_frame)
{
    struct playback test;
    start(&test,
          compile_text(SHOW_OF("{'name': 'net', 'type': 'e131', 'host': '127.0.0.1'}",
                               "{'name': 'u', 'chip': 'dmx', 'bus': 'net', 'universe': 1}",
                               "{'name': 'a', 'device': 'u', 'colors': 'rgb'}", FADE("a", "1")),
                       ALL_TACTICS));
    for (int64_t frame = 0; frame < 50; frame++) {
        int64_t busy_us = test.bus.player.stats.busy_us;
        require(staged_bus_send(&test.bus) == frame);
        busy_us = test.bus.player.stats.busy_us - busy_us;
        assert_int_equal(test.bus.stop_us - busy_us, test.start_us + frame * FRAME_US);
    }
    assert_int_equal(test.bus.player.stats.worst_lateness_us, 0);
    finish(&test);
}

TEST(health_checks_fit_between_the_frames_of_a_busy_bus)
{
    struct playback test;
    start(&test, busy_show_open(20));
    assert_int_equal(worst_error_us(&test, 950), 0);
    assert_near((double)test.bus.player.stats.busy_us / 950 / FRAME_US, 0.9, 0.02);
    for (size_t i = 0; i < test.bus.player.link.units.count; i++) {
        require(test.bus.player.link.units.items[i].due_us > test.bus.now_us - 3000000);
    }
    finish(&test);
}

TEST(a_bus_without_gaps_is_still_checked)
{
    struct playback test;
    start(&test, compile_text(SHOW_OF(SPI_BUS(""), PAIR_OF("tlc5955", "", ""), PAIR_FIXTURES,
                                      FADE("a", "5")),
                              ALL_TACTICS));
    test.bus.overhead_us = 19500;
    for (int second = 0; second < 4; second++) {
        staged_bus_run(&test.bus, 1000000);
        require(test.bus.player.link.units.items[0].due_us > test.bus.now_us - 500000);
    }
    finish(&test);
}

TEST(an_adapter_that_is_slower_or_faster_than_its_clock_is_allowed_for)
{
    for (int64_t overhead_us = -50; overhead_us < 10000; overhead_us += 8000) {
        struct playback test;
        start(&test, compile_text(SHOW_OF(SPI_BUS(""), PAIR_OF("tlc5955", "", ""), PAIR_FIXTURES,
                                          FADE("a", "1")),
                                  ALL_TACTICS));
        test.bus.overhead_us = overhead_us;
        assert_int_equal(worst_error_us(&test, 1), llabs(overhead_us));
        worst_error_us(&test, 2);
        assert_int_equal(test.bus.player.stats.late_frames, overhead_us > LATE_US ? 2 : 0);
        assert_int_equal(worst_error_us(&test, 15), 0);
        finish(&test);
    }
}

TEST(interrupted_or_short_transfers_do_not_make_later_frames_early)
{
    struct transfer_time time = {0};
    transfer_time_record(&time, 1000, 90000);
    transfer_time_record(&time, 1000, 90000);
    assert_int_equal(transfer_time_predict_us(&time, 1000), 1000);
    for (int i = 0; i < TRANSFER_HISTORY; i++) {
        transfer_time_record(&time, 100, 400);
    }
    assert_int_equal(transfer_time_predict_us(&time, 10000), 10300);
    assert_int_equal(transfer_time_predict_us(&time, 50), 200);
}

TEST(a_pause_during_a_transfer_returns_to_the_paused_frame)
{
    struct playback test;
    struct staged_bus *bus = &test.bus;
    start(&test, busy_show_open(20));
    while (staged_bus_send(bus) < 10) {
    }
    playhead_advance(&bus->playhead, bus->stop_us - 1000);
    playhead_toggle(&bus->playhead);
    staged_bus_run(bus, 500000);
    require(bus->player.shown == 9 && staged_bus_shows(bus, 9));
    assert_int_equal(bus->player.stats.late_frames, 0);

    playhead_advance(&bus->playhead, bus->now_us);
    playhead_toggle(&bus->playhead);
    require(staged_bus_send(bus) == 10 && staged_bus_shows(bus, 10));
    finish(&test);
}

TEST(a_playhead_that_stops_short_does_not_take_a_frame_back)
{
    struct playback test;
    struct staged_bus *bus = &test.bus;
    start(&test, compile_text(I2C_FADE("1"), ALL_TACTICS));
    worst_error_us(&test, 11);
    playhead_advance(&bus->playhead, bus->stop_us - 10);
    bus->playhead.clock_us += 500000; /* as when the audio underruns */
    test.start_us += 500000;
    require(staged_bus_send(bus) == 11);
    assert_int_equal(bus->stop_us, test.start_us + 11 * FRAME_US);
    finish(&test);
}

TEST(a_busy_bus_is_back_on_time_a_second_after_a_seek)
{
    struct playback test;
    struct staged_bus *bus = &test.bus;
    start(&test, busy_show_open(20));
    worst_error_us(&test, 50);
    playhead_advance(&bus->playhead, bus->now_us);
    playhead_seek(&bus->playhead, 500 * FRAME_US);
    test.start_us = bus->now_us - 500 * FRAME_US;
    require(staged_bus_send(bus) == 500 && staged_bus_shows(bus, 500));
    worst_error_us(&test, 50);
    assert_int_equal(worst_error_us(&test, 100), 0);
    finish(&test);
}

TEST(a_rate_offset_moves_the_stops)
{
    struct playback test;
    start(&test, compile_text(I2C_FADE("1"), ALL_TACTICS));
    test.bus.playhead.rate_offset = 0.25;
    for (int64_t frame = 0; frame < 50; frame++) {
        require(staged_bus_send(&test.bus) == frame);
        assert_int_equal(test.bus.stop_us, test.start_us + frame * FRAME_US * 4 / 5);
    }
    finish(&test);
}

TEST(new_controls_go_out_with_the_next_frame)
{
    struct playback test;
    start(&test, compile_text(I2C_FADE("1"), ALL_TACTICS));
    worst_error_us(&test, 1);
    for (int64_t frame = 1; frame < 20; frame++) {
        struct live_controls controls = {.brightness = frame % 2 ? 0.5 : 1};
        bus_player_set_controls(&test.bus.player, &controls);
        assert_int_equal(worst_error_us(&test, 1), 0);
        require(test.bus.player.shown == frame &&
                staged_bus_shows(&test.bus, frame) == (controls.brightness == 1));
    }
    finish(&test);
}

TEST(new_controls_do_not_wait_while_paused_or_in_a_loop_of_one_frame)
{
    for (int is_paused = 0; is_paused < 2; is_paused++) {
        struct playback test;
        start(&test, compile_text(is_paused ? I2C_FADE("1") : I2C_FADE("0.02"), ALL_TACTICS));
        test.bus.playhead.playing = !is_paused;
        test.bus.playhead.looping = true;
        staged_bus_run(&test.bus, 200000);
        require(staged_bus_shows(&test.bus, 0));
        bus_player_set_controls(&test.bus.player, &(struct live_controls){.brightness = 0.5});
        staged_bus_step(&test.bus, NEVER);
        require(!staged_bus_shows(&test.bus, 0) && test.bus.player.stats.late_frames == 0);
        finish(&test);
    }
}

TEST(a_loop_of_two_frames_shows_both)
{
    struct playback test;
    start(&test, compile_text(I2C_FADE("0.04"), ALL_TACTICS));
    test.bus.playhead.looping = true;
    for (int64_t count = 0; count < 20; count++) {
        require(staged_bus_send(&test.bus) == count % 2);
        assert_int_equal(test.bus.stop_us, test.start_us + count * FRAME_US);
    }
    finish(&test);
}

RUN_TESTS(CASE(every_bus_type_changes_its_outputs_at_the_time_of_the_frame),
          CASE(a_chain_allows_for_the_currents_that_precede_each_frame),
          CASE(a_network_bus_starts_sending_at_the_time_of_the_frame),
          CASE(health_checks_fit_between_the_frames_of_a_busy_bus),
          CASE(a_bus_without_gaps_is_still_checked),
          CASE(an_adapter_that_is_slower_or_faster_than_its_clock_is_allowed_for),
          CASE(interrupted_or_short_transfers_do_not_make_later_frames_early),
          CASE(a_pause_during_a_transfer_returns_to_the_paused_frame),
          CASE(a_playhead_that_stops_short_does_not_take_a_frame_back),
          CASE(a_busy_bus_is_back_on_time_a_second_after_a_seek),
          CASE(a_rate_offset_moves_the_stops), CASE(new_controls_go_out_with_the_next_frame),
          CASE(new_controls_do_not_wait_while_paused_or_in_a_loop_of_one_frame),
          CASE(a_loop_of_two_frames_shows_both))
