/* Tests `play` with hardware faults, and each way in which it can exit. */
#include <errno.h>
#include <signal.h>
#include <unistd.h>

#include "tests/emulator/emulator.h"
#include "tests/emulator/rigs.h"
#include "tests/support/scratch.h"
#include "tests/support/test.h"

static void cycle_power(size_t device)
{
    board_model(device)->chip->model->reset(board_model(device));
}

static void expect_dark_end(struct process *player, int signal, int status)
{
    emulated_finish(player, signal);
    require_that(player->status == status, "status %d: %s", player->status, player->err);
    require(board_is_dark());
}

static void clean_up(struct process *player)
{
    process_free(player);
    emulator_stop();
}

TEST(a_chip_without_power_is_reported_once_and_the_others_continue)
{
    const struct adapter *adapters[] = {&adapter_pi_4, &adapter_pi_5, &adapter_usb_bridge,
                                        &adapter_smbus};
    for (size_t i = 0; i < COUNT_OF(adapters); i++) {
        emulator_start(
            SHOW_OF(I2C_BUS(""), I2C_DEVICES, I2C_FIXTURES,
                    ALTERNATE("a", "#336699", "#993300") "," ALTERNATE("b", "#cc9966", "#00cc66")))
            ->ports.items->adapter = adapters[i];
        board_describe_adapter("i2c-1", adapters[i]->name, 0);
        struct process player = EMULATED("play", "show.json", "--loop");
        AWAIT(SHOWS_STILL_PAIR())
        board_model(0)->environment.unpowered = true;
        for (int lap = 0; lap < 3; lap++) {
            AWAIT(SHOWS_COLOR(1, 0, 0.8, 0.4))
            AWAIT(SHOWS_COLOR(1, 0.8, 0.6, 0.4))
        }
        board_model(0)->environment.unpowered = false;
        cycle_power(0);
        AWAIT(SHOWS_STILL_PAIR())
        expect_dark_end(&player, SIGINT, 0);
        assert_int_equal(count_of_part(player.err, "i2c-1: no answer from \"left\" (PCA9955 at "
                                                   "0x60); check power and the address pins"),
                         1);
        assert_lacks(player.err, "\"right\"");
        clean_up(&player);
    }
}

TEST(a_chip_that_is_missing_at_the_start_joins_later)
{
    emulator_start(STILL_I2C_SHOW(""));
    board_model(1)->environment.unpowered = true;
    struct process player = EMULATED("play", "show.json");
    AWAIT(SHOWS_COLOR(0, 0.2, 0.4, 0.6) && COIN_BLINKS() &&
          has_said(&player, "no answer from \"right\""))
    board_model(1)->environment.unpowered = false;
    AWAIT(SHOWS_STILL_PAIR() && has_said(&player, "is reachable again"))
    expect_dark_end(&player, SIGINT, 0);
    clean_up(&player);
}

TEST(a_silent_reset_is_found_by_reading_back)
{
    emulator_start(STILL_I2C_SHOW(""));
    struct process player = EMULATED("play", "show.json");
    AWAIT(SHOWS_STILL_PAIR() && COIN_BLINKS())
    cycle_power(1);
    cycle_power(2);
    AWAIT(SHOWS_STILL_PAIR() && COIN_BLINKS())
    expect_dark_end(&player, SIGINT, 0);
    assert_contains(player.err, "\"right\" (PCA9952 at 0x61) was reset");
    assert_contains(player.err, "\"coins\" (PCA9551 at 0x62) had wrong register values");
    clean_up(&player);
}

TEST(write_only_chips_are_refreshed)
{
    const char *shows[] = {SHOW_OF(UFM_BUS, UFM_DEVICES, PAIR_FIXTURES, STILL_TRACKS),
                           SHOW_OF(SPI_BUS(""), SPI_DEVICES, PAIR_FIXTURES, STILL_TRACKS)};
    for (size_t i = 0; i < COUNT_OF(shows); i++) {
        emulator_start(shows[i])->ports.items->adapter = &adapter_bit_banged;
        struct process player = EMULATED("play", "show.json");
        AWAIT(SHOWS_STILL_PAIR())
        cycle_power(1);
        require(!SHOWS_STILL_PAIR());
        AWAIT(SHOWS_STILL_PAIR())
        expect_dark_end(&player, SIGINT, 0);
        clean_up(&player);
    }
}

