/* Section, table and figure numbers are those of the PCA9952/PCA9955 datasheet. */
#include "devices/chips/pwm16/pwm16.h"

#include "tests/support/test.h"
#include "tests/support/wire.h"

/* Returns a bus with every output at IREF 100 and controlled by its PWM register. */
static struct model_bus ready_bus(const struct chip *chip, size_t count)
{
    struct model_bus bus = wire_bus(chip, chip->first_address, count);
    wire_send(&bus, format_text("%02x:c364 %02x:82aaaaaaaa", chip->all_call, chip->all_call).text);
    return bus;
}

TEST(reset_values_are_those_of_tables_7_to_16)
{
    struct model_bus bus = wire_bus(&chip_pca9955, 0x60, 1);
    const uint8_t expected[0x42] = {0x89, 0x05, [0x08] = 0xff, [0x3a] = 8, 0xec, 0xec, 0xec, 0xe0};
    uint8_t registers[sizeof expected];
    wire_read(&bus, 0x60, 0x80, registers, sizeof registers);
    assert_memory_equal(registers, expected, sizeof expected);

    assert_true(wire_send(&bus, "60:8255555555"));
    assert_true(wire_is_dark(&bus)); /* IREF is 0 */
    model_bus_free(&bus);
}

/* Returns the names of the registers that three data bytes after `control` are written to. */
static struct short_string sequence(const struct chip *chip, const char *mode1, const char *control)
{
    struct model_bus bus = wire_bus(chip, 0x60, 1);
    wire_send(&bus, format_text("60:80%s", mode1).text);
    wire_write(&bus, format_text("60:%s", control).text);
    struct short_string names = {0};
    for (int i = 0; i < 3; i++) {
        format_append(&names, "%s ", pwm16_model.name_next_register(bus.models[0]).text);
        model_bus_write(&bus, 0);
    }
    model_bus_free(&bus);
    return names;
}

TEST(the_pointer_rolls_over_as_in_table_5)
{
    assert_string_equal(sequence(&chip_pca9955, "00", "18").text, "PWM14 PWM14 PWM14 ");
    assert_string_equal(sequence(&chip_pca9955, "00", "c0").text, "RESERVED2 RESERVED3 MODE1 ");
    assert_string_equal(sequence(&chip_pca9955, "20", "98").text, "PWM14 PWM15 PWM0 ");
    assert_string_equal(sequence(&chip_pca9955, "20", "88").text, "GRPPWM GRPFREQ PWM0 ");
    assert_string_equal(sequence(&chip_pca9955, "40", "b0").text, "IREF14 IREF15 MODE1 ");
    assert_string_equal(sequence(&chip_pca9955, "60", "98").text, "PWM14 PWM15 GRPPWM ");
    assert_string_equal(sequence(&chip_pcu9955, "40", "98").text, "PWM14 PWM15 unused-1Ah ");
    assert_string_equal(sequence(&chip_pcu9655, "40", "98").text, "PWM14 PWM15 MODE1 ");
}

TEST(an_unused_register_is_refused_on_i2c_and_ignored_on_ufm)
{
    struct model_bus bus = ready_bus(&chip_pca9955, 1);
    assert_true(wire_send(&bus, "60:85aa"));
    assert_false(wire_send(&bus, "60:85aa00"));
    model_bus_free(&bus);

    bus = ready_bus(&chip_pcu9955, 1);
    assert_false(wire_send(&bus, "60:85aa1234ff0040")); /* UFm never acknowledges */
    assert_near(wire_light(&bus, 0, 0).duty, 0.25, 0);
    model_bus_free(&bus);
}

TEST(outputs_change_on_stop_or_on_ack_as_configured)
{
    struct model_bus bus = ready_bus(&chip_pca9955, 2);
    wire_write(&bus, "60:8a80 61:8aff");
    assert_true(wire_is_dark(&bus));
    model_bus_stop(&bus);
    assert_near(wire_light(&bus, 0, 0).duty, 0.5, 0);
    assert_near(wire_light(&bus, 1, 0).duty, 0.996, 0.0005);

    wire_write(&bus, "60:810d 60:8b40");
    assert_near(wire_light(&bus, 0, 1).duty, 0.25, 0);
    model_bus_free(&bus);
}

