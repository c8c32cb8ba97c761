#include "devices/chips/pwm16/pwm16.h"
#include "editor/stage/pixel_color.h"
#include "tests/support/sampling.h"
#include "tests/support/shows.h"
#include "tests/support/staged_bus.h"
#include "tests/support/test.h"
#include "tests/support/wire.h"

#define SHOW(chip, cues)                                                                           \
    "{'cuelight': 1, " RIG_OF(                                                                     \
        "'type': 'i2c', 'clock': 400000",                                                          \
        "'chip': '" chip "', 'address': '0x60', 'current_ma': 20",                                 \
        "{'name': 'a', 'device': 'chip', 'colors': 'rgb', 'count': 2}") ", 'tracks': [{'target': " \
                                                                        "'a', 'cues': [" cues      \
                                                                        "]}]}"
#define BREATHE(at, more) "{'type': 'breathe', 'at': " at ", 'for': 30, 'color': 'orange'" more "}"

TEST(the_model_has_its_own_register_map_and_ffh_is_fully_on)
{
    struct model_bus bus = wire_bus(&chip_pca9955b, 0x20, 1);
    const uint8_t defaults[] = {0x89, 0x01, 0xaa, 0xaa, 0xaa, 0xaa, 0xff, 0x00};
    uint8_t read[sizeof defaults];
    wire_read(&bus, 0x76, 0x80, read, sizeof read);
    assert_memory_equal(read, defaults, sizeof read);
    assert_true(wire_read_one(&bus, 0x20, 0x3f) == 8 && wire_read_one(&bus, 0x20, 0x3c) == 0xaa &&
                wire_read_one(&bus, 0x20, 0x43) == 0xe0);
    require(wire_send(&bus, "20:88ff80 20:45c8"));
    assert_true(wire_light(&bus, 0, 0).duty == 1 && wire_light(&bus, 0, 1).duty == 0.5);
    assert_near(wire_light(&bus, 0, 1).current_ma, 45, 1e-9);
    assert_false(wire_send(&bus, "20:4a00"));
    /* 240 in steps of 50, each 32 ms, takes 192 ms. */
    require(wire_send(&bus, "20:a8f143d9f0 20:b801 20:be03"));
    struct light light = wire_light(&bus, 0, 0);
    assert_true(fabs(light.breath.ramp_s - 0.192) < 1e-9 && light.breath.hold_s == 0.75 &&
                light.breath.rest_s == 0.25 && light.current_ma == 54);
    assert_true(wire_light(&bus, 0, 1).breath.ramp_s == 0);
    model_bus_free(&bus);
}

TEST(a_breathe_cue_ramps_the_duty_linearly)
{
    static const double moments[][2] = {{0, 0},       {0.5, 0.5}, {1.2, 1},
                                        {2.26, 0.24}, {2.7, 0},   {3.5, 0.5}};
    for (size_t i = 0; i < COUNT_OF(moments); i++) {
        expect_duties("", "{'name': 'a', 'device': 'chip', 'gamma': 2.2}",
                      "{'target': 'a', 'cues': [{'type': 'breathe', 'at': 0, 'for': 9, 'period': "
                      "3, 'hold': 0.5, 'rest': 0.5}]}",
                      moments[i][0], &moments[i][1], 1);
    }
}

static void expect_verdict(const char *show, enum blink_verdict verdict, uint64_t min_bytes,
                           uint64_t max_bytes)
{
    struct playable playable = compile_text(show, ALL_TACTICS);
    assert_int_equal(playable.report.blinks.list.items[0].verdict, verdict);
    assert_in_range(playable.report.buses.items[0].bytes, min_bytes, max_bytes);
    playable_free(&playable);
}

TEST(a_breathe_cue_runs_on_the_chip_if_possible_and_is_otherwise_streamed)
{
    expect_verdict(SHOW("pca9955b", BREATHE("0", "")), BLINK_ON_CHIP, 1, 60);
    expect_verdict(SHOW("pca9955b", BREATHE("0", ", 'hold': 0.6")), BLINK_NO_SUCH_TIMING, 1000,
                   20000);
    expect_verdict(SHOW("pca9955b", BREATHE("0", ", 'sync': 'locked'")), BLINK_LOCKED, 1000, 20000);
    expect_verdict(
        SHOW("pca9955b", BREATHE("0", "") ", {'type': 'set', 'at': 9, 'for': 1, 'color': 1}"),
        BLINK_NOT_DARK, 1000, 20000);
    expect_verdict(SHOW("pca9955", BREATHE("0", "")), BLINK_NO_BREATHER, 1000, 20000);
    expect_verdict(
        "{'cuelight': 1, " RIG_OF(
            "'type': 'i2c', 'clock': 400000", "'chip': 'pca9955b', 'address': 97",
            "{'name': 'a', 'device': 'chip'}") ", 'tracks': [{'target': 'a', 'blend': 'max', "
                                               "'cues': [{'type': 'breathe', 'at': 0, 'for': 2, "
                                               "'period': 4, 'color': 1}, "
                                               "{'type': 'breathe', 'at': 1, 'for': 2, 'period': "
                                               "4, 'color': 1}]}]}",
        BLINK_NOT_DARK, 100, 500);
}

TEST(the_preview_keeps_the_phase_and_a_seek_reprograms_gradation)
{
    struct playable playable = compile_text(
        SHOW("pca9955b", BREATHE("1", ", 'period': 4") "," BREATHE("31", ", 'period': 2")),
        ALL_TACTICS);
    struct simulation simulation;
    struct error error;
    require(simulation_init(&simulation, &playable, &error) &&
            simulation_seek(&simulation, 13000000, &error));
    double period_s = breath_period_s(
        (struct breath[]){model_light(simulation.buses.items[0].models.models[0], 0).breath});
    struct stage_moment trough = {&simulation, llround(1e6 * (1 + 3 * period_s)), 0};
    struct stage_moment top = {&simulation, llround(1e6 * (1 + 3.5 * period_s)), 0};
    assert_true(pixel_color_at(&trough, playable.show->rig.fixtures.items, 0).brightness < 0.01 &&
                pixel_color_at(&top, playable.show->rig.fixtures.items, 0).brightness > 0.99);
    simulation_free(&simulation);

    struct staged_bus staged;
    staged_bus_open(&staged, &playable, 0, 20000000);
    static const double periods_s[][2] = {{20, 4}, {40, 2}, {5, 4}, {0.5, 0}};
    for (size_t i = 0; i < COUNT_OF(periods_s); i++) {
        playhead_seek(&staged.playhead, llround(periods_s[i][0] * 1e6));
        staged.playhead.clock_us = staged.now_us;
        staged_bus_run(&staged, 100000);
        assert_near(breath_period_s((struct breath[]){wire_light(staged.models, 0, 0).breath}),
                    periods_s[i][1], 0.06 * periods_s[i][1]);
    }
    staged_bus_close(&staged);
    playable_free(&playable);
}

RUN_TESTS(CASE(the_model_has_its_own_register_map_and_ffh_is_fully_on),
          CASE(a_breathe_cue_ramps_the_duty_linearly),
          CASE(a_breathe_cue_runs_on_the_chip_if_possible_and_is_otherwise_streamed),
          CASE(the_preview_keeps_the_phase_and_a_seek_reprograms_gradation))
