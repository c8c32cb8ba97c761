/* Tests `play` on each kind of adapter. */
#include <signal.h>
#include <sys/stat.h>

#include "tests/emulator/emulator.h"
#include "tests/emulator/rigs.h"
#include "tests/support/scratch.h"
#include "tests/support/test.h"

#define MOVING_TRACKS ALTERNATE("a", "#336699", "#993300") "," ALTERNATE("b", "#336699", "#00cc66")
#define MOVING_I2C_SHOW(more)                                                                      \
    SHOW_OF(I2C_BUS(more), I2C_DEVICES, I2C_FIXTURES,                                              \
            MOVING_TRACKS "," ALTERNATE("coin", "white", "black"))

/* Plays two loops, then stops the player. */
static struct process play_moving_pair(void)
{
    struct process player = EMULATED("play", "show.json", "--loop");
    for (int lap = 0; lap < 2; lap++) {
        AWAIT(SHOWS_COLOR(0, 0.2, 0.4, 0.6) && SHOWS_COLOR(1, 0.2, 0.4, 0.6))
        AWAIT(SHOWS_COLOR(0, 0.6, 0.2, 0) && SHOWS_COLOR(1, 0, 0.8, 0.4))
    }
    emulated_finish(&player, SIGINT);
    require_that(player.status == 0, "%s", player.err);
    assert_contains(player.err, " 0 errors");
    require(board_is_dark());
    return player;
}

static void expect_refusal(const char *message)
{
    struct process player = EMULATED("play", "show.json");
    emulated_finish(&player, 0);
    assert_contains(player.err, message);
    assert_int_equal(player.status, 1);
    require(board_is_dark());
    process_free(&player);
    emulator_stop();
}

