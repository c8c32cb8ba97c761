/* Hand-made traffic into the chip models. The expected errors follow from the CIE formula. */
#include "engine/compile/light_check.h"

#include "engine/mix/mixer.h"
#include "tests/support/shows.h"
#include "tests/support/test.h"
#include "tests/support/wire.h"

#define SHOW(bus, device, cues)                                                                    \
    "{'cuelight': 1, 'fps': 10, " RIG_OF(                                                          \
        bus, device, "{'name': 'a', 'device': 'chip', 'gamma': 1}") ", 'tracks': [{'target': "     \
                                                                    "'a', 'cues': [" cues "]}]}"
#define I2C "'type': 'i2c', 'clock': 400000"
#define PCA9955(options, cues) SHOW(I2C, "'chip': 'pca9955', 'address': 96" options, cues)
#define PCA9685(options, cues) SHOW(I2C, "'chip': 'pca9685', 'address': 64" options, cues)
#define SET(level) "{'type': 'set', 'at': 0, 'for': 1, 'color': " #level "}"
#define FADE(from, to) "{'type': 'fade', 'at': 0, 'for': 1, 'from': " #from ", 'to': " #to "}"
#define BLINK "{'type': 'blink', 'at': 0, 'for': 10, 'color': 0.5, 'period': 0.52}"

/* A chip that is set up and dark. A PCA9955 has IREF 44 on channel 0, and its selector on PWM. */
struct bench {
    struct show *show;
    struct timeline timeline;
    struct channel_source *source;
    struct model_bus models;
    struct light_check *check;
    struct error error;
};

static void bench_open(struct bench *bench, const char *text)
{
    *bench = (struct bench){.show = load_text(text)};
    const struct bus *bus = bench->show->rig.buses.items;
    struct chip_setup chip = device_setup(bus->devices.items[0]);
    struct chip_state dark = chip_dark_state(&chip);
    struct bus_setup setup = {.rules.type = chip.chip->bus, .chips = &chip, .chip_count = 1};
    require(timeline_init(&bench->timeline, bench->show));
    bench->source = mixer_of_show(&bench->timeline, NULL, 1);
    require(bench->source && model_bus_init(&bench->models, chip.chip->bus, &chip, 1) &&
            model_bus_restore(&bench->models, &setup, &dark));
    bench->check = light_check_new(bus, bench->source);
    require(bench->check);
}

static void bench_close(struct bench *bench)
{
    light_check_free(bench->check);
    model_bus_free(&bench->models);
    channel_source_free(bench->source);
    timeline_free(&bench->timeline);
    show_free(bench->show);
}

static enum light_verdict send(struct bench *bench, int64_t frame, const char *messages)
{
    require(wire_send(&bench->models, messages));
    return light_check_measure(bench->check, &bench->models, frame, &bench->error);
}

