#include <signal.h>

#include "base/bits.h"
#include "tests/emulator/emulator.h"
#include "tests/emulator/rigs.h"
#include "tests/support/test.h"

static struct process probe(int status)
{
    struct process process = EMULATED("probe", "show.json");
    emulated_finish(&process, 0);
    require_that(process.status == status, "%s%s", process.out, process.err);
    require(board_is_dark());
    emulator_stop();
    return process;
}

TEST(a_healthy_rig_has_no_faults)
{
    emulator_start(STILL_I2C_SHOW(""))->ports.items->adapter = &adapter_smbus_bytes;
    struct process process = probe(0);
    assert_contains(process.out, "\"left\" (PCA9955 at 0x60): answers; no fault found");
    assert_contains(process.out, "A PCA9551 cannot test its LEDs");
    process_free(&process);
}

TEST(faults_are_named_by_fixture_and_pixel)
{
    emulator_start(STILL_I2C_SHOW(""));
    /* In one test of all outputs, the open LED would hide the shorted one. */
    board_model(0)->environment =
        (struct model_environment){.open_leds = BIT(4) | BIT(15), .shorted_leds = BIT(9)};
    board_model(1)->environment.overheated = true;
    board_model(2)->environment.unpowered = true;
    struct process process = probe(1);
    assert_contains(process.out, "open or shorted: \"a\" pixel 2, green, on channel 4");
    assert_contains(process.out, "open or shorted: \"a\" pixel 4, red, on channel 9");
    assert_contains(process.out, "(PCA9952 at 0x61): answers, with faults\n    overtemperature");
    assert_contains(process.out, "\"coins\" (PCA9551 at 0x62): no answer");
    assert_contains(process.out, "4 faults found");
    process_free(&process);
}

TEST(a_pca9955b_distinguishes_open_from_shorted_beside_a_pca9685)
{
    emulator_start(
        SHOW_OF(I2C_BUS(""),
                "{'name': 'left', 'chip': 'pca9955b', 'bus': 'main', 'address': '0x20'}, {'name': "
                "'right', 'chip': 'pca9685', 'bus': 'main', 'address': '0x40'}",
                PAIR_FIXTURES, ""))
        ->ports.items->adapter = &adapter_smbus_bytes;
    board_model(0)->environment =
        (struct model_environment){.open_leds = BIT(4) | BIT(15), .shorted_leds = BIT(9)};
    struct process process = probe(1);
    assert_contains(
        process.out,
        "    open: \"a\" pixel 2, green, on channel 4\n    shorted: \"a\" pixel 4, red");
    assert_contains(process.out, "(PCA9685 at 0x40): answers\n");
    assert_contains(process.out, "2 faults found");
    process_free(&process);
}

TEST(a_chain_distinguishes_open_from_shorted_if_its_data_comes_back)
{
    const char *show =
        SHOW_OF(SPI_BUS(", 'latch': " ON_PIN(25)), SPI_DEVICES, PAIR_FIXTURES, STILL_TRACKS);
    emulator_start(show);
    board_model(0)->environment.open_leds = BIT(14) | BIT(47);
    board_model(1)->environment.shorted_leds = BIT(0);
    struct process process = probe(1);
    assert_contains(process.out, "no. 1 of the chain): answers, with faults\n    open: \"a\" pixel "
                                 "5, blue, on channel 14\n  \"right\"");
    assert_contains(process.out, "shorted: \"b\" pixel 1, red, on channel 0\n\n2 faults");
    process_free(&process);

    emulator_start(show)->ports.items->has_miso = false;
    process = probe(0);
    assert_contains(process.out, "unknown, since its data did not come back");
    assert_lacks(process.out, "answers");
    process_free(&process);
}

TEST(a_write_only_chip_is_reported_as_unknown)
{
    emulator_start(SHOW_OF(UFM_BUS, UFM_DEVICES, PAIR_FIXTURES, STILL_TRACKS))
        ->ports.items->adapter = &adapter_bit_banged;
    struct process process = probe(0);
    assert_contains(process.out, "A PCU9955 is write-only, so its presence");
    assert_lacks(process.out, "answers");
    process_free(&process);
}

static unsigned lit_channels(size_t device)
{
    unsigned lit = 0;
    for (unsigned channel = 0; channel < board_model(device)->chip->channels; channel++) {
        lit += model_light(board_model(device), channel).duty > 0;
    }
    return lit;
}

TEST(the_walk_lights_one_channel_at_a_time)
{
    const char *shows[] = {STILL_I2C_SHOW(""),
                           SHOW_OF(SPI_BUS(""), SPI_DEVICES, PAIR_FIXTURES, STILL_TRACKS)};
    for (size_t i = 0; i < COUNT_OF(shows); i++) {
        emulator_start(shows[i]);
        struct process walk =
            EMULATED("probe", "show.json", "--walk", "--device", "right", "--step", "400ms");
        for (unsigned channel = 0; channel < 2; channel++) {
            AWAIT(board_shows(1, channel, 1))
            require(lit_channels(0) == 0 && lit_channels(1) == 1);
        }
        emulated_finish(&walk, SIGINT);
        require(board_is_dark());
        assert_contains(walk.out,
                        "\"b\" pixel 1, red, on channel 0 of \"right\"\n\"b\" pixel 1, green");
        process_free(&walk);
        emulator_stop();
    }
}

RUN_TESTS(CASE(a_healthy_rig_has_no_faults), CASE(faults_are_named_by_fixture_and_pixel),
          CASE(a_pca9955b_distinguishes_open_from_shorted_beside_a_pca9685),
          CASE(a_chain_distinguishes_open_from_shorted_if_its_data_comes_back),
          CASE(a_write_only_chip_is_reported_as_unknown),
          CASE(the_walk_lights_one_channel_at_a_time))