TEST(every_i2c_adapter_plays_and_reports_its_limits_once)
{
    static const struct {
        const struct adapter *adapter;
        const char *loss;
    } cases[] = {
        {&adapter_pi_4, NULL},
        {&adapter_bit_banged, NULL},
        {&adapter_pi_5, "allows only one address per call"},
        {&adapter_usb_bridge, "allows only 1 message per call"},
        {&adapter_short_messages, "allows only 10 bytes per message"},
        {&adapter_smbus, "is limited to SMBus"},
        {&adapter_smbus_bytes, "is limited to SMBus"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        struct port *port = emulator_start(MOVING_I2C_SHOW(""))->ports.items;
        port->adapter = cases[i].adapter;
        struct process player = play_moving_pair();
        assert_int_equal(count_of_part(player.err, "this adapter"), cases[i].loss != NULL);
        assert_contains(player.err, cases[i].loss ? cases[i].loss : "Played");
        assert_int_equal(port->refusals_of_live_data, 0);
        assert_int_equal(port->resets, 1); /* so there is none at the loop point */
        process_free(&player);
        emulator_stop();
    }
}

TEST(a_message_that_rolls_over_is_split_correctly)
{
    struct board *board = emulator_start(
        SHOW_OF(I2C_BUS(""), I2C_DEVICES,
                "{'name': 'low', 'device': 'left', 'colors': 'rgb', 'count': 2},"
                "{'name': 'high', 'device': 'left', 'channel': 10, 'colors': 'rgb', 'count': 2},"
                "{'name': 'still', 'device': 'left', 'channel': 6, 'colors': 'rgba'}",
                ALTERNATE("low", "#336699", "#99cc33") "," ALTERNATE(
                    "high", "#663399", "#cc9966") "," HOLD("still", "#0033cc", "0.2")));
    board->ports.items->adapter = &adapter_short_messages;
    struct process dump = CUELIGHT("dump", "show.json");
    assert_contains(dump.out, "0.100000 main 60:94"); /* from PWM10, wrapping around to PWM5 */
    struct process player = EMULATED("play", "show.json", "--loop");
    AWAIT(board_shows(0, 10, 0.8) && board_shows(0, 3, 0.6) && board_shows(0, 5, 0.2) &&
          board_shows(0, 8, 0.8))
    emulated_finish(&player, SIGINT);
    assert_contains(player.err, " 0 errors");
    process_free(&player);
    process_free(&dump);
    emulator_stop();
}

TEST(an_address_that_a_kernel_driver_owns_is_refused)
{
    emulator_start(MOVING_I2C_SHOW(""))->ports.items->kernel_address = 0x61;
    expect_refusal("a kernel driver owns address 0x61; unbind");
    emulator_start(MOVING_I2C_SHOW(""))->ports.items->kernel_address = 0x70;
    expect_refusal("owns address 0x70; the show uses it for a group");
}

TEST(a_shared_bus_gets_no_general_call)
{
    struct port *port = emulator_start(MOVING_I2C_SHOW(", 'shared': true"))->ports.items;
    struct process player = play_moving_pair();
    assert_int_equal(port->resets, 0);
    process_free(&player);
    emulator_stop();
}

TEST(an_adapter_that_is_slower_than_the_rig_is_reported)
{
    emulator_start(MOVING_I2C_SHOW(""));
    board_describe_adapter("i2c-1", "i2c-7-mux (chan_id 2)", 0); /* behind two multiplexers */
    board_describe_adapter("i2c-7", "i2c-0-mux (chan_id 5)", 0);
    board_describe_adapter("i2c-0", "bcm2835 (i2c@7e804000)", 100000);
    struct process player = play_moving_pair();
    assert_contains(player.err, "set to 100 kHz but the rig specifies 400 kHz");
    process_free(&player);
    emulator_stop();
}

TEST(ufm_needs_an_adapter_that_really_ignores_the_missing_acknowledge)
{
    const char *show = SHOW_OF(UFM_BUS, UFM_DEVICES, PAIR_FIXTURES, MOVING_TRACKS);
    emulator_start(show)->ports.items->adapter = &adapter_bit_banged;
    struct process player = play_moving_pair();
    process_free(&player);
    emulator_stop();
    const struct adapter *unfit[] = {&adapter_pi_4, &adapter_pi_5, &adapter_smbus};
    for (size_t i = 0; i < COUNT_OF(unfit); i++) {
        emulator_start(show)->ports.items->adapter = unfit[i];
        expect_refusal("UFm chips never send one; use a bit-banged bus");
    }
}

TEST(a_chain_latches_on_the_chip_select_or_on_a_gpio_line)
{
    const char *shows[] = {
        SHOW_OF(SPI_BUS(""), SPI_DEVICES, PAIR_FIXTURES, MOVING_TRACKS),
        SHOW_OF(SPI_BUS(", 'latch': " ON_PIN(25)), SPI_DEVICES, PAIR_FIXTURES, MOVING_TRACKS)};
    for (size_t i = 0; i < COUNT_OF(shows); i++) {
        emulator_start(shows[i]);
        struct process player = play_moving_pair();
        process_free(&player);
        emulator_stop();
    }
}

TEST(a_chain_that_exceeds_the_buffer_gets_a_hint)
{
    emulator_start(SHOW_OF(SPI_BUS(""), SPI_DEVICES, PAIR_FIXTURES, MOVING_TRACKS))
        ->ports.items->spi_buffer = 192;
    expect_refusal("2 chips needs a transfer of 193 bytes, which exceeds spidev's buffer; add "
                   "`spidev.bufsiz=");
}

static long pwm_value(const char *name)
{
    struct bytes text = scratch_read(scratch_path(format_text("pwmchip/pwm1/%s", name).text).text);
    long value = text.size > 0 ? strtol((const char *)text.data, NULL, 10) : -1;
    bytes_free(&text);
    return value;
}

TEST(gsclk_runs_while_the_show_does)
{
    const char *show =
        SHOW_OF(SPI_BUS(", 'gsclk': {'path': 'pwmchip', 'channel': 1, 'clock': 4000000}"),
                SPI_DEVICES, PAIR_FIXTURES, STILL_TRACKS);
    emulator_start(show);
    expect_refusal("cannot generate a GSCLK of 4 MHz on channel 1");

    emulator_start(show);
    require(mkdir(scratch_path("pwmchip").text, 0700) == 0 &&
            mkdir(scratch_path("pwmchip/pwm1").text, 0700) == 0);
    scratch_write("pwmchip/pwm1/period", "0");
    scratch_write("pwmchip/pwm1/duty_cycle", "0");
    scratch_write("pwmchip/pwm1/enable", "0");
    struct process player = EMULATED("play", "show.json");
    AWAIT(SHOWS_STILL_PAIR())
    require(pwm_value("period") == 250 && pwm_value("duty_cycle") == 125 &&
            pwm_value("enable") == 1);
    emulated_finish(&player, SIGTERM);
    require(board_is_dark() && pwm_value("enable") == 0);
    process_free(&player);
    emulator_stop();
}

TEST(reset_is_pulsed_and_oe_is_low_only_while_playing)
{
    const char *show =
        STILL_I2C_SHOW(", 'shared': true, 'reset': " ON_PIN(4) ", 'output_enable': " ON_PIN(17));
    struct board *board = emulator_start(show);
    struct process player = EMULATED("play", "show.json");
    AWAIT(SHOWS_STILL_PAIR())
    require(board->ports.items->resets == 1 && board->levels[4] && !board->levels[17]);
    emulated_finish(&player, SIGTERM);
    require(player.status == 0 && board->levels[4] && board->levels[17] && board_is_dark());
    process_free(&player);
    emulator_stop();

    emulator_start(show)->foreign_line = 17;
    expect_refusal("line 17, for OE, is in use by \"fan-control\"");
    emulator_start(STILL_I2C_SHOW(", 'reset': " ON_PIN(99)));
    expect_refusal("there is no line 99 for RESET");
}

TEST(a_missing_or_forbidden_device_file_gets_a_hint)
{
    port_unplug(emulator_start(STILL_I2C_SHOW(""))->ports.items);
    expect_refusal("i2c-1: there is no such device; enable I2C");
    emulator_start(STILL_I2C_SHOW(""));
    require(chmod(scratch_path("i2c-1").text, 0) == 0);
    expect_refusal("i2c-1: permission denied; join its group with `sudo usermod -aG i2c $USER`");
    emulator_start(SHOW_OF("{'name': 'main', 'type': 'i2c', 'clock': 400000}", I2C_DEVICES,
                           I2C_FIXTURES, STILL_TRACKS));
    expect_refusal("bus \"main\" has no \"path\"; add its device file");
}

RUN_TESTS(CASE(every_i2c_adapter_plays_and_reports_its_limits_once),
          CASE(a_message_that_rolls_over_is_split_correctly),
          CASE(an_address_that_a_kernel_driver_owns_is_refused),
          CASE(a_shared_bus_gets_no_general_call),
          CASE(an_adapter_that_is_slower_than_the_rig_is_reported),
          CASE(ufm_needs_an_adapter_that_really_ignores_the_missing_acknowledge),
          CASE(a_chain_latches_on_the_chip_select_or_on_a_gpio_line),
          CASE(a_chain_that_exceeds_the_buffer_gets_a_hint), CASE(gsclk_runs_while_the_show_does),
          CASE(reset_is_pulsed_and_oe_is_low_only_while_playing),
          CASE(a_missing_or_forbidden_device_file_gets_a_hint))
