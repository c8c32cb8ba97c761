#include "formats/fseq/fseq.h"

#include "tests/support/fseq_maker.h"
#include "tests/support/scratch.h"
#include "tests/support/test.h"

enum { WIDTH = 10, FRAMES = 300 };

static uint8_t level_at(size_t frame, size_t stored)
{
    return (uint8_t)(frame * 7 + stored * 31 + 1);
}

static struct fseq_recipe recipe_of(int version, enum compression compression,
                                    size_t frames_per_block, size_t spare_blocks)
{
    static uint8_t frames[FRAMES * WIDTH];
    for (size_t i = 0; i < sizeof frames; i++) {
        frames[i] = level_at(i / WIDTH, i % WIDTH);
    }
    return (struct fseq_recipe){version, compression,      25,           WIDTH, FRAMES,
                                frames,  frames_per_block, spare_blocks, 0,     {{0}}};
}

static struct recording read_part(const struct fseq_recipe *recipe, struct recording_part part)
{
    fseq_make_file("made.fseq", recipe);
    struct recording recording;
    struct error error;
    require_that(fseq_read(scratch_path("made.fseq").text, part, &recording, &error), "%s",
                 error.message);
    return recording;
}

static uint8_t read_level(struct recording_cache *cache, const struct recording *recording,
                          size_t frame, size_t column)
{
    uint64_t row = recording_row_offset(recording, frame);
    uint8_t level;
    recording_read(cache, recording, column, &row, 1, &level);
    assert_false(cache->failed);
    return level;
}

TEST(every_version_and_compression_gives_the_same_levels)
{
    const struct fseq_recipe recipes[] = {
        recipe_of(1, COMPRESSION_NONE, 0, 0),  recipe_of(2, COMPRESSION_NONE, 0, 0),
        recipe_of(2, COMPRESSION_ZSTD, 70, 2), recipe_of(2, COMPRESSION_ZLIB, 70, 2),
        recipe_of(2, COMPRESSION_ZSTD, 1, 0), /* more than 255 blocks */
        recipe_of(2, COMPRESSION_ZSTD, 0, 3), /* a table of zeros */
    };
    for (size_t i = 0; i < COUNT_OF(recipes); i++) {
        struct recording recording =
            read_part(&recipes[i], (struct recording_part){2, 99, 60000000});
        assert_true(recording.step_us == 25000 && recording.width == 8 &&
                    recording.frame_count == FRAMES);
        struct recording_cache *cache = &(struct recording_cache){0};
        for (size_t at = 0; at < 8 * FRAMES; at++) {
            assert_int_equal(read_level(cache, &recording, at / 8, at % 8),
                             level_at(at / 8, 2 + at % 8));
        }
        spool_free(&recording.tiles);
    }
}

TEST(a_sparse_file_is_dark_between_its_ranges)
{
    struct fseq_recipe recipe = recipe_of(2, COMPRESSION_ZSTD, 100, 0);
    recipe.range_count = 2;
    recipe.ranges[0].first = 100;
    recipe.ranges[0].count = 4;
    recipe.ranges[1].first = 106;
    recipe.ranges[1].count = 6;
    struct recording recording = read_part(&recipe, (struct recording_part){103, 108, 25001});
    const uint8_t second_frame[] = {level_at(1, 3), 0, 0, level_at(1, 4), level_at(1, 5)};
    assert_true(recording.channels_in_file == 112 && recording.frame_count == 2);
    struct recording_cache *cache = &(struct recording_cache){0};
    for (size_t column = 0; column < sizeof second_frame; column++) {
        assert_int_equal(read_level(cache, &recording, 1, column), second_frame[column]);
    }
    spool_free(&recording.tiles);
}

static bool reads(const uint8_t *data, size_t size, struct error *error)
{
    struct recording recording = {0};
    bool read = fseq_read(scratch_write_bytes("bad.fseq", data, size).text,
                          (struct recording_part){0, WIDTH, 60000000}, &recording, error);
    spool_free(&recording.tiles);
    return read;
}

TEST(a_file_truncated_anywhere_is_refused)
{
    for (enum compression compression = 0; compression <= COMPRESSION_ZLIB; compression++) {
        struct fseq_recipe recipe = recipe_of(2, compression, compression ? 100 : 0, 0);
        struct bytes file = fseq_make(&recipe);
        struct error error;
        for (size_t size = 4; size < file.size; size += 13) {
            assert_false(reads(file.data, size, &error));
            assert_contains(error.message, "bad.fseq: this FSEQ file is cut short");
        }
        bytes_free(&file);
    }
}

TEST(an_invalid_header_is_reported)
{
    const struct {
        size_t at;
        uint8_t value;
        const char *message;
    } cases[] = {
        {0, 'X', "not an FSEQ file"}, {0, 'E', "ESEQ"},           {7, 3, "version 3"},
        {13, 0x7f, "in its header"},  {18, 0, "in its header"},   {20, 3, "compression"},
        {20, 2, "in its frames"},     {21, 200, "in its header"}, {40, 0, "table of blocks"},
        {15, 9, "in its frames"},
    };
    struct fseq_recipe recipe = recipe_of(2, COMPRESSION_ZSTD, 100, 0);
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        struct bytes file = fseq_make(&recipe);
        struct error error;
        file.data[cases[i].at] = cases[i].value;
        assert_false(reads(file.data, file.size, &error));
        assert_contains(error.message, cases[i].message);
        bytes_free(&file);
    }
}

RUN_TESTS(CASE(every_version_and_compression_gives_the_same_levels),
          CASE(a_sparse_file_is_dark_between_its_ranges),
          CASE(a_file_truncated_anywhere_is_refused), CASE(an_invalid_header_is_reported))
