/* Edits to fixtures: their wiring, their shapes and their pixels. A PCA9955 has 16 channels. */
#include "editor/model/align_edits.h"
#include "editor/model/fixture_edits.h"
#include "editor/model/pixel_numbers.h"
#include "editor/model/references.h"
#include "tests/support/edit_harness.h"
#include "tests/support/scratch.h"
#include "tests/support/shows.h"
#include "tests/support/test.h"

#define SHOW_OF(fixtures)                                                                          \
    "{'cuelight': 1, " RIG_OF("'type': 'i2c', 'clock': 400000",                                    \
                              "'chip': 'pca9955', 'address': '0x60', 'current_ma': 7",             \
                              fixtures) "}"
#define STRIP                                                                                      \
    "{'name': 'a', 'device': 'chip', 'colors': 'rgb', 'count': 3, 'place': {'shape': 'line', "     \
    "'x': 0, 'y': 0, 'x2': 20, 'y2': 10}}"
#define LAMP(name, channel, x, y)                                                                  \
    "{'name': '" name "', 'device': 'chip', 'channel': " #channel                                  \
    ", 'place': {'shape': 'point', 'x': " #x ", 'y': " #y "}}"

static struct edit_harness harness;
static struct error error;

static struct node *named(const char *name)
{
    return find_named(&harness.document, REFERS_TARGET, name);
}

static const struct fixture *fixture_at(size_t index)
{
    return &harness.outline.show->rig.fixtures.items[index];
}

static void open_show(const char *text)
{
    edit_harness_open(&harness, scratch_write("show.json", text).text);
}

static void expect(const char *part)
{
    edit_harness_step(&harness);
    assert_contains(edit_harness_text(&harness), part);
    require_that(harness.outline.is_valid, "%s", edit_harness_text(&harness));
}

static void expect_point(struct point point, double x, double y)
{
    assert_near(point.x, x, 1e-3);
    assert_near(point.y, y, 1e-3);
}

TEST(a_fixture_flows_onto_further_chips_and_back)
{
    open_show(SHOW_OF(STRIP));
    require(edit_rig_field(&harness.context, named("a"), "count", "20", &error));
    expect("'devices': ['chip', 'chip-2', 'chip-3', 'chip-4'], 'colors'");
    expect(
        "'name': 'chip-4', 'chip': 'pca9955', 'bus': 'main', 'address': '0x63', 'current_ma': 7}]");
    require(edit_rig_field(&harness.context, named("a"), "count", "7", &error));
    expect("'devices': ['chip', 'chip-2'], 'colors'");
    require(edit_rig_field(&harness.context, named("a"), "colors", "mono", &error));
    expect("'name': 'a', 'device': 'chip', 'colors'");
    require(!edit_rig_field(&harness.context, named("a"), "count", "9000", &error));
    assert_contains(error.message, "more than 256 further chips");
    edit_harness_close(&harness);
}

TEST(a_growing_fixture_keeps_its_channels_and_passes_over_those_of_others)
{
    open_show(SHOW_OF(STRIP "," LAMP("b", 10, 0, 0)));
    require(edit_rig_field(&harness.context, named("a"), "count", "5", &error));
    expect("'patch': [{'device': 'chip', 'channel': 0, 'channels': 9}, {'device': 'chip', "
           "'channel': 11, 'channels': 3}, {'device': 'chip-2', 'channel': 0, 'channels': 3}]");
    edit_harness_close(&harness);
}

TEST(new_lamps_fill_the_free_channels_first)
{
    open_show(SHOW_OF(STRIP "," LAMP("b", 10, 0, 0)));
    require(!edit_add_fixtures(&harness.context, (struct new_fixtures){NEW_LAMPS, 201, 1, false},
                               &error));
    require(
        edit_add_fixtures(&harness.context, (struct new_fixtures){NEW_LAMPS, 7, 1, false}, &error));
    expect("'name': 'lamp', 'device': 'chip', 'channel': 9,");
    expect("'name': 'lamp-2', 'device': 'chip', 'channel': 11,");
    expect("'name': 'lamp-7', 'device': 'chip-2', 'place'");
    expect("'lamp-6', 'lamp-7']}]}, 'tracks': [{'target': 'lamps'}]");
    edit_harness_close(&harness);
}

TEST(a_copy_of_a_fixture_or_a_chip_gets_its_own_channels_and_place)
{
    open_show(SHOW_OF(STRIP "," LAMP("b", 10, 0, 0)));
    selection_set(&harness.selection, named("b"));
    require(edit_duplicate_in_rig(&harness.context, &error));
    expect("'name': 'b-2', 'device': 'chip', 'channel': 9,");
    selection_set(&harness.selection, harness.outline.show->rig.devices.items[0].node);
    require(edit_duplicate_in_rig(&harness.context, &error));
    expect("'address': '0x61', 'current_ma': 7");
    expect("'name': 'b-4', 'device': 'chip-2', 'channel': 10,");
    require(fixture_at(3)->points[0].y > fixture_at(0)->points[2].y);
    edit_harness_close(&harness);
}

