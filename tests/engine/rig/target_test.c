/* Which pixels groups and tracks reach, and in what order. */
#include "engine/rig/target.h"

#include "tests/support/mixing.h"
#include "tests/support/shows.h"
#include "tests/support/test.h"

/* Fixture "a" has 9 mono pixels on a line from 0 to 8, and "b" has 4 RGB pixels. */
#define SHOW(groups, track)                                                                        \
    MIXING_SHOW(                                                                                   \
        "'fixtures': [{'name': 'a', 'device': 'u0', 'count': 9, 'place': {'shape': 'line', "       \
        "'x': 0, 'y': 0, 'x2': 8, 'y2': 0}}, {'name': 'b', 'device': 'u1', 'colors': 'rgb', "      \
        "'count': 4}], 'groups': [{'name': 'ab', 'members': ['a', 'b']}, " groups "]",             \
        "'tracks': [{" track "}]")
#define PICK(target, pixels) SHOW("", "'target': '" target "', 'pixels': '" pixels "'")

static void assert_pixels(const char *text, const char *expected)
{
    struct show *show = load_text(text);
    const struct target *target = show->tracks.items[0].target;
    struct short_string found = {0};
    size_t channels = 0;
    for (size_t pixel = 0; pixel < target->pixel_count; pixel++) {
        const struct pixel_run *run = target_find_run(target, pixel);
        size_t index = pixel - run->target_pixel;
        format_append(&found, "%s%s%d", pixel > 0 ? " " : "", run->fixture->name,
                      run_pixel(run, (int)index) + 1);
        assert_int_equal(run->target_channel + index * run->fixture->width, channels);
        channels += run->fixture->width;
    }
    assert_string_equal(found.text, expected);
    assert_int_equal(target->channel_count, channels);
    show_free(show);
}

TEST(ranges_run_either_way_in_steps_and_in_the_written_order)
{
    assert_pixels(PICK("a", "3"), "a3");
    assert_pixels(PICK("a", "1-2, 9-8"), "a1 a2 a9 a8");
    assert_pixels(PICK("a", " 2 - 9 / 3 ,1"), "a2 a5 a8 a1");
    assert_pixels(PICK("a", "9-2/4"), "a9 a5");
    assert_pixels(PICK("a", "4-9/99999999999"), "a4");
    assert_pixels(PICK("ab", "6-13/3"), "a6 a9 b3");
    assert_pixels(PICK("ab", "13-7/2"), "b4 b2 a9 a7");
}

TEST(a_pixel_that_is_reached_twice_counts_at_its_first_position)
{
    assert_pixels(PICK("a", "4, 2-6, 6-1"), "a4 a2 a3 a5 a6 a1");
    assert_pixels(SHOW("{'name': 'g', 'members': ['b', 'b', 'b']}", "'target': 'g'"),
                  "b1 b2 b3 b4");
    assert_pixels(SHOW("{'name': 'g', 'members': ['tip', 'b']}, {'name': 'tip', 'members': ['ab'], "
                       "'pixels': '12, 1'}",
                       "'target': 'g'"),
                  "b3 a1 b1 b2 b4");
}

TEST(a_group_drops_repeats_before_it_picks_and_a_track_picks_from_the_result)
{
    assert_pixels(SHOW("{'name': 'g', 'members': ['b', 'ab'], 'pixels': '13-1/2'}",
                       "'target': 'g', 'pixels': '6-2/2'"),
                  "b3 a3 a7");
}

TEST(picked_pixels_have_their_own_extent)
{
    struct show *show = load_text(PICK("ab", "7-3/2"));
    const struct extent *extent = &show->tracks.items[0].target->extent;
    assert_true(extent->area.min.x == 2 && extent->area.max.x == 6 && extent->radius == 2);
    show_free(show);
}

TEST(bad_pixels_are_reported_once)
{
    static const char *const cases[][2] = {
        {PICK("a", "0"), "tracks[0].pixels: \"0\" is out of range; there are 9 pixels"},
        {PICK("a", "1, 2-10"), "\"2-10\" is out of range"},
        {PICK("a", "99999999999999999999"), "is out of range"},
        {PICK("a", "1,,2"), "the list has an empty item"},
        {PICK("a", "1-"), "\"1-\" is not a pixel or a range"},
        {PICK("a", "-1"), "is not a pixel or a range"},
        {PICK("a", "1 2"), "is not a pixel or a range"},
        {PICK("a", "1-4/0"), "is not a pixel or a range"},
        {PICK("nothing", "1"), "no fixture or group named"},
        {SHOW("{'name': 'g', 'members': ['b'], 'pixels': '5'}", "'target': 'g', 'pixels': '1'"),
         "rig.groups[1].pixels: \"5\" is out of range; there are 4 pixels"},
        {SHOW("{'name': 'g', 'members': ['c', 'b'], 'pixels': '5'}",
              "'target': 'g', 'pixels': '5'"),
         "no fixture or group named \"c\""},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        const char *found = problems_of_text(cases[i][0]);
        assert_contains(found, cases[i][1]);
        require_that(count_of_part(found, "\n") == 1, "more than one problem:\n%s", found);
    }
}

RUN_TESTS(CASE(ranges_run_either_way_in_steps_and_in_the_written_order),
          CASE(a_pixel_that_is_reached_twice_counts_at_its_first_position),
          CASE(a_group_drops_repeats_before_it_picks_and_a_track_picks_from_the_result),
          CASE(picked_pixels_have_their_own_extent), CASE(bad_pixels_are_reported_once))
