#include "engine/show/show.h"

#include <sndfile.h>

#include "tests/support/scratch.h"
#include "tests/support/shows.h"
#include "tests/support/test.h"

#define LAMP PCA9955_RIG("{'name': 'a', 'device': 'chip'}")

TEST(every_time_notation_is_parsed)
{
    struct show *show = load_text(
        "{'cuelight': 1, 'tempo': {'bpm': 120, 'first_beat': 0.25}, " LAMP ", 'marks': ["
        "{'name': 'a', 'at': 1.5}, {'name': 'b', 'at': '250ms'}, {'name': 'c', 'at': '1.5s'},"
        "{'name': 'd', 'at': '1:02.5'}, {'name': 'e', 'at': '@f'}, {'name': 'f', 'at': '8b'},"
        "{'name': 'g', 'at': 0.0000016}], 'tracks': [{'target': 'a', 'cues': ["
        "{'type': 'set', 'at': '@e', 'for': '8b', 'color': 1}]}]}");
    const int64_t expected_us[] = {2,       250000,  1500000, 1500000,
                                   4250000, 4250000, 62500000}; /* in order of time */
    for (size_t i = 0; i < COUNT_OF(expected_us); i++) {
        assert_int_equal(show->marks.items[i].time_us, expected_us[i]);
    }
    assert_int_equal(show->duration_us, 8250000); /* a length in beats ignores "first_beat" */
    assert_int_equal(show->frame_count, 413);
    show_free(show);
}

TEST(frames_never_drift)
{
    struct frame_rate sixty = {60000};
    assert_int_equal(frame_time_us(sixty, 1), 16666);
    assert_int_equal(frame_time_us(sixty, 60 * 3600), 3600 * US_PER_SECOND);
    assert_int_equal(frame_at_or_after(sixty, 16666), 1);
    assert_int_equal(frame_at_or_after(sixty, 16667), 2);
    assert_int_equal(frame_showing(sixty, 16665), 0);
    assert_int_equal(frame_showing(sixty, 16666), 1);
}

TEST(every_colour_notation_is_parsed)
{
    const struct {
        const char *text;
        int rgb[3];
    } cases[] = {{"#FF8000", {255, 128, 0}},
                 {"#f80", {255, 136, 0}},
                 {"RebeccaPurple", {102, 51, 153}},
                 {"green", {0, 128, 0}},
                 {"0.2", {51, 51, 51}}};
    struct error error;
    struct color color;
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        require(color_parse(cases[i].text, &color, &error));
        for (int part = 0; part < 3; part++) {
            assert_near(color.level[part], cases[i].rgb[part] / 255.0, 1e-12);
        }
    }
    const char *const wrong[] = {"#ff80", "#ff800g", "1.1", "nan", "0x1", ""};
    for (size_t i = 0; i < COUNT_OF(wrong); i++) {
        assert_false(color_parse(wrong[i], &color, &error));
    }
}

TEST(the_defaults_are_those_of_the_format)
{
    struct show *show = load_text("{'cuelight': 1, " LAMP "}");
    const struct device *device = show->rig.devices.items;
    const struct fixture *fixture = show->rig.fixtures.items;
    assert_true(show->fps == 50 && fixture->gamma == 2.2 && device->current_ma == 10 &&
                device->rext_ohms == 1000);
    assert_true(device->offset == OFFSET_AUTO && fixture->channel == 0 && fixture->count == 1);
    assert_int_equal(fixture->emitters[0], MONO);
    show_free(show);
}

TEST(the_audio_can_set_the_duration)
{
    SNDFILE *file = sf_open(
        scratch_path("song.wav").text, SFM_WRITE,
        &(SF_INFO){.samplerate = 8000, .channels = 1, .format = SF_FORMAT_WAV | SF_FORMAT_PCM_16});
    static const short silence[20000];
    require(file && sf_write_short(file, silence, 20000) == 20000 && sf_close(file) == 0);
    struct show *show = load_text("{'cuelight': 1, 'audio': {'file': 'song.wav'}, " LAMP "}");
    assert_int_equal(show->duration_us, 2500000);
    show_free(show);
}

