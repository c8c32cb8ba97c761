#include "base/bits.h"
#include "tests/emulator/rigs.h"
#include "tests/support/shows.h"
#include "tests/support/staged_bus.h"
#include "tests/support/test.h"

#define TRACKS HOLD("a", "#336699", "6") "," HOLD("b", "#cc9966", "6")
#define I2C_PAIR(chip)                                                                             \
    SHOW_OF(I2C_BUS(""), PAIR_OF(chip, ", 'address': '0x60'", ", 'address': '0x61'"),              \
            PAIR_FIXTURES, TRACKS)

/* Plays with a fault on the second chip, and returns the messages. The light must never change. */
static struct short_string play_with(const char *text, struct model_environment fault)
{
    struct playable show = compile_text(text, ALL_TACTICS);
    struct staged_bus bus;
    staged_bus_open(&bus, &show, 0, 0);
    staged_bus_run(&bus, 2 * US_PER_SECOND);
    assert_string_equal((const char *)bus.message.data, "");
    bus.models->models[1]->environment = fault;
    for (int64_t end_us = bus.now_us + 3 * US_PER_SECOND; bus.now_us < end_us;) {
        staged_bus_step(&bus, end_us);
        require(fault.overheated || staged_bus_shows(&bus, bus.player.shown));
    }
    require(bus.player.stats.errors == 0 && !bus.models->models[1]->violation);
    struct short_string messages = format_text("%s", (const char *)bus.message.data);
    staged_bus_close(&bus);
    playable_free(&show);
    return messages;
}

TEST(overheating_is_logged_once)
{
    const char *shows[] = {I2C_PAIR("pca9952"), I2C_PAIR("pca9955"), I2C_PAIR("pca9955b")};
    for (size_t i = 0; i < COUNT_OF(shows); i++) {
        struct short_string log =
            play_with(shows[i], (struct model_environment){.overheated = true});
        assert_contains(log.text, "at 0x61) is too hot");
        assert_int_equal(count_of_part(log.text, "\n"), 1);
    }
}

TEST(chips_that_detect_led_faults_by_themselves_report_them_once)
{
    const char *shows[] = {I2C_PAIR("pca9955b"),
                           SHOW_OF(SPI_BUS(""), SPI_DEVICES, PAIR_FIXTURES, TRACKS)};
    for (size_t i = 0; i < COUNT_OF(shows); i++) {
        /* Channel 15 is unused. */
        struct short_string log = play_with(
            shows[i], (struct model_environment){.open_leds = BIT(4) | BIT(13) | BIT(15)});
        assert_contains(log.text, "an open LED: \"b\" pixel 2, green, on channel 4, and 1 more;");
        assert_int_equal(count_of_part(log.text, "\n"), 1);
        log = play_with(shows[i], (struct model_environment){.shorted_leds = BIT(9)});
        assert_contains(log.text, "a shorted LED: \"b\" pixel 4, red, on channel 9;");
    }
}

TEST(a_fault_test_that_blanks_the_outputs_is_never_run_during_a_show)
{
    struct short_string log =
        play_with(I2C_PAIR("pca9955"), (struct model_environment){.open_leds = BIT(4)});
    assert_string_equal(log.text, "");
}

RUN_TESTS(CASE(overheating_is_logged_once),
          CASE(chips_that_detect_led_faults_by_themselves_report_them_once),
          CASE(a_fault_test_that_blanks_the_outputs_is_never_run_during_a_show))
