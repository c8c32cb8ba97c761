/*
 * The image and text effects, and the readers behind them. The sample files are:
 * - colors.png, 3 by 2: red, green, blue; half-transparent white, transparent, #333
 * - greys.jpg, 3 by 2 blocks of 8 pixels: 0 to 1 in steps of 0.2
 * - interlaced.gif, 1 by 9: 0 to 8/15
 * - disposal.gif, 3 by 1: white for 0.2 s; then pixel 1 is 0.2 for 0.3 s, and is restored; pixel 2
 *   is 0.4 with no delay, and is cleared; pixel 3 is 0.6 for 0.4 s
 * - corner.bdf: one letter of 2 by 2 dots, without the top right one
 */
#include <math.h>
#include <zlib.h>

#include "base/array.h"
#include "formats/picture/picture_file.h"
#include "formats/show_file.h"
#include "tests/support/sampling.h"
#include "tests/support/scratch.h"
#include "tests/support/shows.h"
#include "tests/support/test.h"

#define PICTURES SOURCE_FOLDER "/tests/fuzz/seeds/picture/"
#define FONT ", 'font': '" SOURCE_FOLDER "/tests/fuzz/seeds/font/corner.bdf'"
#define GRID(count, columns, more)                                                                 \
    "{'name': 'a', 'device': 'chip', 'gamma': 1, 'count': " #count more ", 'place': {'shape': "    \
    "'grid', 'x': 5, 'y': 5, 'x2': 40, 'y2': 9, 'columns': " #columns "}}"
#define TRACK(cues) "{'target': 'a', 'cues': [" cues "]}"
#define IMAGE(file, more) "{'type': 'image', 'at': 1, 'for': 4, 'file': '" file "'" more "}"
#define TEXT(text, more) "{'type': 'text', 'at': 1, 'for': 4, 'text': '" text "'" more "}"
#define SHOW(cues) "{'cuelight': 1, " PCA9955_RIG(GRID(6, 3, "")) ", 'tracks': [" TRACK(cues) "]}"
#define EXPECT(fixtures, cues, seconds, ...)                                                       \
    expect_duties("", fixtures, TRACK(cues), seconds, (const double[]){__VA_ARGS__},               \
                  COUNT_OF(((const double[]){__VA_ARGS__})))

TEST(an_image_of_the_grids_size_is_shown_pixel_for_pixel)
{
#define GROUND "{'type': 'set', 'at': 0, 'for': 5, 'color': 0.6},"
    EXPECT(GRID(6, 3, ""), GROUND IMAGE(PICTURES "colors.png", ""), 2, 1, 1, 1,
           0.6 + 0.4 * 128 / 255, 0.6, 0.2);
    EXPECT(GRID(3, 3, ", 'colors': 'rgb'"),
           IMAGE(PICTURES "colors.png", ", 'fit': 'cover', 'y': 1"), 2, 1, 0, 0, 0, 1, 0, 0, 0, 1);
    EXPECT(GRID(9, 1, ""), IMAGE(PICTURES "interlaced.gif", ""), 2, 0, 1 / 15.0, 2 / 15.0, 0.2,
           4 / 15.0, 5 / 15.0, 0.4, 7 / 15.0, 8 / 15.0);
}

TEST(each_led_shows_the_mean_of_its_part_of_the_image)
{
    EXPECT(GRID(6, 3, ""), IMAGE(PICTURES "greys.jpg", ""), 2, 0, 0.2, 0.4, 0.6, 0.8, 1);
    EXPECT(GRID(3, 3, ""), IMAGE(PICTURES "greys.jpg", ", 'fit': 'stretch'"), 2, 0.3, 0.5, 0.7);
    EXPECT(GRID(10, 5, ""), IMAGE(PICTURES "greys.jpg", ""), 2, 0, 0, 0.2, 0.4, 0, 0, 0.6, 0.8, 1,
           0);
}