TEST(all_call_can_be_moved_as_in_figure_19)
{
    struct model_bus bus = ready_bus(&chip_pca9955, 4);
    assert_true(wire_send(&bus, "60:beaa 61:beaa 62:beaa 63:beab"));
    assert_false(wire_send(&bus, "70:8255"));
    assert_true(wire_send(&bus, "55:8255555555"));
    for (size_t chip = 0; chip < 4; chip++) {
        assert_near(wire_light(&bus, chip, 15).duty, 1, 0);
    }
    model_bus_free(&bus);
}

TEST(a_sub_call_answers_only_while_enabled)
{
    struct model_bus bus = ready_bus(&chip_pca9955, 2);
    assert_true(wire_send(&bus, "76:bc20"));
    assert_false(wire_send(&bus, "10:c240"));
    wire_send(&bus, "61:8004");
    assert_true(wire_send(&bus, "10:c240"));
    assert_near(wire_light(&bus, 0, 7).duty, 0, 0);
    assert_near(wire_light(&bus, 1, 7).duty, 0.25, 0);
    model_bus_free(&bus);

    bus = ready_bus(&chip_pcu9655, 1);
    wire_send(&bus, "76:8a40 56:8b80");
    assert_near(wire_light(&bus, 0, 0).duty, 0, 0);
    assert_near(wire_light(&bus, 0, 1).duty, 0.5, 0);
    model_bus_free(&bus);
}

TEST(the_group_dims_or_blinks_from_67_ms_to_16_8_s)
{
    struct model_bus bus = ready_bus(&chip_pca9955, 1);
    wire_send(&bus, "60:82ab 60:8840008080");
    assert_near(wire_light(&bus, 0, 0).duty, 0.125, 0);
    assert_near(wire_light(&bus, 0, 1).duty, 0.5, 0);

    wire_send(&bus, "60:8125");
    assert_near(wire_light(&bus, 0, 0).duty, 0.5, 0);
    assert_near(wire_light(&bus, 0, 0).blink_duty, 0.25, 0);
    assert_near(wire_light(&bus, 0, 0).blink_period_s, 0.067, 0.002);
    wire_send(&bus, "60:89ff");
    assert_near(wire_light(&bus, 0, 0).blink_period_s, 16.8, 0.05);
    model_bus_free(&bus);
}

TEST(currents_are_those_of_examples_1_and_2)
{
    struct model_bus bus = ready_bus(&chip_pca9955, 1);
    wire_send(&bus, "60:8255 60:a201ff");
    assert_near(wire_light(&bus, 0, 0).current_ma, 0.225, 1e-9);
    assert_near(wire_light(&bus, 0, 1).current_ma, 57.375, 1e-9);
    bus.models[0]->rext_ohms = 2000;
    assert_near(wire_light(&bus, 0, 0).current_ma, 0.1125, 1e-9);
    assert_near(wire_light(&bus, 0, 1).current_ma, 28.687, 0.001);
    model_bus_free(&bus);

    struct chip_setup setup = wire_setup(&chip_pca9955, 0x60);
    setup.current_ma = 20; /* 88.9 steps */
    assert_near(chip_pca9955.encoder->current_ma(&setup, 0), 88 * 0.225, 1e-9);
}

TEST(only_a_correct_software_reset_resets)
{
    struct model_bus bus = ready_bus(&chip_pca9955, 1);
    wire_send(&bus, "60:c2ff");
    assert_false(wire_send(&bus, "00:07"));
    assert_false(wire_send(&bus, "00:0606"));
    assert_false(wire_is_dark(&bus));
    assert_true(wire_send(&bus, "00:06"));
    assert_true(wire_is_dark(&bus));
    model_bus_free(&bus);

    bus = ready_bus(&chip_pcu9955, 1);
    wire_send(&bus, "60:c2ff");
    wire_send(&bus, "00:0606"); /* further bytes are ignored */
    assert_true(wire_is_dark(&bus));
    model_bus_free(&bus);
}

