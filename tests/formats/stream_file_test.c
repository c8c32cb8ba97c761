#include "formats/stream/stream_file.h"

#include <zlib.h>
#include <zstd.h>

#include "tests/support/process.h"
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
        require(playable_open(&opened, save(&compiled).text, NULL, &problems) && !opened.has_cues);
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

TEST(any_changed_byte_or_truncation_is_refused)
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

static void update_checksum(struct bytes *file)
{
    file->size -= 4;
    bytes_append_uint(file, crc32_z(0, file->data, file->size), 4);
}

TEST(a_newer_version_asks_for_an_update)
{
    struct bytes file = small_stream();
    file.data[8] = 3;
    update_checksum(&file);
    assert_contains(problems_of_bytes(file.data, file.size),
                    "version 3, and this Cuelight reads up to 2");
    bytes_free(&file);
}

/* Builds a file as docs/stream.md describes it: two frames of one universe, in this block. */
static struct short_string write_stream_with_block(unsigned version, const void *block, size_t size)
{
    static const char show[] =
        "{\"cuelight\": 1, \"fps\": 1, \"duration\": 2, \"rig\": {"
        "\"buses\": [{\"name\": \"net\", \"type\": \"e131\", \"host\": \"127.0.0.1\"}],"
        "\"devices\": [{\"name\": \"u\", \"chip\": \"dmx\", \"bus\": \"net\", \"universe\": 1}]}}";
    struct bytes file = {0};
    bytes_append(&file, "\x89\x43\x55\x45\x0d\x0a\x1a\x0a", 8);
    bytes_append_uint(&file, version, 4);
    bytes_append_uint(&file, strlen(show), 4);
    bytes_append_text(&file, show);
    bytes_append_uint(&file, 0, 6);
    bytes_append_uint(&file, size, 4);
    bytes_append(&file, block, size);
    bytes_append_uint(&file, crc32_z(0, file.data, file.size), 4);
    require(!file.failed);
    struct short_string path = scratch_write_bytes("made.cuestream", file.data, file.size);
    bytes_free(&file);
    return path;
}

enum { WIDTHS_AT = 4, FRAME_AT = WIDTHS_AT + 256 + 512, MESSAGE_AT = FRAME_AT + 5 };

/* A version 2 block before zstd. Frame 1 sends the slots AA BB 00 00 to address 1. */
struct block_content {
    uint8_t bytes[MESSAGE_AT + 4 + 2];
};

static struct block_content valid_content(void)
{
    struct block_content content = {{0}};
    uint_put(content.bytes, 512 + 5 + 4 + 4, 4);
    uint_put(content.bytes + WIDTHS_AT + 2, 2, 2);
    memcpy(content.bytes + FRAME_AT, (uint8_t[]){1, 8, 0, 0, 0, 1, 0x80, 4, 0, 0xaa, 0xbb}, 11);
    return content;
}

/* Compresses the content, and drops `missing` bytes from the end of the result. */
static struct short_string write_stream_with_content(const void *content, size_t size,
                                                     size_t missing)
{
    uint8_t block[4096];
    size_t block_size = ZSTD_compress(block, sizeof block, content, size, 1);
    require(!ZSTD_isError(block_size));
    return write_stream_with_block(2, block, block_size - missing);
}

static void expect_frames(const char *path, const char *frames)
{
    struct playable opened;
    struct problems problems = {0};
    require(playable_open(&opened, path, NULL, &problems));
    assert_contains(frames_of(opened.stream), frames);
    playable_free(&opened);
}

#define DAMAGED_BLOCK "made.cuestream: the stream of bus \"net\" is damaged"

TEST(a_version_2_file_built_from_the_manual_is_read)
{
    struct block_content content = valid_content();
    expect_frames(write_stream_with_content(&content, sizeof content, 0).text,
                  "1.000000 net 01:aabb0000\n");
}

TEST(an_invalid_version_1_block_with_a_valid_checksum_is_refused)
{
    uint8_t block[512 + 5 + 4 + 2] = {[512] = 1, 6, 0, 0, 0, 1, 0x80, 2, 0, 0xaa, 0xbb};
    expect_frames(write_stream_with_block(1, block, sizeof block).text, "1.000000 net 01:aabb\n");
    assert_contains(problems_of_file(write_stream_with_block(0, block, sizeof block).text),
                    "damaged");
    assert_contains(problems_of_file(write_stream_with_block(2, block, sizeof block).text),
                    DAMAGED_BLOCK);
    block[sizeof block - 4] = 0xff; /* the message's length */
    assert_contains(problems_of_file(write_stream_with_block(1, block, sizeof block).text),
                    DAMAGED_BLOCK);
}