TEST(a_gif_follows_its_delays_and_disposal_methods_and_loops)
{
#define ANIMATION IMAGE(PICTURES "disposal.gif", "")
    EXPECT(GRID(3, 3, ""), ANIMATION, 1.19, 1, 1, 1);
    EXPECT(GRID(3, 3, ""), ANIMATION, 1.2, 0.2, 1, 1);
    EXPECT(GRID(3, 3, ""), ANIMATION, 1.59, 1, 0.4, 1);
    EXPECT(GRID(3, 3, ""), ANIMATION, 1.6, 1, 0, 0.6);
    EXPECT(GRID(3, 3, ""), ANIMATION, 2.2, 0.2, 1, 1);
}

TEST(text_that_fits_is_centred_and_text_that_does_not_scrolls)
{
    EXPECT(GRID(14, 2, ""), TEXT("(", ""), 2, 0, 1, 1, 0, 1, 0, 1, 0, 1, 0, 1, 0, 0, 1);
    EXPECT(GRID(7, 1, ""), TEXT("’", ""), 2, 1, 1, 0, 0, 0, 0, 0);
    /* "L" is 5 wide, so a pass over 2 columns is 7 steps. After 2, its stem is at the left. */
    EXPECT(GRID(14, 2, ""), TEXT("L", ", 'period': 0.7"), 1, 0, 0, 0, 0);
    EXPECT(GRID(14, 2, ""), TEXT("L", ", 'period': 0.7"), 1.2, 1, 0, 1, 0, 1, 0, 1, 0, 1, 0, 1, 0,
           1, 1);
    EXPECT(GRID(14, 2, ""), TEXT("L", ", 'period': 0.7, 'smooth': true"), 1.15, 0.5, 0.5);
}

TEST(text_in_a_font_file_is_enlarged_by_whole_leds)
{
    EXPECT(GRID(10, 5, ""), TEXT("光光", FONT ", 'palette': [0.2, 1]"), 2, 0.2, 0, 0, 0.8, 0, 0.2,
           0.4, 0, 0.8, 1);
    EXPECT(GRID(16, 4, ""), TEXT("光", FONT), 2, 1, 1, 0, 0, 1, 1, 0, 0, 1, 1, 1, 1, 1, 1, 1, 1);
    EXPECT(GRID(9, 3, ""), TEXT("光", FONT), 2, 1, 0, 0, 1, 1, 0, 0, 0, 0);
}

/* Returns a copy of a sample file with Exif data of only an orientation after its header. */
static struct short_string with_orientation(const char *path, uint8_t orientation)
{
    const uint8_t tiff[] = {'M', 'M', 0, 42, 0, 0, 0,           8, 0, 1, 1, 18, 0,
                            3,   0,   0, 0,  1, 0, orientation, 0, 0, 0, 0, 0,  0};
    struct bytes original = scratch_read(path);
    const bool is_png = original.data[1] == 'P';
    const size_t header_size = is_png ? 33 : 2;
    struct bytes file = {0};
    bytes_append(&file, original.data, header_size);
    bytes_append(&file, is_png ? "\0\0\0\032eXIf" : "\xff\xe1\0\042Exif\0", is_png ? 8 : 10);
    bytes_append(&file, tiff, sizeof tiff);
    uLong crc = crc32(crc32(0, (const Bytef *)"eXIf", 4), tiff, sizeof tiff);
    for (int shift = 24; is_png && shift >= 0; shift -= 8) {
        bytes_append_uint(&file, crc >> shift & 0xff, 1);
    }
    bytes_append(&file, original.data + header_size, original.size - header_size);
    struct short_string copy = scratch_write_bytes("turned", file.data, file.size);
    bytes_free(&file);
    bytes_free(&original);
    return copy;
}