TEST(a_bus_that_times_out_comes_back)
{
    struct port *port = emulator_start(STILL_I2C_SHOW(""))->ports.items;
    struct process player = EMULATED("play", "show.json");
    AWAIT(SHOWS_STILL_PAIR())
    port->failure = ETIMEDOUT;
    cycle_power(0);
    AWAIT(has_said(&player, "the bus timed out while accessing \"left\""))
    port->failure = 0;
    AWAIT(SHOWS_STILL_PAIR() && COIN_BLINKS())
    expect_dark_end(&player, SIGINT, 0);
    clean_up(&player);
}

TEST(an_unplugged_adapter_is_opened_again)
{
    const char *shows[] = {STILL_I2C_SHOW(""), SHOW_OF(SPI_BUS(", 'latch': " ON_PIN(25)),
                                                       SPI_DEVICES, PAIR_FIXTURES, STILL_TRACKS)};
    for (size_t i = 0; i < COUNT_OF(shows); i++) {
        struct port *port = emulator_start(shows[i])->ports.items;
        port->adapter = &adapter_usb_bridge;
        struct process player = EMULATED("play", "show.json");
        AWAIT(SHOWS_STILL_PAIR())
        port_unplug(port);
        cycle_power(0);
        cycle_power(1);
        AWAIT(has_said(&player, "the adapter of bus \"main\" was disconnected"))
        port_plug_in(port);
        AWAIT(SHOWS_STILL_PAIR())
        expect_dark_end(&player, SIGINT, 0);
        assert_int_equal(count_of_part(player.err, "was disconnected"), 1);
        assert_lacks(player.err, "no answer");
        clean_up(&player);
    }
}

#define TWO_BUS_SHOW                                                                               \
    SHOW_OF(I2C_BUS("") ", {'name': 'other', 'type': 'spi', 'clock': 8000000, 'path': 'spidev'}",  \
            I2C_DEVICES ", {'name': 'panel', 'chip': 'tlc5955', 'bus': 'other'}",                  \
            I2C_FIXTURES ", {'name': 'c', 'device': 'panel', 'colors': 'rgb', 'count': 5}",        \
            ALTERNATE("a", "#336699", "#993300") "," ALTERNATE("c", "#cc9966", "#00cc66"))

TEST(a_stalled_bus_delays_neither_the_show_nor_the_blackout_of_another)
{
    struct port *ports = emulator_start(TWO_BUS_SHOW)->ports.items;
    struct process player = EMULATED("play", "show.json", "--loop");
    AWAIT(SHOWS_COLOR(0, 0.2, 0.4, 0.6))
    ports[0].stalled = true;
    AWAIT(ports[0].waiting > 0)
    for (int lap = 0; lap < 2; lap++) {
        AWAIT(SHOWS_COLOR(3, 0, 0.8, 0.4))
        AWAIT(SHOWS_COLOR(3, 0.8, 0.6, 0.4))
    }
    require(kill(player.id, SIGTERM) == 0);
    AWAIT(port_is_dark(&ports[1]))
    ports[0].stalled = false;
    expect_dark_end(&player, 0, 0);
    clean_up(&player);
}

TEST(the_end_and_each_signal_leave_every_output_dark)
{
    const int signals[] = {SIGINT, SIGTERM, SIGHUP, SIGQUIT};
    for (size_t i = 0; i < COUNT_OF(signals); i++) {
        emulator_start(STILL_I2C_SHOW(""));
        struct process player = EMULATED("play", "show.json");
        AWAIT(SHOWS_STILL_PAIR() && COIN_BLINKS())
        expect_dark_end(&player, signals[i], 0);
        assert_contains(player.err, "Played \"show.json\" for ");
        clean_up(&player);
    }
    emulator_start(STILL_I2C_SHOW(""));
    struct process player = EMULATED("play", "show.json", "--from", "2:58.5");
    AWAIT(SHOWS_STILL_PAIR() && COIN_BLINKS())
    expect_dark_end(&player, 0, 0);
    clean_up(&player);
}

