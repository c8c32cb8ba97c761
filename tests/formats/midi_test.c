/* The files are written byte by byte from "Standard MIDI Files 1.0", with 96 ticks to a quarter. */
#include <stdio.h>

#include "formats/import/midi_file.h"
#include "tests/support/imports.h"
#include "tests/support/scratch.h"
#include "tests/support/shows.h"
#include "tests/support/test.h"

#define FORMAT_0 "00 00 00 01 00 60"
#define FORMAT_1(tracks) "00 01 00 0" #tracks " 00 60"
#define TEMPO_120 " ff 51 03 07 a1 20 "
#define TEMPO_60 " ff 51 03 0f 42 40 "
#define METRE(numerator, power) " ff 58 04 " #numerator " " #power " 18 08 "
#define END " 00 ff 2f 00"

static struct bytes file;
static struct imported imported;

/* Appends bytes in hexadecimal. Text in quotes is preceded by its length, as in a meta event. */
static void append(struct bytes *bytes, const char *text)
{
    for (text += strspn(text, " "); *text; text += strspn(text, " ")) {
        const size_t length = strcspn(text + 1, "'");
        char *end;
        if (*text == '\'') {
            bytes_append_uint(bytes, length, 1);
            bytes_append(bytes, text + 1, length);
            text += length + 2;
        } else {
            bytes_append_uint(bytes, strtoul(text, &end, 16), 1);
            text = end;
        }
    }
}

static void add_chunk(const char *name, const char *contents, size_t repeats)
{
    struct bytes once = {0};
    append(&once, contents);
    bytes_append_text(&file, name);
    for (int shift = 24; shift >= 0; shift -= 8) {
        bytes_append_uint(&file, once.size * repeats >> shift & 0xff, 1);
    }
    for (size_t i = 0; i < repeats; i++) {
        bytes_append(&file, once.data, once.size);
    }
    bytes_free(&once);
}

static void start_file(const char *header, const char *track)
{
    bytes_free(&file);
    add_chunk("MThd", header, 1);
    if (track) {
        add_chunk("MTrk", track, 1);
    }
}

static const struct tempo *import_into_output(const char *name)
{
    scratch_write_bytes(name, file.data, file.size);
    bytes_free(&file);
    import_scratch(&imported, name, NULL);
    return &imported.show->time_base.tempo;
}

static const struct tempo *import_as(const char *name)
{
    remove(scratch_path("out.json").text);
    return import_into_output(name);
}

static void expect_mark(const char *name, const char *set, double seconds)
{
    for (size_t i = 0; i < imported.show->marks.count; i++) {
        const struct mark *mark = &imported.show->marks.items[i];
        if (strcmp(mark->name, name) == 0) {
            assert_string_equal(mark->set, set);
            assert_near(mark->time_us, seconds * 1e6, 1);
            return;
        }
    }
    fail_msg("there is no mark \"%s\"", name);
}

static void expect_bars(const double *seconds, size_t count)
{
    for (size_t bar = 0; bar < count; bar++) {
        assert_near(tempo_bar_time_us(&imported.show->time_base.tempo, (double)bar),
                    seconds[bar] * 1e6, 1);
    }
}

#define EXPECT_BARS(...)                                                                           \
    expect_bars((const double[]){__VA_ARGS__}, COUNT_OF(((const double[]){__VA_ARGS__})))

TEST(format_0_has_a_set_of_marks_for_each_channel)
{
    start_file(FORMAT_0, "00" METRE(04, 02) "00" TEMPO_120 "00 c0 05 00 c1 2e 00 c2 46 "
                                            "00 92 30 60 00 3c 60 60 91 43 40 60 90 4c 20 "
                                            "81 40 82 30 40 00 3c 40 00 81 43 40 00 80 4c 40" END);
    const struct tempo *tempo = import_as("example.mid");
    require(tempo->bpm == 120 && !tempo->beats && imported.show->marks.count == 3);
    EXPECT_BARS(0, 2);
    expect_mark("reed: C4 1", "notes: reed", 0);
    expect_mark("strings: G4 1", "notes: strings", 0.5);
    expect_mark("piano: E5 1", "notes: piano", 1);
    imported_free(&imported);
}

TEST(tempo_and_metre_changes_apply_to_every_track)
{
    start_file(FORMAT_1(3),
               "00 ff 03 'Song' 83 00" METRE(
                   03, 02) "30" TEMPO_60 "00 ff 06 'verse' "
                           "81 70" METRE(06, 03) "00 ff 07 'door' 82 20" METRE(07, 03) END);
    add_chunk("XFIH", "01 02 03", 1);
    add_chunk("MTrk",
              "00 ff 03 'Fl\xfbte ' 00 f0 02 7e f7 00 d0 10 84 40 90 3c 40 "
              "00 ff 01 'note' 30 3c 00 30 3d 40" END,
              1);
    add_chunk("MTrk", "00 99 24 40 00 2a 40 60 26 40 60 23 40 00 51 40", 1);
    require(import_as("song.MIDI")->beats);
    EXPECT_BARS(0, 2, 4.75, 7.75, 11.25);
    assert_int_equal(tempo_time_us(&imported.show->time_base.tempo, 8), 6250000);
    expect_mark("verse", "markers", 2.25);
    expect_mark("door", "cue points", 4.75);
    expect_mark("Flûte: C4 1", "notes: Flûte", 3.75);
    expect_mark("Flûte: C#4 2", "notes: Flûte", 4.75);
    expect_mark("kick: 2", "notes: kick", 1);
    expect_mark("snare: 1", "notes: snare", 0.5);
    expect_mark("hi-hat: 1", "notes: hi-hat", 0);
    expect_mark("percussion: 1", "notes: percussion", 1);
    assert_int_equal(imported.show->marks.count, 9);
    imported_free(&imported);
}

