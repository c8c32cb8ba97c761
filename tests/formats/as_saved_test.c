/* Differences in encoding, case, comments and paths do not change a show's output. */
#include <iconv.h>
#include <sys/stat.h>
#include <unistd.h>

#include "tests/support/imports.h"
#include "tests/support/process.h"
#include "tests/support/scratch.h"
#include "tests/support/shows.h"
#include "tests/support/test.h"

#define RIG                                                                                        \
    "{'buses': [{'name': 'bühne€', 'type': 'i2c', 'clock': 400000}],\n"                         \
    "'devices': [{'name': 'd', 'chip': 'pca9955', 'bus': 'bühne€', 'address': 96}],\n"          \
    "'fixtures': [{'name': 'a', 'device': 'd', 'colors': 'rgb'}]}"
#define TRACKS                                                                                     \
    "'tracks': [{'target': 'a', 'cues': [{'type': 'set', 'at': 0, 'for': 0.5, 'color': "           \
    "'#ff8800'}]}]"
#define CLEAN "{'cuelight': 1,\n'rig': " RIG ",\n" TRACKS "}"
#define CLEAN_XML                                                                                  \
    "<show cuelight='1'><rig><buses><bus name='bühne€' type='i2c' clock='400000'/></buses>\n"   \
    "<devices><device name='d' chip='pca9955' bus='bühne€' address='96'/></devices>\n"          \
    "<fixtures><fixture name='a' device='d' colors='rgb'/></fixtures></rig><tracks>\n"             \
    "<track target='a'><cues><cue type='set' at='0' for='0.5' color='#ff8800'/></cues></track>"    \
    "</tracks></show>"

/* `warning` is the expected warning, or NULL if there must be none. */
static void expect_clean_bytes(const char *name, const char *warning)
{
    scratch_write("clean.json", CLEAN);
    struct process clean = CUELIGHT("dump", "clean.json");
    struct process actual = CUELIGHT("dump", name);
    assert_contains(clean.out, "0.000000 bühne€ ");
    require_that(warning ? strstr(actual.err, warning) != NULL : !actual.err[0], "%s: %s", name,
                 actual.err);
    assert_string_equal(actual.out, clean.out);
    process_free(&clean);
    process_free(&actual);
}

static void write_encoded(const char *name, const char *text, const char *encoding)
{
    struct bytes plain = scratch_read(scratch_write(name, text).text);
    char encoded[4096];
    char *in = (char *)plain.data;
    char *out = encoded;
    iconv_t converter = iconv_open(encoding, "UTF-8");
    require((intptr_t)converter != -1 &&
            iconv(converter, &in, &(size_t){plain.size}, &out, &(size_t){sizeof encoded}) == 0);
    scratch_write_bytes(name, encoded, (size_t)(out - encoded));
    iconv_close(converter);
    bytes_free(&plain);
}

TEST(any_usual_encoding_is_read)
{
    static const char *const encodings[] = {"UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE"};
    static const char *const texts[] = {
        CLEAN, "\xef\xbb\xbf" CLEAN, CLEAN_XML,
        "\xef\xbb\xbf<?xml version='1.0' encoding='UTF-16'?>" CLEAN_XML};
    for (size_t i = 0; i < COUNT_OF(encodings) * COUNT_OF(texts); i++) {
        write_encoded("encoded.json", texts[i % COUNT_OF(texts)], encodings[i / COUNT_OF(texts)]);
        expect_clean_bytes("encoded.json", NULL);
    }
    write_encoded("guessed.json", CLEAN, "WINDOWS-1252");
    expect_clean_bytes("guessed.json", "read as Windows-1252");
    write_encoded("declared.xml", "<?xml version='1.0' encoding='ISO-8859-15'?>" CLEAN_XML,
                  "ISO-8859-15");
    expect_clean_bytes("declared.xml", NULL);
}

TEST(comments_commas_case_and_quotes_change_nothing)
{
    scratch_write(
        "Typed.JSON",
        "// the sign's show\r\n{'$schema': 'http://a/*b', 'Cuelight': '1', /* [{ */\r\n"
        "'RIG': {'buses': [{'name': 'bühne€', 'type': 'I2C', 'clock': '400000',},],\r"
        "'devices': [{'name': 'd', 'Chip': 'PCA9955', 'bus': 'bühne€', 'address': '0X60'}],\r\n"
        "'fixtures': [{'name': 'a', 'device': 'd', 'colors': 'RGB'}, // one\r\n]},"
        "'tracks': [{'target': 'a', 'cues': [{'type': 'Set', 'at': '0', 'for': '500MS', "
        "'color': '#F80'}]}],} // end");
    expect_clean_bytes("Typed.JSON", NULL);
}

