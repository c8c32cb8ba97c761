#include "devices/chips/pca9551/pca9551.h"

#include "tests/support/test.h"
#include "tests/support/wire.h"

TEST(power_up_values_match_the_datasheet)
{
    struct model_bus bus = wire_bus(&chip_pca9551, 0x60, 1);
    uint8_t registers[8];
    wire_read(&bus, 0x60, 0x11, registers, sizeof registers);
    const uint8_t expected[] = {0xff, 0x80, 0xff, 0x80, 0x55, 0x55, 0xff /* INPUT */, 0xff};
    assert_memory_equal(registers, expected, sizeof expected);
    assert_true(wire_is_dark(&bus));
    assert_false(wire_send(&bus, "00:06"));
    assert_false(wire_send(&bus, "70:0500"));
    model_bus_free(&bus);
}

TEST(the_programming_example_of_table_1)
{
    struct model_bus bus = wire_bus(&chip_pca9551, 0x60, 1);
    assert_true(wire_send(&bus, "60:11258009c000fa"));
    const double periods_s[] = {0, 0, 0, 0, 1, 1, 10 / 38.0, 10 / 38.0};
    const double duties[] = {0, 0, 0, 0, 0.5, 0.5, 0.25, 0.25};
    for (unsigned channel = 0; channel < 8; channel++) {
        assert_near(wire_light(&bus, 0, channel).duty, 1, 0);
        assert_near(wire_light(&bus, 0, channel).blink_period_s, periods_s[channel], 1e-9);
        assert_near(wire_light(&bus, 0, channel).blink_duty, duties[channel], 0);
    }
    model_bus_free(&bus);
}

TEST(a_blink_starts_off_and_follows_the_chips_oscillator)
{
    struct model_bus bus = wire_bus(&chip_pca9551, 0x60, 1);
    wire_send(&bus, "60:1125c0 60:0556");
    struct light light = wire_light(&bus, 0, 0);
    assert_near(light_duty_at(&light, &(struct oscillator){0}, 700000), 0, 0);
    assert_near(light_duty_at(&light, &(struct oscillator){0}, 800000), 1, 0);
    assert_near(light_duty_at(&light, &(struct oscillator){.error = 0.1}, 700000), 1, 0);
    assert_near(light_duty_at(&light, &(struct oscillator){.ahead_s = 0.3}, 800000), 0, 0);
    model_bus_free(&bus);
}

TEST(the_pointer_does_not_advance_without_auto_increment)
{
    struct model_bus bus = wire_bus(&chip_pca9551, 0x60, 1);
    wire_write(&bus, "60:050054");
    assert_near(wire_light(&bus, 0, 0).duty, 1, 0); /* before any STOP */
    assert_int_equal(wire_read_one(&bus, 0x60, 0x00), 0xfe);
    assert_null(bus.models[0]->violation);
    wire_send(&bus, "60:8555");
    assert_non_null(bus.models[0]->violation);
    model_bus_free(&bus);
}

RUN_TESTS(CASE(power_up_values_match_the_datasheet), CASE(the_programming_example_of_table_1),
          CASE(a_blink_starts_off_and_follows_the_chips_oscillator),
          CASE(the_pointer_does_not_advance_without_auto_increment))
