#include "formats/stream/stream_file.h"

#include <zlib.h>

#include "tests/support/random_show.h"
#include "tests/support/scratch.h"
#include "tests/support/shows.h"
#include "tests/support/test.h"

#define SMALL_SHOW                                                                                 \
    "{'cuelight': 1, " PCA9955_RIG(                                                                \
        "{'name': 'a', 'device': 'chip'}") ", 'tracks': [{'target': 'a', 'cues': ["                \
                                           "{'type': 'set', 'at': 0, 'for': 1, 'color': 1}]}]}"

static struct short_string save(const struct playable *playable)
{
    struct short_string path = scratch_path("saved.cuestream");
    struct error error;
    require_that(stream_file_save(playable->stream, path.text, &error), "%s", error.message);
    return path;
}

static struct bytes small_stream(void)
{
    struct playable playable = compile_text(SMALL_SHOW, ALL_TACTICS);
    struct bytes file = scratch_read(save(&playable).text);
    playable_free(&playable);
    return file;
}

TEST(a_saved_stream_gives_the_same_bytes_from_the_start_and_after_a_seek)
{
    for (uint64_t seed = 5; seed <= 9; seed++) {
        struct playable compiled = open_verified(random_show_write(seed).text, ALL_TACTICS);
        struct playable opened;
        struct problems problems = {0};
        require(playable_open(&opened, save(&compiled).text, NULL, &problems) && !opened.compiled);
        for (int64_t from = 0; from < compiled.show->frame_count; from += 555) {
            char *expected =
                strdup(dump_with(compiled.stream, (struct dump_options){.from_frame = from}));
            require(expected &&
                    strcmp(dump_with(opened.stream, (struct dump_options){.from_frame = from}),
                           expected) == 0);
            free(expected);
        }
        playable_free(&opened);
        playable_free(&compiled);
    }
}

static const char *problems_of_bytes(const uint8_t *data, size_t size)
{
    return problems_of_file(scratch_write_bytes("bad.cuestream", data, size).text);
}

TEST(any_changed_byte_and_any_cut_is_refused)
{
    struct bytes file = small_stream();
    for (size_t at = 0; at < file.size; at++) {
        assert_contains(problems_of_bytes(file.data, at), "damaged or cut short");
        file.data[at] ^= 0x10;
        assert_contains(problems_of_bytes(file.data, file.size), "damaged or cut short");
        file.data[at] ^= 0x10;
    }
    assert_string_equal(problems_of_bytes(file.data, file.size), "");
    bytes_free(&file);
}

static void mend_checksum(struct bytes *file)
{
    file->size -= 4;
    bytes_append_uint(file, crc32_z(0, file->data, file->size), 4);
}

TEST(a_newer_version_is_told_to_update)
{
    struct bytes file = small_stream();
    file.data[8] = 2;
    mend_checksum(&file);
    assert_contains(problems_of_bytes(file.data, file.size),
                    "version 2, and this Cuelight reads up to 1");
    bytes_free(&file);
}

TEST(nonsense_under_a_good_checksum_is_refused)
{
    struct bytes file = small_stream();
    file.data[file.size - 8] = 0xff; /* the length of the last message */
    mend_checksum(&file);
    assert_contains(problems_of_bytes(file.data, file.size), "damaged");
    bytes_free(&file);
}

RUN_TESTS(CASE(a_saved_stream_gives_the_same_bytes_from_the_start_and_after_a_seek),
          CASE(any_changed_byte_and_any_cut_is_refused), CASE(a_newer_version_is_told_to_update),
          CASE(nonsense_under_a_good_checksum_is_refused))
