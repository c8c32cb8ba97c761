#include "tests/support/scratch.h"
#include "tests/support/shows.h"
#include "tests/support/test.h"

static int line_count(const char *text)
{
    int count = 0;
    for (; *text; text++) {
        count += *text == '\n';
    }
    return count;
}

TEST(one_run_reports_every_problem_with_its_location_and_a_hint)
{
    const char *found = problems_of_text(
        "{'cuelight': 1, 'titel': 'x',\n"
        " 'rig': {'buses': [{'name': 'main', 'type': 'i2c', 'clock': 1000000}],\n"
        "  'devices': [{'name': 'left', 'chip': 'pca9955', 'bus': 'main', 'address': '0x60', "
        "'current_ma': 80},\n"
        "    {'name': 'coins', 'chip': 'pca9551', 'bus': 'main', 'address': 96},\n"
        "    {'name': 'far', 'chip': 'pca9952', 'bus': 'main', 'address': '0x68'},\n"
        "    {'name': 'fast', 'chip': 'pcu9955', 'bus': 'main', 'address': '0x62'}],\n"
        "  'fixtures': [{'name': 'arch', 'device': 'left', 'colors': 'rgb', 'count': 5},\n"
        "    {'name': 'start', 'device': 'left', 'channel': 14}],\n"
        "  'groups': [{'name': 'a', 'members': ['b']},\n"
        "    {'name': 'b', 'members': ['arch', 'a']}]},\n"
        " 'tracks': [{'target': 'arhc', 'cues': [\n"
        "   {'type': 'set', 'at': 0, 'for': 1, 'colour': 'red'}]}]}");
    const char *const expected[] = {
        "show.json:1: titel: unknown field \"titel\" (did you mean \"title\"?)\n",
        "show.json:3: rig.devices[0].current_ma: a PCA9955 with a \"rext\" of 1000 ohms gives "
        "0.225 to 57.375 mA, not 80; change",
        "show.json:4: rig.devices[1].bus: device \"coins\": a PCA9551 runs at up to 400 kHz, but "
        "bus \"main\" is set to 1 MHz; lower",
        "show.json:4: rig.devices[1].address: 0x60 is already the address of \"left\" on bus "
        "\"main\"; set",
        "show.json:5: rig.devices[2].address: a PCA9952 cannot be at 0x68; use",
        "show.json:6: rig.devices[3].bus: a PCU9955 is for UFm, but bus \"main\" is I2C; move",
        "show.json:8: rig.fixtures[1].channel: fixture \"start\" overlaps \"arch\" on channel 14 "
        "of \"left\"; move",
        "show.json:10: rig.groups[1].members[1]: group \"a\" contains itself, through \"b\"; "
        "remove",
        "show.json:11: tracks[0].target: no fixture or group named \"arhc\" (did you mean "
        "\"arch\"?)\n",
        "show.json:12: tracks[0].cues[0].colour: unknown field \"colour\" (did you mean "
        "\"color\"?)\n",
    };
    assert_int_equal(line_count(found), COUNT_OF(expected));
    for (size_t i = 0; i < COUNT_OF(expected); i++) {
        assert_contains(found, expected[i]);
        found = strchr(found, '\n') + 1; /* they come in the order of the file */
    }
}

#define LAMP "{'name': 'a', 'device': 'chip'}"
#define WITH_RIG(rig) "{'cuelight': 1, " rig "}"
#define WITH_DEVICE(type, device)                                                                  \
    WITH_RIG(RIG_OF("'type': '" type "', 'clock': 400000", device, LAMP))
#define WITH_FIXTURE(fields) WITH_RIG(PCA9955_RIG("{'name': 'a', 'device': 'chip', " fields "}"))
#define WITH_CUE(cue)                                                                              \
    WITH_RIG(PCA9955_RIG(LAMP) ", 'tracks': [{'target': 'a', 'cues': [{" cue "}]}]")
#define WITH_TIMES(times) WITH_CUE("'type': 'set', 'color': 1, " times)

/* Each mistake is reported once, and causes no follow-on errors. */
static void check_cases(const char *const (*cases)[2], size_t count)
{
    for (size_t i = 0; i < count; i++) {
        const char *found = problems_of_text(cases[i][0]);
        assert_contains(found, cases[i][1]);
        require_that(line_count(found) == 1, "more than one problem:\n%s", found);
    }
}