TEST(an_invalid_version_2_block_with_a_valid_checksum_is_refused)
{
    static const struct {
        size_t offset;
        uint8_t value;
    } changes[] = {
        {1, 0},                 /* the block is smaller than its states */
        {1, 3},                 /* it is larger than its frames */
        {3, 0xff},              /* it is nearly 4 GB */
        {WIDTHS_AT + 2, 1},     /* data is left over */
        {WIDTHS_AT + 2, 3},     /* data is missing */
        {FRAME_AT + 1, 9},      /* the frame runs past the block */
        {FRAME_AT + 1, 3},      /* the frame ends inside a header */
        {MESSAGE_AT, 0x81},     /* the address has eight bits */
        {MESSAGE_AT + 1, 0},    /* the transaction never ends */
        {MESSAGE_AT + 2, 0xff}, /* the message runs past the frame */
    };
    for (size_t i = 0; i < COUNT_OF(changes); i++) {
        struct block_content content = valid_content();
        content.bytes[changes[i].offset] = changes[i].value;
        assert_contains(
            problems_of_file(write_stream_with_content(&content, sizeof content, 0).text),
            DAMAGED_BLOCK);
    }
    struct block_content content = valid_content();
    assert_contains(problems_of_file(write_stream_with_content(&content, sizeof content, 3).text),
                    DAMAGED_BLOCK);
    assert_contains(problems_of_file(write_stream_with_block(2, "", 0).text), DAMAGED_BLOCK);
}

TEST(a_small_block_that_expands_past_the_limit_is_refused)
{
    size_t size = 20 << 20;
    uint8_t *content = calloc(size, 1);
    require(content);
    uint_put(content, size - WIDTHS_AT - 256, 4);
    assert_contains(problems_of_file(write_stream_with_content(content, size, 0).text),
                    DAMAGED_BLOCK);
    free(content);
}

#define VERSION1_STREAM SOURCE_FOLDER "/tests/fixtures/version1/compiled.cuestream"

/* The whole dump includes the setup, and so checks the index and the first states too. */
static void expect_same_as_version_1(const char *path)
{
    struct bytes file = scratch_read(path);
    assert_int_equal(uint_at(file.data + 8, 4), 2);
    bytes_free(&file);
    struct playable old;
    struct playable new;
    struct problems problems = {0};
    require(playable_open(&old, VERSION1_STREAM, NULL, &problems) &&
            playable_open(&new, path, NULL, &problems));
    for (int64_t from = 0; from < 300; from += 280) {
        struct dump_options options = {.from_frame = from};
        char *expected = strdup(dump_with(old.stream, options));
        require(expected && strcmp(dump_with(new.stream, options), expected) == 0);
        free(expected);
    }
    playable_free(&old);
    playable_free(&new);
}

TEST(a_version_1_stream_is_saved_as_version_2)
{
    struct playable old;
    struct problems problems = {0};
    require(playable_open(&old, VERSION1_STREAM, NULL, &problems));
    expect_same_as_version_1(save(&old).text);
    playable_free(&old);
}

/* The fixture is the version 1 stream, converted. Every release must open it; never replace it. */
TEST(the_version_2_fixture_still_opens)
{
    expect_same_as_version_1(SOURCE_FOLDER "/tests/fixtures/version2/compiled.cuestream");
}

#define PIXEL_SHOW                                                                                 \
    "{'cuelight': 1, 'fps': 40, " RIG_OF("'type': 'e131', 'host': '127.0.0.1'",                    \
                                         "'chip': 'dmx', 'universe': 1",                           \
                                         "{'name': 'a', 'device': 'chip', 'colors': 'rgb', "       \
                                         "'count': 170}") ", 'tracks': [{'target': 'a', 'cues': "  \
                                                          "[{'type': 'rainbow', 'at': 0, 'for': "  \
                                                          "20}]}]}"

TEST(a_pixel_show_always_gives_the_same_file_at_most_1_5_times_its_fseq)
{
    struct process runs[] = {
        CUELIGHT("convert", scratch_write("pixels.json", PIXEL_SHOW).text, "pixels.fseq"),
        CUELIGHT("convert", "pixels.json", "first.cuestream"),
        CUELIGHT("convert", "pixels.json", "second.cuestream")};
    for (size_t i = 0; i < COUNT_OF(runs); i++) {
        assert_int_equal(runs[i].status, 0);
        process_free(&runs[i]);
    }
    struct bytes fseq = scratch_read(scratch_path("pixels.fseq").text);
    struct bytes first = scratch_read(scratch_path("first.cuestream").text);
    struct bytes second = scratch_read(scratch_path("second.cuestream").text);
    require(first.size == second.size && memcmp(first.data, second.data, first.size) == 0);
    assert_in_range(first.size, 1, fseq.size * 3 / 2);
    bytes_free(&fseq);
    bytes_free(&first);
    bytes_free(&second);
}

RUN_TESTS(CASE(a_saved_stream_gives_the_same_bytes_from_the_start_and_after_a_seek),
          CASE(any_changed_byte_or_truncation_is_refused), CASE(a_newer_version_asks_for_an_update),
          CASE(a_version_2_file_built_from_the_manual_is_read),
          CASE(an_invalid_version_1_block_with_a_valid_checksum_is_refused),
          CASE(an_invalid_version_2_block_with_a_valid_checksum_is_refused),
          CASE(a_small_block_that_expands_past_the_limit_is_refused),
          CASE(a_version_1_stream_is_saved_as_version_2), CASE(the_version_2_fixture_still_opens),
          CASE(a_pixel_show_always_gives_the_same_file_at_most_1_5_times_its_fseq))