TEST(the_fault_test_reports_opens_before_shorts)
{
    struct model_bus bus = ready_bus(&chip_pca9955, 1);
    bus.models[0]->environment =
        (struct model_environment){.open_leds = 0x8002, .shorted_leds = 0x110};
    wire_send(&bus, "60:c2ff 60:8145");
    assert_true(wire_is_dark(&bus)); /* until the next access */
    assert_int_equal(wire_read_one(&bus, 0x60, 0x01), 0x05);
    assert_false(wire_is_dark(&bus));
    assert_int_equal(wire_read_one(&bus, 0x60, 0x44), 0x02);
    assert_int_equal(wire_read_one(&bus, 0x60, 0x45), 0x80);

    wire_send(&bus, "60:82a2aaaa2a"); /* turn the open outputs off */
    wire_send(&bus, "60:8145");
    assert_int_equal(wire_read_one(&bus, 0x60, 0x44), 0x10);
    assert_int_equal(wire_read_one(&bus, 0x60, 0x45), 0x01);
    model_bus_free(&bus);
}

TEST(auto_increment_does_not_reach_the_error_flags)
{
    struct model_bus bus = ready_bus(&chip_pca9955, 1);
    bus.models[0]->environment.open_leds = 0x8002;
    wire_send(&bus, "60:c2ff 60:8145");
    uint8_t flags[2];
    wire_read(&bus, 0x60, 0xc4, flags, sizeof flags);
    require(flags[0] == 0x02 && flags[1] == 0x02 && bus.models[0]->violation);
    model_bus_free(&bus);
}

TEST(overtemperature_and_the_oe_pin_switch_the_outputs_off)
{
    struct model_bus bus = ready_bus(&chip_pca9952, 1);
    wire_send(&bus, "60:c2ff");
    bus.models[0]->environment = (struct model_environment){.overheated = true};
    assert_true(wire_is_dark(&bus));
    assert_int_equal(wire_read_one(&bus, 0x60, 0x01), 0x85);
    bus.models[0]->environment = (struct model_environment){.output_disabled = true};
    assert_true(wire_is_dark(&bus));
    bus.models[0]->environment = (struct model_environment){0};
    assert_false(wire_is_dark(&bus));
    model_bus_free(&bus);
}

TEST(datasheet_violations_are_recorded)
{
    const char *const cases[][2] = {
        {"60:8010", "SLEEP"},  {"60:8020 60:0a01", "AIF"},      {"60:8100", "reserved bits"},
        {"60:ba03", "OFFSET"}, {"60:c28080", "auto-increment"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        struct model_bus bus = ready_bus(&chip_pcu9955, 1);
        wire_send(&bus, "60:c280");
        assert_null(bus.models[0]->violation);
        wire_send(&bus, cases[i][0]);
        require(bus.models[0]->violation);
        assert_contains(bus.models[0]->violation, cases[i][1]);
        model_bus_free(&bus);
    }
}

RUN_TESTS(CASE(reset_values_are_those_of_tables_7_to_16),
          CASE(the_pointer_rolls_over_as_in_table_5),
          CASE(an_unused_register_is_refused_on_i2c_and_ignored_on_ufm),
          CASE(outputs_change_on_stop_or_on_ack_as_configured),
          CASE(all_call_can_be_moved_as_in_figure_19), CASE(a_sub_call_answers_only_while_enabled),
          CASE(the_group_dims_or_blinks_from_67_ms_to_16_8_s),
          CASE(currents_are_those_of_examples_1_and_2), CASE(only_a_correct_software_reset_resets),
          CASE(the_fault_test_reports_opens_before_shorts),
          CASE(auto_increment_does_not_reach_the_error_flags),
          CASE(overtemperature_and_the_oe_pin_switch_the_outputs_off),
          CASE(datasheet_violations_are_recorded))