TEST(a_change_of_shape_keeps_the_pixels_apart_and_in_their_area)
{
    open_show(SHOW_OF(STRIP));
    const char *const shapes[] = {"points", "line", "ring", "points", "grid", "arc"};
    for (size_t i = 0; i < COUNT_OF(shapes); i++) {
        struct point middle = fixture_at(0)->points[1];
        require(edit_rig_field(&harness.context, node_find(named("a"), "place"), "shape", shapes[i],
                               &error));
        expect(shapes[i]);
        assert_near(fixture_at(0)->target.extent.centre.x, 10, 1);
        assert_near(fixture_at(0)->target.extent.radius, 11, 4);
        if (strcmp(shapes[i], "points") == 0) {
            expect_point(fixture_at(0)->points[1], middle.x, middle.y);
        }
    }
    edit_harness_close(&harness);
}

TEST(fixtures_are_aligned_and_distributed)
{
    open_show(SHOW_OF(LAMP("a", 0, 30, 1) "," LAMP("b", 1, 0, 2) "," LAMP("c", 2, 4, 9)));
    for (size_t i = 0; i < 3; i++) {
        selection_add(&harness.selection, fixture_at(i)->node);
    }
    edit_arrange(&harness.context, &(struct picked_pixels){0},
                 (struct arrangement){ARRANGE_EVENLY, false});
    expect("'x': 15, 'y': 9");
    edit_arrange(&harness.context, &(struct picked_pixels){0},
                 (struct arrangement){ARRANGE_CENTRE, true});
    expect("'x': 15, 'y': 5");
    expect("'x': 30, 'y': 5");
    edit_harness_close(&harness);
}

TEST(picked_pixels_move_alone_and_become_a_group_in_their_order)
{
    struct picked_pixels picked = {0};
    open_show(SHOW_OF(STRIP "," LAMP("b", 10, 0, 0)));
    require(picked_pixels_toggle(&picked, fixture_at(0), 2) &&
            picked_pixels_toggle(&picked, fixture_at(0), 1));
    edit_move_pixels(&harness.context, &picked, &(struct point){1, -4}, 0);
    edit_track_pixels(&harness.context, &picked);
    expect("'tracks': [{'target': 'a', 'pixels': '3-2'}]");
    expect_point(fixture_at(0)->points[0], 0, 0);
    expect_point(fixture_at(0)->points[1], 11, 1);
    require(picked_pixels_toggle(&picked, fixture_at(1), 0));
    edit_track_pixels(&harness.context, &picked);
    expect("{'name': 'group', 'members': ['a', 'b'], 'pixels': '3-2, 4'}");
    expect("{'target': 'group'}");
    free(picked.list.items);
    edit_harness_close(&harness);
}

TEST(groups_and_tracks_keep_their_leds_when_a_fixture_changes)
{
    open_show("{'cuelight': 1, 'rig': {'buses': [{'name': 'm', 'type': 'i2c', 'clock': 400000}], "
              "'devices': [{'name': 'chip', 'chip': 'pca9955', 'bus': 'm', 'address': 96}], "
              "'fixtures': [" STRIP "," LAMP(
                  "b", 15, 0, 0) "], "
                                 "'groups': [{'name': 'outer', 'members': ['all'], 'pixels': '4, "
                                 "3'}, {'name': 'all', 'members': ['a', 'b']}]}, "
                                 "'tracks': [{'target': 'all', 'pixels': '1-3/2'}, {'target': "
                                 "'outer', 'pixels': '1'}, {'target': 'all', 'pixels': '4'}]}");
    require(edit_rig_field(&harness.context, named("a"), "count", "5", &error));
    expect("'pixels': '6, 3'");
    expect("[{'target': 'all', 'pixels': '1-3/2'}, {'target': 'outer', 'pixels': '1'}, {'target': "
           "'all', 'pixels': '6'}]");
    edit_delete(&harness.document, named("a"));
    edit_renumber_pixels(&harness.context);
    expect("'members': ['all'], 'pixels': '1'");
    expect("[{'target': 'outer', 'pixels': '1'}, {'target': 'all', 'pixels': '1'}]");
    edit_harness_close(&harness);
}

RUN_TESTS(CASE(groups_and_tracks_keep_their_leds_when_a_fixture_changes),
          CASE(a_fixture_flows_onto_further_chips_and_back),
          CASE(a_growing_fixture_keeps_its_channels_and_passes_over_those_of_others),
          CASE(new_lamps_fill_the_free_channels_first),
          CASE(a_copy_of_a_fixture_or_a_chip_gets_its_own_channels_and_place),
          CASE(a_change_of_shape_keeps_the_pixels_apart_and_in_their_area),
          CASE(fixtures_are_aligned_and_distributed),
          CASE(picked_pixels_move_alone_and_become_a_group_in_their_order))