/* Returns the width, and then the red of each pixel in fifths, as in "3:012345". */
static struct short_string describe(const char *path)
{
    struct bitmap bitmap = {0};
    struct error error;
    require_that(picture_file_read(path, 3, &bitmap, &error), "%s", error.message);
    struct short_string text = format_text("%d:", bitmap.width);
    for (size_t i = 0; i < bitmap_bytes(&bitmap); i += BITMAP_PARTS) {
        format_append(&text, "%ld", lround(bitmap.rgba[i] / 51.0));
    }
    bitmap_free(&bitmap);
    return text;
}

TEST(each_exif_orientation_is_turned_upright)
{
    static const char *const upright[] = {"3:012345", "3:012345", "3:210543", "3:543210",
                                          "3:345012", "2:031425", "2:304152", "2:524130",
                                          "2:251403", "3:012345"};
    for (size_t i = 0; i < COUNT_OF(upright); i++) {
        assert_string_equal(describe(with_orientation(PICTURES "greys.jpg", (uint8_t)i).text).text,
                            upright[i]);
    }
    assert_string_equal(describe(with_orientation(PICTURES "colors.png", 6).text).text, "2:350010");
    assert_string_equal(describe(PICTURES "greys-cmyk.jpg").text, "3:012345");
}

TEST(a_bad_file_or_letter_is_named_with_a_remedy)
{
    static const char huge[] = "GIF89a\xff\xff\xff\xff\0\0\0,\0\0\0\0\1\0\1\0\0\2\2\x44\1\0;";
    scratch_write_bytes("huge.gif", huge, sizeof huge - 1);
    assert_contains(problems_of_text(SHOW(IMAGE("huge.gif", ""))),
                    "65,535 by 65,535 pixels, and the limits are");
    scratch_write("words.png", "words");
    assert_contains(problems_of_text(SHOW(IMAGE("words.png", ""))),
                    "words.png: it is not a PNG, JPEG or GIF file");
    assert_contains(problems_of_text(SHOW(IMAGE("none.png", ""))), "none.png: cannot open");
    assert_contains(problems_of_text(SHOW(TEXT("A光", ""))),
                    "the built-in font has no \"光\"; set \"font\"");
    assert_contains(problems_of_text(SHOW(TEXT("光A", FONT))), "this font has no usable \"A\"");
    assert_contains(problems_of_text(SHOW(TEXT("A", ", 'font': 'words.png'"))), "it is not a font");
    static const char *const samples[] = {"colors.png", "greys.jpg", "disposal.gif"};
    for (size_t i = 0; i < COUNT_OF(samples); i++) {
        struct bytes file = scratch_read(format_text(PICTURES "%s", samples[i]).text);
        scratch_write_bytes("cut", file.data, file.size - 24);
        assert_contains(problems_of_text(SHOW(IMAGE("cut", ""))), "cut: it is damaged");
        bytes_free(&file);
    }
}

TEST(cues_share_a_picture_and_the_show_depends_on_its_file)
{
    struct show *show = load_text(
        SHOW(IMAGE(PICTURES "colors.png", "") "," IMAGE(PICTURES "colors.png", ", 'x': 0")));
    const struct cue *cues = show->tracks.items[0].cues.items;
    require(cues[0].bitmap && cues[0].bitmap == cues[1].bitmap);
    assert_int_equal(show->files.count, 2);
    assert_string_equal(show->files.items[1], PICTURES "colors.png");
    show_free(show);
}

RUN_TESTS(CASE(an_image_of_the_grids_size_is_shown_pixel_for_pixel),
          CASE(each_led_shows_the_mean_of_its_part_of_the_image),
          CASE(a_gif_follows_its_delays_and_disposal_methods_and_loops),
          CASE(text_that_fits_is_centred_and_text_that_does_not_scrolls),
          CASE(text_in_a_font_file_is_enlarged_by_whole_leds),
          CASE(each_exif_orientation_is_turned_upright),
          CASE(a_bad_file_or_letter_is_named_with_a_remedy),
          CASE(cues_share_a_picture_and_the_show_depends_on_its_file))
