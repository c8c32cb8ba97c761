#include "tests/support/process.h"
#include "tests/support/scratch.h"
#include "tests/support/shows.h"
#include "tests/support/test.h"

/* The datasheets' example: fifteen 30 V strings and one 32 V string on 32.8 V, at 50 °C ambient. */
#define EXAMPLE_RIG(bus, device, power)                                                            \
    "{'buses': [{'name': 'main', 'clock': 400000, 'type': '" bus "'}],"                            \
    "'devices': [{'name': 'chip', 'bus': 'main', " device "}], 'gamma': 1,"                        \
    "'fixtures': [{'name': 'most', 'device': 'chip', 'count': 15},"                                \
    "{'name': 'last', 'device': 'chip', 'channel': 15, 'led_volts': [32]}],"                       \
    "'groups': [{'name': 'all', 'members': ['most', 'last']}],"                                    \
    "'power': {'supply_volts': 32.8, 'led_volts': 30, " power "}}"
#define SINK(chip) "'chip': '" chip "', 'address': '0x60', 'current_ma': 50, 'rext': 900"
#define SHOW_ON(rig, cues)                                                                         \
    "{'cuelight': 1, 'rig': " rig ", 'tracks': [{'target': 'all', 'cues': [" cues "]}]}"
#define LEVEL(at, level) "{'type': 'set', 'at': " at ", 'for': 1, 'color': " level "}"

static struct power_report assess(const char *path, struct chip_heat *heat)
{
    struct playable playable;
    struct problems problems = {0};
    require(playable_open(&playable, path, &(struct compile_options){.tactics = ALL_TACTICS},
                          &problems));
    struct power_report report = playable.report.power;
    *heat = report.chips[0];
    problems_free(&problems);
    playable_free(&playable);
    return report;
}

TEST(the_worked_examples_of_the_datasheets)
{
    static const struct {
        const char *rig;
        double junction_c;
    } examples[] = {
        {EXAMPLE_RIG("i2c", SINK("pca9955"), "'ambient_c': 50"), 118.94},
        {EXAMPLE_RIG("ufm", SINK("pcu9955"), "'ambient_c': 50"), 118.2},
        {EXAMPLE_RIG("ufm", "'chip': 'pcu9655', 'address': '0x40', 'current_ma': 100",
                     "'ambient_c': 50"),
         105.9},
    };
    for (size_t i = 0; i < COUNT_OF(examples); i++) {
        struct chip_heat heat;
        assess(scratch_write("rig.json", examples[i].rig).text, &heat);
        assert_near(heat.junction_c, examples[i].junction_c, 0.005);
    }
}

TEST(a_device_without_a_thermal_rating_has_no_junction_temperature)
{
    struct chip_heat heat;
    assess(scratch_write("rig.json", EXAMPLE_RIG("e131", "'chip': 'dmx'", "'ambient_c': 50")).text,
           &heat);
    assert_true(isnan(heat.junction_c));
}

TEST(a_show_is_assessed_at_its_brightest_frame)
{
    struct chip_heat heat;
    struct power_report report = assess(
        scratch_write("show.json",
                      SHOW_ON(EXAMPLE_RIG("i2c", SINK("pca9955"), "'ambient_c': 50"),
                              LEVEL("0", "0.25") "," LEVEL("1", "0.5") "," LEVEL("2", "0.125")))
            .text,
        &heat);
    assert_near(report.total.current_ma, 16 * 50 * 0.5, 4);
    assert_near(heat.junction_c, 50 + 31 * (0.084 + 2.14 / 2), 0.4);
    require(report.total.frame == 50 && heat.frame == 50);
}

TEST(only_exceeded_limits_give_warnings)
{
    const char *problems = problems_of_text(SHOW_ON(
        EXAMPLE_RIG("i2c", SINK("pca9955"), "'ambient_c': 60, 'limit_ma': 700"), LEVEL("2", "1")));
    assert_contains(problems, "at 0:02.000, the junction of \"chip\" reaches 128.");
    assert_contains(problems, "above the supply's limit of 700 mA");
    assert_string_equal(problems_of_text(SHOW_ON(
                            EXAMPLE_RIG("i2c", SINK("pca9955"), "'ambient_c': 60, 'limit_ma': 700"),
                            LEVEL("2", "0.8"))),
                        "");
}

TEST(invalid_voltages_are_rejected)
{
    const char *problems = problems_of_text(
        "{'cuelight': 1, 'rig': {'buses': [{'name': 'main', 'type': 'spi', 'clock': 1000000}],"
        "'devices': [{'name': 'chip', 'bus': 'main', 'chip': 'tlc5955'}],"
        "'fixtures': [{'name': 'a', 'device': 'chip', 'colors': 'rgb', 'led_volts': [2, 6]}],"
        "'power': {'supply_volts': 5, 'led_volts': 3}}}");
    assert_contains(problems, "there are 2 voltages, but a pixel has 3 channels");
    assert_contains(problems, "LEDs of 6 V cannot light from a supply of 5 V");
}

TEST(check_and_compile_report_the_power)
{
    scratch_write("rig.json", EXAMPLE_RIG("i2c", SINK("pca9955"), "'ambient_c': 50"));
    scratch_write("show.json", SHOW_ON("'rig.json'", LEVEL("0", "1")));
    struct process check = CUELIGHT("check", "rig.json");
    struct process compile = CUELIGHT("compile", "show.json", "--json");
    assert_contains(check.out, "2.224 W    118.94 °C  with every LED lit");
    assert_contains(check.out, "Peak supply current: 800 mA");
    assert_contains(compile.out, "\"junction_c\":\t118.");
    assert_contains(compile.out, "\"peak_supply_ma\"");
    process_free(&check);
    process_free(&compile);
}

#define BALANCED_RIG(device)                                                                       \
    "{'buses': [{'name': 'main', 'clock': 400000, 'type': 'i2c'}],"                                \
    "'devices': [{'name': 'chip', 'bus': 'main', 'current_ma': 20, " device "}],"                  \
    "'fixtures': [{'name': 'all', 'device': 'chip', 'colors': 'rgb', 'current_ma': 9.1,"           \
    "'gain': [1, 0.5, 0.25]}], 'power': {'supply_volts': 5, 'led_volts': 3}}"
#define BALANCED_SINK BALANCED_RIG("'chip': 'pca9955', 'address': 96")
#define BALANCED_SWITCH BALANCED_RIG("'chip': 'pca9685', 'address': 64")

TEST(a_fixtures_current_and_gain_lower_the_supply_current)
{
    static const struct {
        const char *text;
        double supply_ma;
    } rows[] = {
        {BALANCED_SINK, (40 + 20 + 10) * 0.225},
        {SHOW_ON(BALANCED_SINK, LEVEL("0", "1")), (40 + 20 + 10) * 0.225},
        {BALANCED_SWITCH, 9.1 * 1.75},
        {SHOW_ON(BALANCED_SWITCH, LEVEL("0", "1")), 9.1 * 1.75},
    };
    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        struct chip_heat heat;
        assert_near(assess(scratch_write("file.json", rows[i].text).text, &heat).total.current_ma,
                    rows[i].supply_ma, 0.07);
    }
}

RUN_TESTS(CASE(the_worked_examples_of_the_datasheets),
          CASE(a_device_without_a_thermal_rating_has_no_junction_temperature),
          CASE(a_show_is_assessed_at_its_brightest_frame), CASE(only_exceeded_limits_give_warnings),
          CASE(invalid_voltages_are_rejected), CASE(check_and_compile_report_the_power),
          CASE(a_fixtures_current_and_gain_lower_the_supply_current))