TEST(single_frames_are_judged_by_the_rules_of_the_format)
{
#define TOLERANT ", 'tolerance': 0.5"
    const struct {
        const char *show;
        int64_t frame;
        const char *messages;
        enum light_verdict verdict;
        const char *reason;
    } cases[] = {
        /* Around 128 steps, the released margin is 1.27 steps, and 0.5 L* is 2.08. */
        {PCA9955("", SET(0.5)), 0, "60:0a81", LIGHT_CORRECT, ""},
        {PCA9955("", SET(0.5)), 0, "60:0a82", LIGHT_INACCURATE, "duty of 0.507812"},
        {PCA9955(TOLERANT, SET(0.5)), 0, "60:0a82", LIGHT_CORRECT, ""},
        {PCA9955(TOLERANT, SET(0.5)), 0, "60:0a83", LIGHT_INACCURATE, "error of 0.714 L*"},

        /* IREF0 is at 22h. */
        {PCA9955(TOLERANT, SET(0.25)), 0, "60:0a80 60:2216", LIGHT_CORRECT, ""},
        {PCA9955("", SET(0.25)), 0, "60:0a80 60:2216", LIGHT_FAULTY, "sinks 4.95 mA"},
        {PCA9955(TOLERANT, SET(0.5)), 0, "60:0a7d 60:222d", LIGHT_FAULTY, "sinks 10.12 mA"},
        {PCA9955("", SET(0.03125)), 0, "60:0a08", LIGHT_CORRECT, ""},
        {PCA9955(TOLERANT, SET(0.03125)), 0, "60:0a08", LIGHT_INACCURATE, "PWM value 8"},
        {PCA9955(TOLERANT, SET(0.03125)), 0, "60:0a10 60:2216", LIGHT_CORRECT, ""},
        {PCA9955(TOLERANT, SET(1)), 0, "60:0a08 60:0201", LIGHT_CORRECT, ""},

        /* One step is 0.22 L*, and yet it is not black. */
        {PCA9685(TOLERANT, SET(0)), 0, "40:080100", LIGHT_INACCURATE, "requires 0.000000"},
        {PCA9685("", SET(1)), FRAME_OF_SETUP, "40:080100", LIGHT_FAULTY, "must be dark"},
        {PCA9685("", SET(1)), 10, "40:080100", LIGHT_FAULTY, "must be dark"},

        /* Half a step is 0.11 L*, which is the margin for a tolerance below that. */
        {PCA9685(", 'tolerance': 0.1", SET(0.000366)), 0, "40:080100", LIGHT_CORRECT, ""},
        {PCA9685(", 'tolerance': 0.1", SET(0.000375)), 0, "40:080100", LIGHT_INACCURATE, "0.118"},

        /* GRPFREQ 7 is a period of 0.524 s. */
        {PCA9955("", BLINK), 3, "60:0125 60:88800780 60:0203", LIGHT_CORRECT, ""},
        {PCA9955("", BLINK), 3, "60:0125 60:88800980 60:0203", LIGHT_INACCURATE, "76.069 L*"},
        {PCA9955("", BLINK), 3, "60:0125 60:88800790 60:0203", LIGHT_INACCURATE, "3.687 L*"},
        {PCA9955("", SET(0.5)), 3, "60:0125 60:88800780 60:0203", LIGHT_INACCURATE, "blinks"},
        {PCA9955("", SET(0)), 0, "60:0010", LIGHT_FAULTY, "SLEEP"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        struct bench bench;
        bench_open(&bench, cases[i].show);
        require_that(send(&bench, cases[i].frame, cases[i].messages) == cases[i].verdict,
                     "case %zu: %s", i, bench.error.message);
        assert_contains(bench.error.message, cases[i].reason);
        bench_close(&bench);
    }
}

TEST(an_on_off_channel_gets_no_pwm)
{
    struct bench bench;
    bench_open(&bench, PCA9955("", SET(1)));
    bench.show->rig.devices.items[0].on_off_channels = 1;
    assert_int_equal(send(&bench, 0, "60:0201"), LIGHT_CORRECT);
    assert_int_equal(send(&bench, 1, "60:0aff 60:0202"), LIGHT_FAULTY);
    assert_contains(bench.error.message, "on/off only");
    bench_close(&bench);
}

/* Near 128 steps, a step is 0.24 L*. */
TEST(a_light_moves_visibly_only_with_the_show)
{
    struct bench bench;
    bench_open(&bench, PCA9955(", 'tolerance': 2", FADE(0.5, 0.51)));
    assert_int_equal(send(&bench, 0, "60:0a80"), LIGHT_CORRECT);
    assert_int_equal(send(&bench, 1, "60:0a84"), LIGHT_CORRECT);
    assert_int_equal(send(&bench, 2, "60:0a83"), LIGHT_CORRECT);
    assert_int_equal(send(&bench, 3, "60:0a81"), LIGHT_INACCURATE);
    assert_contains(bench.error.message, "moves by -0.47");
    assert_int_equal(send(&bench, 5, "60:0a7f"), LIGHT_CORRECT); /* after a seek */
    assert_int_equal(send(&bench, 6, "60:0aff"), LIGHT_INACCURATE);
    assert_int_equal(send(&bench, 7, "60:0a82"), LIGHT_CORRECT); /* catching up */
    assert_int_equal(light_check_accuracy(bench.check).frames_reversed, 1);
    assert_int_equal(light_check_accuracy(bench.check).frames_outside, 1);
    bench_close(&bench);

    bench_open(&bench, PCA9955(", 'tolerance': 2", SET(0.5)));
    assert_int_equal(send(&bench, 0, "60:0a7e"), LIGHT_CORRECT);
    assert_int_equal(send(&bench, 1, "60:0a80"), LIGHT_INACCURATE);
    bench_close(&bench);
}

TEST(off_crosses_on_only_with_an_offset_from_the_rig)
{
    const char *const shows[] = {PCA9685("", FADE(0.25, 0.875)),
                                 PCA9685(", 'offset': 15", FADE(0.25, 0.875))};
    for (size_t i = 0; i < COUNT_OF(shows); i++) {
        struct bench bench;
        bench_open(&bench, shows[i]);
        assert_int_equal(send(&bench, 0, "40:06000a000e"), LIGHT_CORRECT);
        assert_int_equal(send(&bench, 1, "40:090f"), LIGHT_CORRECT);
        assert_int_equal(send(&bench, 2, "40:0900"), i == 0 ? LIGHT_FAULTY : LIGHT_CORRECT);
        bench_close(&bench);
    }
}

/* Half duty is 76.069 L*, and a quarter is 57.075. */
TEST(the_figures_leave_out_channels_that_are_correctly_dark)
{
    struct bench bench;
    bench_open(&bench, PCA9955("", SET(0.5)));
    send(&bench, 0, "60:0a40");
    send(&bench, 1, "60:0a00");
    send(&bench, 2, "60:0a80");
    struct light_accuracy accuracy = light_check_accuracy(bench.check);
    assert_string_equal(light_accuracy_describe(&accuracy, bench.show->rate).text,
                        "2 frames outside the margin; mean error 31.69 L*, worst 76.07 L* at "
                        "0:00.100 on \"chip\" channel 0");
    bench_close(&bench);
}

RUN_TESTS(CASE(single_frames_are_judged_by_the_rules_of_the_format),
          CASE(an_on_off_channel_gets_no_pwm), CASE(a_light_moves_visibly_only_with_the_show),
          CASE(off_crosses_on_only_with_an_offset_from_the_rig),
          CASE(the_figures_leave_out_channels_that_are_correctly_dark))