TEST(a_short_first_bar_is_a_pickup)
{
    start_file(FORMAT_0, "00" METRE(01, 02) "60" METRE(03, 02) END);
    assert_int_equal(import_as("song.mid")->pickup, 1);
    EXPECT_BARS(0.5, 2, 3.5);
    imported_free(&imported);

    start_file(FORMAT_0, "00 ff 51 03 06 8a 1b 00" METRE(03, 03) "81 10" METRE(04, 02) END);
    const struct tempo *tempo = import_as("song.mid");
    require(tempo->bpm == 140 && tempo->pickup == 1 && !tempo->beats);
    assert_near(tempo_bar_time_us(tempo, 0), 1.5 * 60e6 / 140, 2);
    imported_free(&imported);
}

TEST(smpte_ticks_are_fixed_times)
{
    start_file("00 00 00 01 e7 28", "87 68 ff 06 'one second'" END);
    assert_near(import_as("song.mid")->bpm, 0, 0);
    expect_mark("one second", "markers", 1);
    imported_free(&imported);

    start_file("00 00 00 01 e3 04", "00" TEMPO_60 "78 ff 06 'frame 30'" END);
    assert_near(import_as("song.mid")->bpm, 60, 0);
    expect_mark("frame 30", "markers", 1.001);
    imported_free(&imported);
}

TEST(lyrics_come_from_lyric_events_or_karaoke_text_even_in_riff)
{
    start_file(FORMAT_0, "00 ff 01 '@KMIDI KARAOKE FILE' 60 ff 01 '\\Si' 60 ff 01 'lent ' "
                         "00 ff 06 'a\tb\xef\xbf\xbf!' 60 ff 01 '/' 00 ff 01 ' Si'" END);
    import_as("song.kar");
    expect_mark("lyric: Si", "lyrics", 0.5);
    expect_mark("lyric: lent", "lyrics", 1);
    expect_mark("lyric: Si 2", "lyrics", 1.5);
    expect_mark("a b   !", "markers", 1);
    assert_int_equal(imported.show->marks.count, 4);
    imported_free(&imported);

    start_file("00 02 00 01 00 60", "00 ff 01 '@T' 60 ff 01 'noël' 00 ff 05 'noël\r'" END);
    struct bytes riff = {0};
    bytes_append_text(&riff, "RIFF");
    bytes_append_uint(&riff, 22 + file.size, 4);
    bytes_append(&riff, "RMIDDISP\1\0\0\0x\0data", 18);
    bytes_append_uint(&riff, file.size, 4);
    bytes_append(&riff, file.data, file.size);
    bytes_free(&file);
    file = riff;
    import_as("song.rmi");
    expect_mark("lyric: noël", "lyrics", 0.5);
    assert_int_equal(imported.show->marks.count, 1);
    imported_free(&imported);
}

TEST(an_existing_show_keeps_its_cues_and_takes_the_tempo)
{
    scratch_write("out.json",
                  "{'cuelight': 1, 'tempo': {'bpm': 99, 'pickup': 2}, " PCA9955_RIG(
                      "{'name': 'a', 'device': 'chip'}") ", 'tracks': [{'target': 'a', 'cues': ["
                                                         "{'type': 'set', 'at': '4b', 'for': 1, "
                                                         "'color': 1}]}]}");
    start_file(FORMAT_0, "00" TEMPO_60 "60 93 3c 40" END);
    assert_int_equal(import_into_output("song.mid")->pickup, 0);
    assert_int_equal(imported.show->tracks.items[0].cues.items[0].start_us, 4000000);
    assert_contains(imported.messages, "its tempo replaces the show's");
    expect_mark("channel 4: C4 1", "notes: channel 4", 1);
    imported_free(&imported);
}

static void expect_file_refused(const char *message)
{
    scratch_write_bytes("bad.mid", file.data, file.size);
    bytes_free(&file);
    expect_refusal("bad.mid", message);
}

TEST(damaged_and_oversized_files_are_refused)
{
    static const char *const files[][3] = {
        {"00 02 00 02 00 60", END, "format 2"},
        {"00 00 00 01 00 00", END, "header is damaged"},
        {"00 01 03 e9 00 60", END, "more than 1,000 tracks"},
        {FORMAT_1(2), END, "track 2 of 2 is missing"},
        {FORMAT_0, "00 3c 40", "track 1 is damaged at byte 22"},
        {FORMAT_0, "00 c0 01 00 ff 06 7f", "track 1 is damaged at byte 25"},
        {FORMAT_0, "ff ff ff 7f 90 3c 40", "more than 24 hours"},
        {FORMAT_0, "85 80 80 00 90 3c 40", "more than 100,000 beats"},
    };
    for (size_t i = 0; i < COUNT_OF(files); i++) {
        start_file(files[i][0], files[i][1]);
        expect_file_refused(files[i][2]);
    }
    start_file(FORMAT_0, NULL);
    add_chunk("MTrk", "01 90 3c 40", MAX_MIDI_EVENTS + 1);
    expect_file_refused("more than 200,000 notes");
    bytes_append_text(&file, "<html>");
    expect_file_refused("not a MIDI file");
}

RUN_TESTS(CASE(format_0_has_a_set_of_marks_for_each_channel),
          CASE(tempo_and_metre_changes_apply_to_every_track), CASE(a_short_first_bar_is_a_pickup),
          CASE(smpte_ticks_are_fixed_times),
          CASE(lyrics_come_from_lyric_events_or_karaoke_text_even_in_riff),
          CASE(an_existing_show_keeps_its_cues_and_takes_the_tempo),
          CASE(damaged_and_oversized_files_are_refused))