/* At 1000 fps, the second block is read after a quarter of a second. */
TEST(a_stream_plays_on_while_its_file_is_overwritten)
{
    emulator_start("{'cuelight': 1, 'fps': 1000, 'rig': {'gamma': 1, 'buses': [" I2C_BUS(
        "") "], 'devices': [" I2C_DEVICES "], 'fixtures': [" I2C_FIXTURES
            "]}, 'tracks': [" HOLD("a", "#336699",
                                   "2") ", {'target': 'b', 'cues': [{'type': 'set', 'at': 1, "
                                        "'for': 1, 'color': '#cc9966'}]}]}");
    struct process compiler = CUELIGHT("compile", "show.json");
    struct process player = EMULATED("play", "show.cuestream", "--loop");
    AWAIT(SHOWS_COLOR(0, 0.2, 0.4, 0.6))
    require(truncate(scratch_path("show.cuestream").text, 0) == 0);
    AWAIT(SHOWS_STILL_PAIR())
    expect_dark_end(&player, SIGTERM, 0);
    process_free(&compiler);
    clean_up(&player);
}

TEST(a_bus_that_fails_to_open_leaves_the_others_dark)
{
    struct port *ports = emulator_start(TWO_BUS_SHOW)->ports.items;
    struct process player = EMULATED("play", "show.json", "--loop");
    AWAIT(SHOWS_COLOR(0, 0.2, 0.4, 0.6))
    emulated_finish(&player, SIGKILL);
    process_free(&player);
    port_unplug(&ports[1]);
    player = EMULATED("play", "show.json");
    emulated_finish(&player, 0);
    require(player.status == 1 && port_is_dark(&ports[0]));
    clean_up(&player);
}

TEST(chips_that_cannot_be_reached_at_the_end_are_reset_or_reported)
{
    struct port *port = emulator_start(STILL_I2C_SHOW(", 'reset': " ON_PIN(4)))->ports.items;
    struct process player = EMULATED("play", "show.json");
    AWAIT(COIN_BLINKS())
    port->failure = ETIMEDOUT;
    expect_dark_end(&player, SIGTERM, 0);
    clean_up(&player);

    port = emulator_start(STILL_I2C_SHOW(""))->ports.items;
    player = EMULATED("play", "show.json");
    AWAIT(COIN_BLINKS())
    port->failure = ETIMEDOUT;
    emulated_finish(&player, SIGTERM);
    assert_int_equal(player.status, 1);
    assert_contains(player.err, "3 devices could not be switched off");
    clean_up(&player);
}

TEST(a_second_player_is_refused_and_off_cleans_up_after_a_kill)
{
    emulator_start(STILL_I2C_SHOW(""));
    struct process first = EMULATED("play", "show.json");
    AWAIT(SHOWS_STILL_PAIR() && COIN_BLINKS())
    struct process second = EMULATED("play", "show.json");
    emulated_finish(&second, 0);
    assert_int_equal(second.status, 1);
    assert_contains(second.err, format_text("held by process %d (", first.id).text);
    assert_contains(second.err, "cuelight play show.json)");
    emulated_finish(&first, SIGKILL);
    require(SHOWS_STILL_PAIR() && COIN_BLINKS());

    struct process off = EMULATED("off", "show.json");
    expect_dark_end(&off, 0, 0);
    process_free(&first);
    process_free(&second);
    clean_up(&off);
}

RUN_TESTS(CASE(a_chip_without_power_is_reported_once_and_the_others_continue),
          CASE(a_chip_that_is_missing_at_the_start_joins_later),
          CASE(a_silent_reset_is_found_by_reading_back), CASE(write_only_chips_are_refreshed),
          CASE(a_bus_that_times_out_comes_back), CASE(an_unplugged_adapter_is_opened_again),
          CASE(a_stalled_bus_delays_neither_the_show_nor_the_blackout_of_another),
          CASE(the_end_and_each_signal_leave_every_output_dark),
          CASE(a_stream_plays_on_while_its_file_is_overwritten),
          CASE(a_bus_that_fails_to_open_leaves_the_others_dark),
          CASE(chips_that_cannot_be_reached_at_the_end_are_reset_or_reported),
          CASE(a_second_player_is_refused_and_off_cleans_up_after_a_kill))
