/* How "device", "devices" and "patch" map a fixture's channels to those of devices. */
#include "formats/show_file.h"
#include "tests/support/mixing.h"
#include "tests/support/scratch.h"
#include "tests/support/shows.h"
#include "tests/support/test.h"

#define FIXTURES(list) MIXING_SHOW("'fixtures': [" list "]", "'tracks': []")
#define RGB(fields) FIXTURES("{'name': 'a', 'colors': 'rgb', " fields "}")

/* Checks both directions of the lookup. */
static void assert_wired(const struct show *show, size_t fixture_channel, size_t device,
                         unsigned channel)
{
    const struct patch_span *span = fixture_find_span(show->rig.fixtures.items, fixture_channel);
    require(span && span->device == &show->rig.devices.items[device]);
    assert_int_equal(span_device_channel(span, fixture_channel), channel);
    span = device_find_span(&show->rig.devices.items[device], channel);
    require(span && span->fixture == show->rig.fixtures.items);
    assert_int_equal(span_fixture_channel(span, channel), fixture_channel);
}

TEST(whole_pixels_fill_each_device_in_turn)
{
    struct show *show = load_text(RGB("'devices': ['p1', 'u0', 'p0'], 'channel': 5, 'count': 175"));
    assert_wired(show, 0, P1, 5);
    assert_wired(show, 8, P1, 13);
    assert_wired(show, 9, U0, 0);
    assert_wired(show, 9 + 509, U0, 509);
    assert_wired(show, 9 + 510, P0, 0);
    assert_wired(show, 524, P0, 5);
    assert_null(fixture_find_span(show->rig.fixtures.items, 525));
    assert_null(device_fixture(&show->rig.devices.items[P1], 14));
    assert_null(device_fixture(&show->rig.devices.items[U0], 510));
    assert_null(device_fixture(&show->rig.devices.items[U1], 0));
    assert_int_equal(show->rig.devices.items[P1].used_channels, 0x3fe0);
    assert_string_equal(channel_label(&show->rig.devices.items[P0], 1).text,
                        "\"a\" pixel 174, green");
    show_free(show);
}

TEST(a_patch_can_split_a_pixel_and_return_to_a_device)
{
    struct show *show =
        load_text(RGB("'count': 75, 'patch': [{'device': 'u1', 'channel': 300},"
                      "{'device': 'u0', 'channel': 7, 'channels': 4}, {'device': 'u1'}]"));
    assert_wired(show, 211, U1, 511);
    assert_wired(show, 212, U0, 7);
    assert_wired(show, 215, U0, 10);
    assert_wired(show, 216, U1, 0);
    assert_wired(show, 224, U1, 8);
    assert_null(device_fixture(&show->rig.devices.items[U1], 9));
    show_free(show);
}

TEST(fixture_channels_are_numbered_in_the_order_of_the_rig)
{
    struct show *show =
        load_text(FIXTURES("{'name': 'a', 'device': 'u2', 'colors': 'rgbw', 'count': 3},"
                           "{'name': 'b', 'device': 'u0', 'count': 2}"));
    assert_int_equal(show->rig.fixtures.items[1].first_channel, 12);
    assert_int_equal(show->rig.fixture_channel_count, 14);
    show_free(show);
}

TEST(xml_has_devices_patches_and_pixels)
{
    struct problems problems = {0};
    struct show *show = show_file_load(
        scratch_write(
            "spans.xml",
            "<show cuelight='1'><rig><buses><bus name='n' type='e131'/></buses><devices>"
            "<device name='u0' chip='dmx' bus='n'/><device name='u1' chip='dmx' bus='n' "
            "universe='2'/>"
            "</devices><fixtures><fixture name='a' channel='510' count='3'><devices>"
            "<device name='u0'/><device name='u1'/></devices></fixture><fixture name='b' "
            "count='2'><patch>"
            "<span device='u1' channel='9' channels='1'/><span device='u0'/></patch></fixture>"
            "</fixtures></rig><tracks><track target='a' pixels='2'/></tracks></show>")
            .text,
        &problems);
    require(show && problems.list.count == 0);
    assert_wired(show, 2, U1, 0);
    assert_string_equal(device_fixture(&show->rig.devices.items[U1], 9)->name, "b");
    assert_int_equal(show->tracks.items[0].target->pixel_count, 1);
    show_free(show);
}

TEST(each_wiring_mistake_is_reported_once)
{
    static const char *const cases[][2] = {
        {RGB("'count': 1"), "\"device\" is missing"},
        {RGB("'device': 'u0', 'devices': ['u1']"), "both \"device\" and \"devices\""},
        {RGB("'devices': ['u0'], 'patch': [{'device': 'u1'}]"), "both \"devices\" and \"patch\""},
        {RGB("'channel': 1, 'patch': [{'device': 'u1'}]"), "has no \"channel\" of its own"},
        {RGB("'devices': []"), "devices: this list is too short"},
        {RGB("'devices': ['p0', 'nowhere'], 'count': 9"),
         "devices[1]: no device named \"nowhere\""},
        {RGB("'patch': [{'device': 'nowhere'}]"), "patch[0].device: no device named"},
        {RGB("'patch': [{'channel': 1}]"), "patch[0]: \"device\" is missing"},
        {RGB("'devices': ['p0', 'p1'], 'count': 11"),
         "needs 33 channels for 11 pixels, but only 30"},
        {RGB("'patch': [{'device': 'p0', 'channels': 2}]"),
         "needs 3 channels for 1 pixel, but only 2"},
        {RGB("'devices': ['p0', 'p1'], 'channel': 16"), "reaches channel 16"},
        {RGB("'patch': [{'device': 'p0', 'channel': 14, 'channels': 3}]"), "reaches channel 16"},
        {RGB("'devices': ['p0', 'p0'], 'count': 6"), "\"a\" uses channel 0 of \"p0\" twice"},
        {FIXTURES("{'name': 'a', 'device': 'p1', 'channel': 1}, {'name': 'b', 'devices': ['p0', "
                  "'p1'], 'count': 18}"),
         "devices[1]: fixture \"b\" overlaps \"a\" on channel 1 of \"p1\""},
        {RGB("'devices': ['p0', 'p1'], 'count': 5"), "puts no pixel here, on \"p1\""},
        {RGB("'patch': [{'device': 'p0'}, {'device': 'p1'}]"), "puts no pixel here, on \"p1\""},
        {RGB("'patch': [{'device': 'p0', 'channels': 4}]"), "has only 3 channels left"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        const char *found = problems_of_text(cases[i][0]);
        assert_contains(found, cases[i][1]);
        require_that(count_of_part(found, "\n") == 1, "more than one problem:\n%s", found);
    }
}

RUN_TESTS(CASE(whole_pixels_fill_each_device_in_turn),
          CASE(a_patch_can_split_a_pixel_and_return_to_a_device),
          CASE(fixture_channels_are_numbered_in_the_order_of_the_rig),
          CASE(xml_has_devices_patches_and_pixels), CASE(each_wiring_mistake_is_reported_once))
