#include "devices/chips/pca9685/pca9685.h"

#include "tests/support/live_bus.h"
#include "tests/support/mixing.h"
#include "tests/support/shows.h"
#include "tests/support/test.h"
#include "tests/support/wire.h"

#define SHOW(device, count, cues)                                                                  \
    "{'cuelight': 1, " RIG_OF("'type': 'i2c', 'clock': 400000",                                    \
                              "'chip': 'pca9685', 'address': '0x40'" device,                       \
                              "{'name': 'a', 'device': 'chip', 'gamma': 1, 'count': " count        \
                              "}") ", 'tracks': [{'target': 'a', 'cues': [" cues "]}]}"
#define SET(at, level) "{'type': 'set', 'at': " at ", 'for': 1, 'color': " level "}"

TEST(the_model_starts_asleep_and_follows_the_datasheets_examples)
{
    struct model_bus bus = wire_bus(&chip_pca9685, 0x40, 1);
    assert_true(wire_read_one(&bus, 0x40, 0x00) == 0x11 &&
                wire_read_one(&bus, 0x70, 0xfe) == 0x1e && wire_read_one(&bus, 0x40, 0x09) == 0x10);
    require(wire_send(&bus, "40:0021 40:069901cc04")); /* on at 199h and off at 4CCh: 20 % */
    assert_near(wire_light(&bus, 0, 0).duty, 0.2, 0.001);
    require(wire_write(&bus, "40:06650ecb0c")); /* on at E65h and off in the next cycle: 90 % */
    assert_near(wire_light(&bus, 0, 0).duty, 0.2, 0.001);
    model_bus_stop(&bus);
    assert_near(wire_light(&bus, 0, 0).duty, 0.9, 0.001);
    require(wire_send(&bus, "40:0710") && wire_light(&bus, 0, 0).duty == 1);
    require(wire_send(&bus, "40:fd10") && wire_is_dark(&bus) && !bus.models[0]->violation);
    require(wire_send(&bus, "40:fe03") && bus.models[0]->violation &&
            wire_read_one(&bus, 0x40, 0xfe) == 0x1e);
    model_bus_free(&bus);
}

TEST(options_set_their_registers_and_an_inverted_chip_gets_no_reset)
{
    struct playable plain = compile_text(SHOW(", 'pwm_hz': 200", "1", SET("0", "1")), 0);
    assert_contains(dump_with(plain.stream, (struct dump_options){0}), "00:06\n");
    assert_contains(dump_with(plain.stream, (struct dump_options){0}), "40:0104 40:fd10\n");
    assert_contains(dump_with(plain.stream, (struct dump_options){0}), "40:0030 40:fe1e 40:0020\n");
    playable_free(&plain);
    struct playable inverted =
        compile_text(SHOW(", 'invert': true, 'drive': 'open-drain'", "1", SET("0", "1")), 0);
    assert_lacks(dump_with(inverted.stream, (struct dump_options){0}), "00:06");
    assert_contains(dump_with(inverted.stream, (struct dump_options){0}), "40:0111 40:fd10\n");
    assert_contains(dump_with(inverted.stream, (struct dump_options){0}), "40:fe03");
    playable_free(&inverted);
}

TEST(only_changed_bytes_are_written)
{
    struct playable playable = compile_text(
        SHOW("", "1", SET("0", "0.25") "," SET("1", "0.251953125") "," SET("2", "1")), ALL_TACTICS);
    assert_string_equal(frames_of(playable.stream),
                        "0.000000 main 40:0904\n1.000000 main 40:0808\n2.000000 main "
                        "40:0710\n3.000000 main 40:0910\n");
    playable_free(&playable);
}

/* Pulses of four slots must start in the first twelve, and any four of those hold up to six starts.
 */
TEST(staggered_turn_on_lowers_the_peak_current)
{
    struct playable staggered = compile_text(SHOW("", "16", SET("0", "0.25")), ALL_TACTICS);
    assert_near(staggered.report.buses.items[0].devices[0].with_offset.peak_ma, 6 * 10, 0);
    assert_contains(frames_of(staggered.stream), "1.000000 main 40:fd10\n");
    playable_free(&staggered);
    struct playable together =
        compile_text(SHOW(", 'offset': 0", "16", SET("0", "0.25")), ALL_TACTICS);
    assert_near(together.report.buses.items[0].devices[0].with_offset.peak_ma, 16 * 10, 0);
    assert_contains(frames_of(together.stream), "0.000000 main 40:fd04\n");
    playable_free(&together);
}