TEST(paths_from_windows_and_from_another_folder_are_found)
{
    require(mkdir(scratch_path("Noël à l'école").text, 0700) == 0 &&
            mkdir(scratch_path("Noël à l'école/My Rigs").text, 0700) == 0);
    scratch_write("Noël à l'école/My Rigs/Sign.json", RIG);
    scratch_write("Noël à l'école/beside.json", RIG);
    static const char *const texts[] = {
        "{'cuelight': 1, 'rig': 'My Rigs/Sign.json', " TRACKS "}",
        "{'cuelight': 1, 'rig': '.\\\\my rigs\\\\SIGN.JSON', " TRACKS "}",
        "{'cuelight': 1, 'rig': 'C:\\\\Users\\\\me\\\\beside.json', " TRACKS "}"};
    for (size_t i = 0; i < COUNT_OF(texts); i++) {
        scratch_write("Noël à l'école/show.json", texts[i]);
        expect_clean_bytes("Noël à l'école/show.json", NULL);
    }
}

TEST(ambiguous_or_broken_input_is_reported_with_its_line)
{
    static const char *const cases[][2] = {
        {"{'cuelight': 1,\n'rig': 'rigs\\sign.json'}",
         ":2: this is not valid JSON; a string has an unescaped"},
        {"{'cuelight': 1,\n'rig': 'my\\rig.json'}",
         ":2: rig: this path contains a control character"},
        {"{'cuelight': 1, 'rig': {}, 'fps': 1,\n'FPS': 2}",
         ":2: fps: given twice, first on line 1"},
        {"{'cuelight': 1, 'rig': {},\r'fps': NaN}", ":2: this is not valid JSON; write a finite"},
        {"{'cuelight': 1, 'rig': {},\r\n'fps': 1e999}", ":2: fps: 1e999 is not valid"},
        {"{'cuelight': 1, 'rig': {},\n'fps': '29,97'}", ":2: fps: 29,97 is not valid"},
        {"{'cuelight': 1, 'rig': {},\n,}", ":2: this is not valid JSON"},
        {"{'cuelight': 1, 'rig': {}}\n/* cut",
         ":2: this is not valid JSON; a comment does not end"},
        {"{'title': 'é',\n'rig': '\xe9'}", ":2: this is damaged"},
        {"{'rig': {},\n'cuelight': 2}", ":2: cuelight: this file has format version 2"},
        {"{'cuelight': 1,\n" RIG_OF("'type': 'i2c', 'clock': 400000",
                                    "'chip': 'pca9955', 'address': '0xC0'", "") "}",
         ":2: rig.devices[0].address: 0xC0 is an 8-bit address; write its 7-bit form, \"0x60\""},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        assert_contains(problems_of_text(cases[i][0]), cases[i][1]);
    }
}

TEST(labels_from_a_spreadsheet_are_read)
{
    write_encoded("LABELS.TXT", "1,5\t1,5\t größer \t\r\n\r\n'2.25'\t'2.25'\t'drop'\r\n", "UTF-16");
    struct imported imported;
    import_scratch(&imported, "LABELS.TXT", NULL);
    const struct mark *marks = imported.show->marks.items;
    require(imported.show->marks.count == 2 && marks[0].time_us == 1500000 &&
            marks[1].time_us == 2250000);
    assert_string_equal(marks[0].name, "größer");
    assert_string_equal(marks[1].name, "drop");
    imported_free(&imported);
    scratch_write("none.txt", "\r\n");
    expect_refusal("none.txt", "is empty");
}

TEST(a_command_that_drops_comments_warns_and_keeps_a_backup)
{
    scratch_write("noted.json", "// mind the fuse\n" CLEAN);
    scratch_write("marks.txt", "1\t1\tdrop\n");
    struct process copying = CUELIGHT("convert", "noted.json", "copy.xml");
    assert_contains(copying.err, "its comments are not copied to copy.xml");
    struct process adding = CUELIGHT("convert", "marks.txt", "noted.json");
    assert_contains(adding.err, "still in noted.json.bak");
    struct bytes kept = scratch_read(scratch_path("noted.json.bak").text);
    assert_contains((char *)kept.data, "mind the fuse");
    bytes_free(&kept);
    scratch_write("noted.json", "// mind the relay\n" CLEAN);
    expect_success(CUELIGHT("convert", "copy.xml", "noted.json"));
    kept = scratch_read(scratch_path("noted.json.bak").text);
    assert_contains((char *)kept.data, "mind the relay");
    bytes_free(&kept);
    process_free(&copying);
    process_free(&adding);
}

RUN_TESTS(CASE(any_usual_encoding_is_read), CASE(comments_commas_case_and_quotes_change_nothing),
          CASE(paths_from_windows_and_from_another_folder_are_found),
          CASE(ambiguous_or_broken_input_is_reported_with_its_line),
          CASE(labels_from_a_spreadsheet_are_read),
          CASE(a_command_that_drops_comments_warns_and_keeps_a_backup))