TEST(a_group_lists_its_members_pixels_in_order)
{
    scratch_write("rig.json",
                  "{'buses': [{'name': 'm', 'type': 'spi', 'clock': 1000000}],"
                  "'devices': [{'name': 'd', 'chip': 'tlc5955', 'bus': 'm'}], 'fixtures': ["
                  "{'name': 'a', 'device': 'd', 'colors': 'rgb', 'count': 2}, {'name': 'b', "
                  "'device': 'd', 'channel': 6}],"
                  "'groups': [{'name': 'all', 'members': ['inner', 'a']}, {'name': 'inner', "
                  "'members': ['b']}]}");
    struct show *show =
        load_text("{'cuelight': 1, 'rig': 'rig.json', 'tracks': [{'target': 'all'}]}");
    const struct target *target = show->tracks.items[0].target;
    assert_true(target->pixel_count == 3 && target->channel_count == 7);
    assert_string_equal(target->runs.items[0].fixture->name, "b");
    assert_string_equal(target->runs.items[1].fixture->name, "a");
    show_free(show);
}

static void assert_placed(const char *place, int pixel, double x, double y)
{
    char *text;
    require(asprintf(&text,
                     "{'cuelight': 1, " PCA9955_RIG(
                         "{'name': 'a', 'device': 'chip', 'count': 6, 'place': {%s}}") "}",
                     place) >= 0);
    struct show *show = load_text(text);
    assert_near(show->rig.fixtures.items[0].points[pixel].x, x, 1e-9);
    assert_near(show->rig.fixtures.items[0].points[pixel].y, y, 1e-9);
    show_free(show);
    free(text);
}

TEST(each_shape_places_its_pixels)
{
    assert_placed("'shape': 'point', 'x': 3, 'y': 4", 5, 3, 4);
    assert_placed("'shape': 'line', 'x': 0, 'y': 10, 'x2': 10, 'y2': 0", 1, 2, 8);
    assert_placed("'shape': 'arc', 'x': 0, 'y': 0, 'radius': 2", 0, -2, 0);
    assert_placed("'shape': 'arc', 'x': 0, 'y': 0, 'radius': 2, 'to': 90", 5, 0, -2);
    assert_placed("'shape': 'ring', 'x': 0, 'y': 0, 'radius': 2", 1, sqrt(3), -1);
    assert_placed("'shape': 'grid', 'x': 0, 'y': 0, 'x2': 4, 'y2': 9, 'columns': 3", 3, 0, 9);
    assert_placed("'shape': 'serpentine', 'x': 0, 'y': 0, 'x2': 4, 'y2': 9, 'columns': 3", 3, 4, 9);
}

TEST(pixels_without_a_place_never_touch)
{
    struct show *show = load_text("{'cuelight': 1, " PCA9955_RIG(
        "{'name': 'a', 'device': 'chip', 'count': 7}, {'name': 'b', 'device': 'chip', 'channel': "
        "7, 'count': 5},"
        "{'name': 'c', 'device': 'chip', 'channel': 12, 'count': 4, 'place': {'shape': 'ring', "
        "'x': 0, 'y': 0, 'radius': 5}}") "}");
    for (unsigned a = 0; a < 16; a++) {
        for (unsigned b = 0; b < a; b++) {
            const struct fixture *first = device_fixture(show->rig.devices.items, a);
            const struct fixture *second = device_fixture(show->rig.devices.items, b);
            struct point p = first->points[a - first->spans.items->device_channel];
            struct point q = second->points[b - second->spans.items->device_channel];
            assert_true(hypot(p.x - q.x, p.y - q.y) > (first->led_size + second->led_size) / 2);
        }
    }
    show_free(show);
}

RUN_TESTS(CASE(every_time_notation_is_parsed), CASE(frames_never_drift),
          CASE(every_colour_notation_is_parsed), CASE(the_defaults_are_those_of_the_format),
          CASE(the_audio_can_set_the_duration), CASE(a_group_lists_its_members_pixels_in_order),
          CASE(each_shape_places_its_pixels), CASE(pixels_without_a_place_never_touch))