TEST(different_chip_types_share_a_stop_but_not_the_default_all_call)
{
    struct playable playable =
        compile_text("{'cuelight': 1, 'rig': {'gamma': 1, 'buses': [{'name': 'main', 'type': "
                     "'i2c', 'clock': 400000}], 'devices': ["
                     "{'name': 'a', 'bus': 'main', 'chip': 'pca9685', 'address': 64}, {'name': "
                     "'b', 'bus': 'main', 'chip': 'pca9955b', 'address': 32},"
                     "{'name': 'c', 'bus': 'main', 'chip': 'pca9685', 'address': 65}], 'fixtures': "
                     "[{'name': 'a', 'device': 'a'}, {'name': 'b', 'device': 'b'},"
                     "{'name': 'c', 'device': 'c'}], 'groups': [{'name': 'all', 'members': ['a', "
                     "'b', 'c']}]}, 'tracks': [{'target': 'all', 'cues': [" SET("0", "0.25") "]}]}",
                     1U << TACTIC_BROADCAST);
    assert_contains(frames_of(playable.stream), "0.000000 main 20:8840 10:0904\n");
    playable_free(&playable);
}

#define FADE(seconds, from, to)                                                                    \
    "{'type': 'fade', 'at': 0, 'for': " seconds ", 'from': " from ", 'to': " to "}"

/* The last channel has the latest turn-on time. */
static void assert_off_stays_after_on(struct live_bus *bus, int64_t last_frame)
{
    while (bus->frame.number < last_frame) {
        live_bus_run_to(bus, bus->frame.number + 1);
        const uint8_t *led15 = &bus->frame.states[0].bytes[0x42];
        assert_true((led15[1] | led15[3]) & 0x10 || uint_at(led15 + 2, 2) > uint_at(led15, 2));
    }
}

TEST(off_never_crosses_on_even_if_live_levels_exceed_the_shows)
{
    struct playable playable = compile_text(SHOW("", "16", FADE("2", "0", "0.5")), ALL_TACTICS);
    struct live_bus bus;
    live_bus_open(&bus, &playable, 0, NO_LIVE_CONTROLS);
    assert_off_stays_after_on(&bus, 90);
    assert_int_equal(uint_at(&bus.frame.states[0].bytes[0x42], 2), 0x800); /* 4095 - 0.495 × 4096 */
    uint8_t levels[16];
    memset(levels, 230, sizeof levels);
    struct layer_set *layers = layers_of_levels(playable.timeline, levels);
    live_bus_restart(&bus, 91, (struct live_controls){1, layers, 0});
    layer_set_release(layers);
    assert_off_stays_after_on(&bus, 95);
    assert_near(wire_light(&bus.models, 0, 15).duty, 230.0 / 255, 1.0 / 4096);
    live_bus_close(&bus);
    playable_free(&playable);
}

/* From 76 L* to 100, each level lasts for twice the tolerance: 24 writes of at most four bytes. */
TEST(a_level_is_chosen_to_last_for_twice_the_tolerance)
{
    struct playable playable =
        compile_text(SHOW(", 'tolerance': 0.5", "1", FADE("10", "0.5", "1")), ALL_TACTICS);
    assert_in_range(playable.report.buses.items[0].bytes, 24 * 3, 26 * 4);
    playable_free(&playable);
}

/* 0.25 is 400h. 0.376 is 604h, and 600h is within 0.5 L* of it. */
TEST(a_level_that_changes_one_byte_is_preferred)
{
    struct playable playable = compile_text(
        SHOW(", 'tolerance': 0.5", "1", SET("0", "0.25") "," SET("1", "0.376")), ALL_TACTICS);
    assert_string_equal(frames_of(playable.stream),
                        "0.000000 main 40:0904\n1.000000 main 40:0906\n2.000000 main 40:0910\n");
    playable_free(&playable);
}

RUN_TESTS(CASE(off_never_crosses_on_even_if_live_levels_exceed_the_shows),
          CASE(a_level_is_chosen_to_last_for_twice_the_tolerance),
          CASE(a_level_that_changes_one_byte_is_preferred),
          CASE(the_model_starts_asleep_and_follows_the_datasheets_examples),
          CASE(options_set_their_registers_and_an_inverted_chip_gets_no_reset),
          CASE(only_changed_bytes_are_written), CASE(staggered_turn_on_lowers_the_peak_current),
          CASE(different_chip_types_share_a_stop_but_not_the_default_all_call))
