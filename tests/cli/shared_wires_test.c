/* Tests buses that share a wire or a pin, on the emulated board. */
#include <signal.h>
#include <unistd.h>

#include "tests/emulator/emulator.h"
#include "tests/emulator/rigs.h"
#include "tests/support/scratch.h"
#include "tests/support/shows.h"
#include "tests/support/test.h"

#define TWO_BUSES(first, second, chip, tracks)                                                     \
    SHOW_OF("{'name': 'p', " first "}, {'name': 'q', " second "}",                                 \
            "{'name': 'left', 'bus': 'p', " chip "}, {'name': 'right', 'bus': 'q', " chip "}",     \
            PAIR_FIXTURES, tracks)
#define I2C_ON(path, more) "'type': 'i2c', 'clock': 400000, 'path': '" path "'" more
#define SPI_ON(path, more) "'type': 'spi', 'clock': 8000000, 'path': '" path "'" more
#define TWO_I2C(more)                                                                              \
    TWO_BUSES(I2C_ON("i2c-2", more), I2C_ON("i2c-3", more), "'chip': 'pca9952', 'address': 96",    \
              STILL_TRACKS)
#define TWO_CHAINS(first, second, tracks) TWO_BUSES(first, second, "'chip': 'tlc5955'", tracks)
#define LATCH(line) ", 'latch': " ON_PIN(line)

static struct process play_still_pair(void)
{
    struct process player = EMULATED("play", "show.json");
    AWAIT(SHOWS_STILL_PAIR())
    emulated_finish(&player, SIGTERM);
    require_that(player.status == 0 && board_is_dark(), "%s", player.err);
    return player;
}

#define GROWING(target, color)                                                                     \
    "{'target': '" target "', 'cues': [{'type': 'fade', 'at': 0, 'for': 0.5, 'from': 0, "          \
    "'to': '" color "'}]}"

/* Both change in every frame, and each has a colour that the other never shows. */
TEST(a_chain_never_latches_the_data_of_another_on_its_controller)
{
    emulator_start(TWO_CHAINS(SPI_ON("spidev0.0", LATCH(6)), SPI_ON("spidev0.1", LATCH(7)),
                              GROWING("a", "red") "," GROWING("b", "blue")));
    struct process player = EMULATED("play", "show.json");
    bool was_lit = false;
    for (int polls = 0; !process_has_ended(&player); polls++) {
        emulator_run_briefly(polls, "the end of the show");
        require(model_light(board_model(0), 2).duty == 0 &&
                model_light(board_model(1), 0).duty == 0);
        was_lit |= !board_is_dark();
    }
    emulated_finish(&player, 0);
    require(player.status == 0 && was_lit && board_is_dark());
    process_free(&player);
    emulator_stop();
}

TEST(a_chip_select_cannot_be_the_latch_on_a_shared_controller)
{
    const char *message = "bus \"q\" shares its SPI controller with bus \"p\", so its chip select";
    assert_contains(problems_of_text(TWO_CHAINS(SPI_ON("spidev0.0", LATCH(6)),
                                                SPI_ON("spidev0.1", ""), STILL_TRACKS)),
                    message);
    assert_string_equal(problems_of_text(TWO_CHAINS(SPI_ON("spidev0.0", ""),
                                                    SPI_ON("spidev1.0", ""), STILL_TRACKS)),
                        "");

    emulator_start(
        TWO_CHAINS(SPI_ON("spidev0.0", LATCH(6)), SPI_ON("spidev0.1", ""), STILL_TRACKS));
    require(symlink("spidev0.1", scratch_path("alias").text) == 0);
    scratch_write("show.json",
                  TWO_CHAINS(SPI_ON("spidev0.0", LATCH(6)), SPI_ON("alias", ""), STILL_TRACKS));
    struct process player = EMULATED("play", "show.json");
    emulated_finish(&player, 0);
    assert_int_equal(player.status, 1);
    assert_contains(player.err, message);
    process_free(&player);
    emulator_stop();
}

TEST(a_line_cannot_have_two_roles_or_latch_two_chains)
{
    assert_contains(problems_of_text(TWO_CHAINS(SPI_ON("spidev0.0", LATCH(6)),
                                                SPI_ON("spidev1.0", LATCH(6)), STILL_TRACKS)),
                    "line 6 is already LAT of bus \"p\"");
    assert_contains(
        problems_of_text(TWO_I2C(", 'reset': " ON_PIN(4) ", 'output_enable': " ON_PIN(4))),
        "line 4 is already RESET of bus \"p\"; give this OE a line of its own");
}

TEST(two_buses_can_share_reset_and_oe)
{
    const char *show =
        TWO_I2C(", 'shared': true, 'reset': " ON_PIN(4) ", 'output_enable': " ON_PIN(17));
    struct board *board = emulator_start(show);
    struct process process = play_still_pair();
    require(board->requests[4] == 1 && board->requests[17] == 1 && board->levels[17]);
    require(board->ports.items[0].resets == 1 && board->ports.items[1].resets == 1);
    assert_lacks(process.err, "was reset");
    process_free(&process);
    emulator_stop();

    board = emulator_start(show);
    process = EMULATED("probe", "show.json", "--walk", "--device", "right", "--step", "1:00");
    AWAIT(board_shows(1, 0, 1))
    emulated_finish(&process, SIGINT);
    require(board_is_dark() && board->requests[17] == 1);
    process_free(&process);
    emulator_stop();
}

static struct process play_on_branches(const char *show, const char *first_name)
{
    emulator_start(show);
    board_describe_adapter("i2c-2", first_name, 0);
    board_describe_adapter("i2c-3", "i2c-2-mux (chan_id 1)", 0);
    struct process player = play_still_pair();
    emulator_stop();
    return player;
}

TEST(branches_of_a_multiplexer_are_noticed_unless_the_rig_declares_them)
{
    struct process player = play_on_branches(TWO_I2C(""), "i2c-1-mux (chan_id 0)");
    assert_contains(player.err, "bus \"q\" shares i2c-1 with bus \"p\"");
    process_free(&player);
    player = play_on_branches(TWO_I2C(", 'wire': 'mux'"), "i2c-1-mux (chan_id 0)");
    assert_lacks(player.err, "shares");
    process_free(&player);
    player = play_on_branches(TWO_I2C(", 'wire': 'mux'"), "bcm2835");
    assert_contains(player.err, "the chips of bus \"p\" also receive what is sent to bus \"q\"");
    process_free(&player);
}

RUN_TESTS(CASE(a_chain_never_latches_the_data_of_another_on_its_controller),
          CASE(a_chip_select_cannot_be_the_latch_on_a_shared_controller),
          CASE(a_line_cannot_have_two_roles_or_latch_two_chains),
          CASE(two_buses_can_share_reset_and_oe),
          CASE(branches_of_a_multiplexer_are_noticed_unless_the_rig_declares_them))
