#include "tests/support/process.h"
#include "tests/support/scratch.h"
#include "tests/support/shows.h"
#include "tests/support/test.h"

/* The limits are from each datasheet's limiting values and static characteristics. */
static const struct {
    const char *bus, *device;
    double max_volts, headroom_volts;
} chips[] = {
    {"i2c", "'chip': 'pca9952', 'address': 96", 40, 0.8},
    {"i2c", "'chip': 'pca9955', 'address': 96", 40, 0.8},
    {"i2c", "'chip': 'pca9955b', 'address': 96", 20, 0.8},
    {"ufm", "'chip': 'pcu9955', 'address': 96", 40, 0.8},
    {"ufm", "'chip': 'pcu9655', 'address': 64", 40, 0},
    {"i2c", "'chip': 'pca9551', 'address': 96", 5.5, 0},
    {"i2c", "'chip': 'pca9685', 'address': 64, 'invert': true, 'drive': 'open-drain'", 5.5, 0},
    {"spi", "'chip': 'tlc5955'", 10, 0.3},
};

static const char *problems_with_power(const char *bus, const char *device, const char *power)
{
    struct bytes text = {0};
    bytes_append_text(&text, format_text("{'buses': [{'name': 'b', 'type': '%s', 'clock': 400000}],"
                                         "'devices': [{'name': 'd', 'bus': 'b', %s}],",
                                         bus, device)
                                 .text);
    bytes_append_text(
        &text,
        format_text("'fixtures': [{'name': 'f', 'device': 'd'}], 'power': {%s}}", power).text);
    bytes_append(&text, "", 1);
    require(!text.failed);
    const char *problems = problems_of_text((const char *)text.data);
    bytes_free(&text);
    return problems;
}

static const char *problems_at(size_t chip, double supply_volts, double led_volts)
{
    return problems_with_power(
        chips[chip].bus, chips[chip].device,
        format_text("'supply_volts': %g, 'led_volts': %g", supply_volts, led_volts).text);
}

TEST(a_supply_above_the_output_rating_is_an_error)
{
    for (size_t i = 0; i < COUNT_OF(chips); i++) {
        double max_volts = chips[i].max_volts;
        assert_string_equal(problems_at(i, max_volts, max_volts - 1), "");
        const char *problems = problems_at(i, max_volts + 0.1, max_volts - 1);
        assert_contains(problems, format_text("are rated for %g V", max_volts).text);
        assert_lacks(problems, "warning");
    }
}

TEST(outputs_that_switch_transistors_may_have_any_supply)
{
    assert_string_equal(problems_with_power("i2c", "'chip': 'pca9685', 'address': 64",
                                            "'supply_volts': 48, 'led_volts': 48"),
                        "");
}

TEST(a_current_sink_with_too_little_voltage_gets_a_warning)
{
    for (size_t i = 0; i < COUNT_OF(chips); i++) {
        double needed_volts = chips[i].headroom_volts;
        assert_string_equal(problems_at(i, 5, 5 - needed_volts), "");
        if (needed_volts > 0) {
            const char *problems = problems_at(i, 5, 5.05 - needed_volts);
            assert_contains(problems, "warning: ");
            assert_contains(problems, "use a supply of at least 5.05 V");
        }
    }
}

TEST(the_logic_supply_must_suit_the_chip)
{
    const char *power = "'supply_volts': 5, 'led_volts': 3, 'logic_volts': 2.5";
    assert_contains(problems_with_power("spi", "'chip': 'tlc5955'", power),
                    "a TLC5955 runs on 3 to 5.5 V, not 2.5");
    assert_string_equal(problems_with_power("i2c", "'chip': 'pca9551', 'address': 96", power), "");
}

#define TWO_SUPPLIES(device, fixture, volts)                                                       \
    "{'cuelight': 1, 'duration': 1, 'rig': {"                                                      \
    "'buses': [{'name': 'b', 'type': 'spi', 'clock': 1000000}],"                                   \
    "'devices': [{'name': 'd', 'bus': 'b', 'chip': 'tlc5955'" device "}],"                         \
    "'fixtures': [{'name': 'f', 'device': 'd'" fixture "}],"                                       \
    "'power': {'supply_volts': 24, 'led_volts': 21},"                                              \
    "'supplies': [{'name': 'low', 'supply_volts': " volts ", 'led_volts': 3}]}}"

TEST(each_output_is_held_against_its_own_supply)
{
    assert_contains(problems_of_text(TWO_SUPPLIES("", "", "5")), "24 V would damage \"d\"");
    assert_string_equal(problems_of_text(TWO_SUPPLIES(", 'supply': 'low'", "", "5")), "");
    assert_string_equal(problems_of_text(TWO_SUPPLIES("", ", 'supply': 'low'", "5")), "");
    assert_contains(problems_of_text(TWO_SUPPLIES("", ", 'supply': 'low'", "12")),
                    "supplies[0].supply_volts: 12 V would damage");
    assert_contains(problems_of_text(TWO_SUPPLIES("", ", 'supply': 'lwo'", "5")),
                    "no supply named \"lwo\" (did you mean \"low\"?)");
}

TEST(a_harmful_rig_is_not_played_but_still_opens)
{
    scratch_write("show.json", TWO_SUPPLIES("", "", "5"));
    const char *const refusing[] = {"play", "run", "probe", "listen"};
    for (size_t i = 0; i < COUNT_OF(refusing); i++) {
        struct process process = CUELIGHT(refusing[i], "show.json", "--simulate");
        assert_int_equal(process.status, 1);
        assert_contains(process.err, "24 V would damage");
        process_free(&process);
    }
    expect_success(CUELIGHT("off", "show.json", "--simulate"));
    expect_success(CUELIGHT("convert", "show.json", "show.xml"));
}

TEST(check_tells_of_the_latching_outputs_of_a_pcu9655)
{
    scratch_write("rig.json", "{'buses': [{'name': 'b', 'type': 'ufm', 'clock': 400000}],"
                              "'devices': [{'name': 'd', 'bus': 'b', 'chip': 'pcu9655',"
                              "'address': 64}]}");
    const char *output = expect_success(CUELIGHT("check", "rig.json"));
    assert_contains(output, "A PCU9655 latches an output off until the next power cycle");
}

RUN_TESTS(CASE(a_supply_above_the_output_rating_is_an_error),
          CASE(outputs_that_switch_transistors_may_have_any_supply),
          CASE(a_current_sink_with_too_little_voltage_gets_a_warning),
          CASE(the_logic_supply_must_suit_the_chip),
          CASE(each_output_is_held_against_its_own_supply),
          CASE(a_harmful_rig_is_not_played_but_still_opens),
          CASE(check_tells_of_the_latching_outputs_of_a_pcu9655))