TEST(rig_errors_are_reported)
{
    const char *const cases[][2] = {
        {WITH_DEVICE("i2c", "'chip': 'pca9959', 'address': 96"),
         "unknown chip \"pca9959\" (did you mean \"pca995"},
        {WITH_DEVICE("i2c", "'chip': 'pca9955'"), "\"address\" is missing"},
        {WITH_DEVICE("i2c", "'chip': 'pca9955', 'address': '0xC0'"),
         "write its 7-bit form, \"0x60\""},
        {WITH_DEVICE("i2c", "'chip': 'pca9955', 'address': 96, 'offset': 16"),
         "from 0 to 15, or \"auto\""},
        {WITH_DEVICE("i2c", "'chip': 'pca9955', 'address': 96, 'rext': 10000"),
         "to 5.7375 mA, not 10"},
        {WITH_DEVICE("i2c", "'chip': 'pca9551', 'address': 96, 'current_ma': 26"), "up to 25 mA"},
        {WITH_DEVICE("i2c", "'chip': 'pca9551', 'address': 96, 'rext': 500"),
         "warning: rig.devices[0].rext"},
        {WITH_DEVICE("ufm", "'chip': 'pcu9655', 'address': '0x50'"),
         "the All Call address of a PCU9655"},
        {WITH_DEVICE("ufm", "'chip': 'pcu9655', 'address': '0x20'"),
         "warning: rig.devices[0].address"},
        {WITH_DEVICE("ufm", "'chip': 'pcu9655', 'address': 3"), "cannot be at 0x03"},
        {WITH_DEVICE("spi", "'chip': 'tlc5955', 'address': 1"), "has no address"},
        {WITH_DEVICE("spi", "'chip': 'tlc5955', 'current_ma': 32"), "to 31.9 mA"},
        {WITH_DEVICE("spi", "'chip': 'tlc5955', 'current_ma': 24"), "VCC above 3.6 V"},
        {WITH_DEVICE("usb", "'chip': 'tlc5955'"), "use i2c, ufm, spi or e131"},
        {WITH_RIG(RIG_OF("'type': 'i2c', 'clock': 400000, 'other_addresses': [96]",
                         "'chip': 'pca9955', 'address': 96", "")),
         "one of the \"other_addresses\""},
        {WITH_RIG("'rig': {'buses': [{'name': 'my bus', 'type': 'spi', 'clock': 1000}]}"),
         "cannot contain a space"},
        {WITH_RIG("'rig': 'absent.json'"), "absent.json: cannot open"},
        {WITH_RIG(PCA9955_RIG(LAMP ", {'name': 'a', 'device': 'chip', 'channel': 1}")),
         "the name \"a\" is taken"},
        {WITH_FIXTURE("'colors': 'rgb', 'count': 6"),
         "reaches channel 17, but a PCA9955 has channels 0 to 15"},
        {WITH_FIXTURE("'colors': 'rgg'"), "unknown colors \"rgg\""},
        {WITH_FIXTURE("'count': 1.5"), "write a whole number"},
        {WITH_FIXTURE("'place': {'shape': 'ring', 'x': 0, 'y': 0}"), "\"radius\" is missing"},
    };
    check_cases(cases, COUNT_OF(cases));
}

TEST(show_errors_are_reported)
{
    const char *const cases[][2] = {
        {"{'cuelight': 2, 'future': true}", "format version 2, and this Cuelight reads up to 1"},
        {"{" PCA9955_RIG(LAMP) "}", "\"cuelight\" is missing"},
        {"[1]", "must be an object"},
        {WITH_RIG("'fps': 1e999, 'rig': {}"), "1e999 is not valid"},
        {WITH_RIG("'fps': 50, 'fps': 60, 'rig': {}"), "fps: given twice"},
        {WITH_RIG("'tracks': {}, 'rig': {}"), "must be a list"},
        {WITH_RIG("'title': null, 'rig': {}"), "null is not valid"},
        {WITH_RIG("'marks': [{'name': 'm', 'at': '@m'}], 'rig': {}"), "refers to itself"},
        {WITH_RIG("'audio': {'file': 'none.ogg'}, 'rig': {}"), "warning: audio.file"},
        {WITH_TIMES("'at': '4b', 'for': 1"), "there is no tempo"},
        {WITH_TIMES("'at': '@drop', 'for': 1"), "no mark named \"drop\""},
        {WITH_TIMES("'at': 0, 'for': '@drop'"), "this is a length"},
        {WITH_TIMES("'at': -1, 'for': 1"), "out of range"},
        {WITH_TIMES("'at': '1:75', 'for': 1"), "is not a time"},
        {WITH_TIMES("'at': 0"), "\"for\" is missing"},
        {WITH_CUE("'type': 'fdae', 'at': 0, 'for': 1, 'from': 0"), "(did you mean \"fade\"?)"},
        {WITH_CUE("'type': 'set', 'at': 0, 'for': 1, 'color': 'ornage'"),
         "(did you mean \"orange\"?)"},
        {WITH_CUE("'type': 'blink', 'at': 0, 'for': 1, 'period': 0"), "too short"},
        {WITH_CUE("'type': 'keys', 'at': 0, 'for': 1, 'keys': []"), "there are no keys"},
        {WITH_CUE("'type': 'keys', 'at': 0, 'for': 1, 'keys': [{'at': 1, 'color': 0}, {'at': 0, "
                  "'color': 1}]"),
         "in order of time"},
        {WITH_CUE("'type': 'frames', 'at': 0, 'for': 1, 'file': 'none.fseq'"), "cues[0].file: "},
    };
    check_cases(cases, COUNT_OF(cases));
}

TEST(a_problem_in_a_rig_file_names_that_file)
{
    scratch_write("rig.xml",
                  "<rig>\n<buses>\n<bus name='m' type='i2c' clok='5'/>\n</buses>\n</rig>");
    assert_string_equal(
        problems_of_text(WITH_RIG("'rig': 'rig.xml'")),
        "rig.xml:3: buses[0].clok: unknown field \"clok\" (did you mean \"clock\"?)\n");
}

RUN_TESTS(CASE(one_run_reports_every_problem_with_its_location_and_a_hint),
          CASE(rig_errors_are_reported), CASE(show_errors_are_reported),
          CASE(a_problem_in_a_rig_file_names_that_file))
