#include "formats/playlist_file.h"

#include <string.h>

#include "tests/support/playlists.h"
#include "tests/support/process.h"
#include "tests/support/scratch.h"
#include "tests/support/test.h"

static struct short_string names_of(struct loaded_show *const *shows, size_t count)
{
    struct short_string names = {0};
    for (size_t i = 0; i < count; i++) {
        format_append(&names, "%s ", shows[i]->name);
    }
    return names;
}

/* The shows are opened on several threads, which must not show in the result. */
TEST(listed_shows_come_first_and_then_the_folders_shows_and_streams)
{
    write_steady_show("a", 0.1, 1);
    write_steady_show("b", 0.1, 2);
    write_steady_show("c", 0.1, 3);
    write_steady_show("d", 0.1, 4);
    expect_success(CUELIGHT("convert", "a.json", "b.xml"));
    expect_success(CUELIGHT("convert", "a.json", "e.xml"));
    expect_success(CUELIGHT("compile", "a.json", "-o", "b.cuestream"));
    expect_success(CUELIGHT("compile", "a.json", "-o", "broken.cuestream"));
    scratch_write("broken.json", "{'cuelight': 1, 'rig': {}, 'tracks': 5}");
    scratch_write("rig.json", "{'cuelight': 1, 'buses': []}");
    scratch_write("notes.json", "{'buy': 'more LEDs'}");

    struct show_library library;
    const char *messages =
        open_playlist(&library, "'shows': ['d.json', 'c.json', 'd.json', './d.json']");
    assert_string_equal(names_of(library.list.items, library.list.count).text, "d c d d ");
    assert_string_equal(names_of(library.entries.items, library.entries.count).text,
                        "d c a b e broken ");
    assert_int_equal(show_library_lookup(&library, "b")->playable.show->duration_us, 2000000);
    assert_contains(messages, "broken.json is skipped");
    assert_null(strstr(messages, "notes.json"));
    assert_contains(messages, "b.xml has the same name as");
    assert_contains(messages, "b.cuestream has the same name as");
    assert_int_equal(count_of_part(messages, "has the same name"), 2);
    assert_int_equal(library.skipped, 1);
    show_library_free(&library);
}

RUN_TESTS(CASE(listed_shows_come_first_and_then_the_folders_shows_and_streams))
