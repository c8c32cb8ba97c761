#include "devices/chips/chip_table.h"
#include "editor/model/clipboard.h"
#include "editor/model/curve_edits.h"
#include "editor/model/key_edits.h"
#include "editor/model/pattern_edits.h"
#include "editor/model/place_edits.h"
#include "editor/model/references.h"
#include "editor/model/rig_edits.h"
#include "editor/model/shift_edits.h"
#include "editor/model/tempo_edits.h"
#include "editor/model/wiring_edits.h"
#include "tests/support/edit_harness.h"
#include "tests/support/scratch.h"
#include "tests/support/shows.h"
#include "tests/support/test.h"

#define FIXTURES                                                                                   \
    "{'name': 'a', 'device': 'chip', 'count': 3, 'place': {'shape': 'arc', 'x': 0, 'y': 0, "       \
    "'radius': 50}}"
#define SHOW_OF(cues)                                                                              \
    "{'cuelight': 1, 'tempo': {'bpm': 120}, 'marks': [{'name': 'drop', 'at': "                     \
    "'8b'}], " PCA9955_RIG(FIXTURES) ", 'tracks': [{'target': 'a', 'cues': [" cues                 \
                                     "]}, {'target': 'a'}]}"
#define SET(at, length) "{'type': 'set', 'at': " at ", 'for': " length ", 'color': 1}"

static struct edit_harness harness;

/* Opens a show, and selects all cues of its first track. */
static const struct edit_context *open_show(const char *text)
{
    edit_harness_open(&harness, scratch_write("show.json", text).text);
    const struct track *track = harness.outline.show->tracks.items;
    for (size_t i = 0; i < track->written.count; i++) {
        selection_add(&harness.selection, track->written.items[i].node);
    }
    return &harness.context;
}

static void expect(const char *part)
{
    edit_harness_step(&harness);
    assert_contains(edit_harness_text(&harness), part);
    require_that(harness.outline.is_valid, "%s", edit_harness_text(&harness));
}

static void expect_and_close(const char *part)
{
    expect(part);
    edit_harness_close(&harness);
}

TEST(a_dragged_time_keeps_its_notation)
{
    const struct edit_context *context =
        open_show(SHOW_OF(SET("'2b'", "'1b'") "," SET("1.5", "'250ms'") "," SET(
            "'1:02.5'", "1") "," SET("'@drop'", "'2s'") "," SET("0", "'4b'")));
    edit_shift_cues(context, &(struct shift){SHIFT_WHOLE, 1000000, 1250000, 0, false, false});
    expect(SET("'2.5b'", "'1b'") ", " SET("1.75", "'250ms'") ", " SET("'1:02.75'", "1") ", " SET(
        "'8.5b'", "'2s'") ", " SET("'0.5b'", "'4b'"));
    edit_shift_cues(context, &(struct shift){SHIFT_END, 0, 500000, 0, false, false});
    expect_and_close(SET("'2.5b'", "'2b'") ", " SET("1.75", "'750ms'") ", " SET(
        "'1:02.75'", "1.5") ", " SET("'8.5b'", "'2.5s'"));
}

TEST(a_cue_moves_to_another_track_and_is_never_shorter_than_a_frame)
{
    const struct edit_context *context = open_show(SHOW_OF(SET("'@drop'", "1")));
    edit_shift_cues(context, &(struct shift){SHIFT_WHOLE, 0, 0, 1, false, false});
    expect("'cues': []}, {'target': 'a', 'cues': [" SET("'@drop'", "1"));
    edit_shift_cues(context, &(struct shift){SHIFT_END, 9000000, 0, 0, false, false});
    expect_and_close(SET("'@drop'", "0.02"));
}

#define FLASHES                                                                                    \
    SET("'0b'", "'0.5b'")                                                                          \
    ", " SET("'1b'", "'0.5b'") ", " SET("'2b'", "'0.5b'") ", " SET("'3b'", "'0.5b'")

TEST(a_repeat_is_rounded_up_to_the_beat_or_the_bar)
{
    edit_duplicate_cues(open_show(SHOW_OF(FLASHES)), true);
    expect_and_close(FLASHES ", " SET("'4b'", "'0.5b'") ", " SET("'5b'", "'0.5b'"));
    edit_duplicate_cues(open_show(SHOW_OF(SET("'1b'", "'6.5b'"))), true);
    expect_and_close(SET("'9b'", "'6.5b'"));
    edit_duplicate_cues(open_show(SHOW_OF(SET("1", "0.3"))), false);
    expect_and_close(SET("1.3", "0.3"));
    edit_make_pattern(open_show(SHOW_OF(FLASHES)), true);
    expect_and_close("{'name': 'pattern', 'for': '4b', 'cues': [" FLASHES);
}

TEST(repeating_stops_at_the_end_and_lengthens_a_pattern_cue)
{
    struct error error;
    const struct edit_context *context = open_show(SHOW_OF(SET("'0b'", "'1.5b'")));
    require(!edit_repeat_cues(context, true, 500000, &error) &&
            !edit_repeat_cues(context, true, MAX_TIME_US, &error));
    assert_contains(error.message, "more than 20,000 cues");
    require(edit_repeat_cues(context, true, 2500000, &error));
    expect("[" SET("'0b'", "'1.5b'") ", " SET("'2b'", "'1.5b'") ", " SET("'4b'", "'1b'") "]");
    edit_make_pattern(context, true);
    expect("'for': '2b', 'name': 'pattern'");
    require(edit_repeat_cues(context, true, 9000000, &error));
    expect_and_close("'for': '18b', 'name': 'pattern'");
}

TEST(cues_go_to_the_front_and_the_back_in_their_order)
{
    const struct edit_context *context =
        open_show(SHOW_OF(SET("1", "9") "," SET("2", "9") "," SET("3", "9")));
    selection_toggle(&harness.selection, context->show->tracks.items[0].written.items[2].node);
    edit_restack_cues(context, true);
    expect(SET("3", "9") ", " SET("1", "9") ", " SET("2", "9"));
    const struct lane_cue *by_start = harness.outline.lanes[0].cues.items;
    require(by_start[0].row == 1 && by_start[1].row == 2 && by_start[2].row == 0);
    edit_restack_cues(context, false);
    expect_and_close(SET("1", "9") ", " SET("2", "9") ", " SET("3", "9"));
}

TEST(stretching_scales_a_cues_keys_and_fades)
{
    edit_shift_cues(
        open_show(SHOW_OF("{'type': 'keys', 'at': 1, 'for': 4, 'fade_out': '2b', 'keys': [{'at': "
                          "3, 'color': 0}]}")),
        &(struct shift){
            .part = SHIFT_END, .from_us = 5000000, .to_us = 3000000, .stretches = true});
    expect_and_close("'at': 1, 'for': 2, 'fade_out': '1b', 'keys': [{'at': 1.5,");
}

TEST(an_open_pattern_is_edited_where_it_plays)
{
    const struct edit_context *context = open_show(SHOW_OF(SET("'8b'", "'1b'")));
    edit_add_cue(context, 1, "rainbow", (struct span){5000000, 6000000}, true);
    selection_add(&harness.selection, context->show->tracks.items[0].written.items[0].node);
    edit_harness_step(&harness);
    edit_make_pattern(context, true);
    expect("{'type': 'rainbow', 'at': '2b', 'for': '2b', 'part': 'a-2'}");
    outline_open_pattern(&harness.outline, harness.selection.primary);
    edit_harness_step(&harness);
    const struct track *second = &context->show->tracks.items[1];
    require(second->written.count == 1 && second->written.items[0].start_us == 5000000);
    require(!edit_paste(
        context, "{\"cuelight_cues\": [{\"cue\": {\"type\": \"pattern\", \"name\": \"pattern\"}}]}",
        NULL, 5000000));
    selection_set(&harness.selection, second->written.items[0].node);
    edit_shift_cues(context, &(struct shift){.from_us = 5000000, .to_us = 4500000, .tracks = -1});
    expect_and_close("{'type': 'rainbow', 'at': '1b', 'for': '2b', 'part': 'a'}");
}

TEST(a_key_is_deleted_alone_and_a_curve_goes_with_its_last_key_or_its_field)
{
    const struct edit_context *context =
        open_show(SHOW_OF("{'type': 'comet', 'at': 1, 'for': '4b'}"));
    struct node *cue = harness.selection.primary;
    edit_add_curve(context, context->show->tracks.items[0].written.items, "tail");
    edit_add_curve(context, context->show->tracks.items[0].written.items, "period");
    expect("{'field': 'tail', 'keys': [{'at': '0b', 'value': 0.4}, {'at': '4b', 'value': 0.4}]}");
    edit_variant(&harness.document, cue, "type", "rainbow");
    edit_prune_curves(&harness.document, cue);
    const struct node *keys = node_find(find_curve(cue, "period"), "keys");
    require(edit_delete_key(&harness.document, keys->first_child));
    expect("'curves': [{'field': 'period', 'keys': [{'at': '4b', 'value': 2}]}]");
    require(edit_delete_key(&harness.document, keys->first_child));
    expect_and_close("{'type': 'rainbow', 'at': 1, 'for': '4b'}");
}

TEST(a_bpm_replaces_a_list_of_beats_and_a_needed_tempo_stays)
{
    const struct edit_context *context =
        open_show(SHOW_OF("{'type': 'pulse', 'at': '2b', 'for': 1}"));
    struct error error;
    int64_t times_us[] = {250000, 1000000, 1500000};
    edit_set_beats(&harness.document,
                   &(struct beats){{times_us, COUNT_OF(times_us), 0}, 96, (uint8_t[]){1, 2, 3}});
    edit_harness_step(&harness);
    edit_steady_tempo(context, "60");
    expect("'tempo': {'bpm': 60, 'first_beat': 0.25}");
    assert_int_equal(context->show->tracks.items[0].written.items[0].start_us, 2250000);
    require(!edit_remove_tempo(context, &error));
    expect_and_close("'tempo'");
}

TEST(copies_keep_their_spacing)
{
    const struct edit_context *context =
        open_show(SHOW_OF(SET("'1b'", "'1b'") "," SET("'3b'", "'1b'")));
    struct bytes text = {0};
    clipboard_write(context, &text);
    edit_duplicate_cues(context, true);
    expect(SET("'4b'", "'1b'") ", " SET("'6b'", "'1b'") "]}, {'target'");
    require(edit_paste(context, (const char *)text.data, &(size_t){1}, 5000000) &&
            !edit_paste(context, "{\"a\": 1}", NULL, 0));
    expect("{'target': 'a', 'cues': [" SET("'10b'", "'1b'") ", " SET("'12b'", "'1b'"));
    edit_make_pattern(context, true);
    expect(
        "{'name': 'pattern', 'for': '3b', 'cues': [" SET("'0b'", "'1b'") ", " SET("'2b'", "'1b'"));
    bytes_free(&text);
    expect_and_close("{'type': 'pattern', 'at': '10b', 'for': '3b', 'name': 'pattern'}");
}

TEST(a_cue_is_valid_when_added_and_after_a_change_of_type)
{
    const struct edit_context *context = open_show(SHOW_OF(SET("0", "1")));
    const struct field *type = node_field(harness.selection.primary, "type");
    for (size_t i = 0; field_word(type, i); i++) {
        if (strcmp(field_word(type, i), "frames") != 0 &&
            strcmp(field_word(type, i), "image") != 0 &&
            strcmp(field_word(type, i), "pattern") != 0) {
            edit_variant(&harness.document, harness.selection.primary, "type", field_word(type, i));
            edit_add_cue(context, 1, field_word(type, i), (struct span){0, 2000000}, true);
            expect(field_word(type, i));
        }
    }
    expect_and_close("'at': '0b', 'for': '4b'");
}

TEST(rename_updates_references_and_delete_removes_dependents)
{
    open_show(SHOW_OF(SET("'@drop'", "1")));
    edit_rename(&harness.document, find_named(&harness.document, REFERS_TARGET, "a"), "arch");
    edit_rename(&harness.document, find_named(&harness.document, REFERS_MARK, "drop"), "a");
    edit_rename(&harness.document, find_named(&harness.document, REFERS_BUS, "main"), "chip");
    expect("{'target': 'arch', 'cues': [" SET("'@a'", "1") "]}, {'target': 'arch'}");
    edit_delete(&harness.document, find_named(&harness.document, REFERS_MARK, "a"));
    expect(SET("'8b'", "1"));
    assert_int_equal(
        edit_delete(&harness.document, find_named(&harness.document, REFERS_BUS, "chip")), 5);
    expect_and_close("'fixtures': []}, 'tracks': []");
}

#define TWO_UNIVERSES(wiring)                                                                      \
    "{'cuelight': 1, 'rig': {'buses': [{'name': 'net', 'type': 'e131'}], 'devices': ["             \
    "{'name': 'u1', 'chip': 'dmx', 'bus': 'net', 'universe': 1}, "                                 \
    "{'name': 'u2', 'chip': 'dmx', 'bus': 'net', 'universe': 2}], "                                \
    "'fixtures': [{'name': 'a', " wiring ", 'count': 4}]}, 'tracks': [{'target': 'a'}]}"

TEST(a_fixture_follows_its_devices_and_is_deleted_with_the_last)
{
    const char *const shows[] = {
        TWO_UNIVERSES("'devices': ['u1', 'u2']"),
        TWO_UNIVERSES("'patch': [{'device': 'u1', 'channels': 2}, {'device': 'u2'}]")};
    const char *const remaining[] = {"'devices': ['right']", "'patch': [{'device': 'right'}]"};
    struct document *document = &harness.document;
    for (size_t i = 0; i < COUNT_OF(shows); i++) {
        open_show(shows[i]);
        edit_rename(document, find_named(document, REFERS_DEVICE, "u2"), "right");
        assert_int_equal(edit_delete(document, find_named(document, REFERS_DEVICE, "u1")), 1);
        expect(remaining[i]);
        assert_int_equal(edit_delete(document, find_named(document, REFERS_DEVICE, "right")), 3);
        expect_and_close("'fixtures': []}, 'tracks': []");
    }
}

TEST(a_fixture_follows_its_supply_and_outlives_it)
{
    struct document *document = &harness.document;
    open_show(TWO_UNIVERSES("'device': 'u1'"));
    edit_add_supply(document);
    edit_field(document, find_named(document, REFERS_TARGET, "a"), "supply", "supply");
    expect("'power': {'supply_volts': 5, 'led_volts': 3}, 'supplies': [{'name': 'supply', ");
    edit_rename(document, find_named(document, REFERS_SUPPLY, "supply"), "marquee");
    expect("'supply': 'marquee'");
    assert_int_equal(edit_delete(document, find_named(document, REFERS_SUPPLY, "marquee")), 1);
    expect_and_close("{'name': 'a', 'device': 'u1', 'count': 4}");
}

TEST(changing_the_form_of_the_wiring_keeps_the_devices_and_the_channel)
{
    struct document *document = &harness.document;
    open_show(TWO_UNIVERSES("'device': 'u1', 'channel': 508"));
    struct node *fixture = find_named(document, REFERS_TARGET, "a");
    assert_int_equal(edit_wire_to_devices(document, fixture), 1);
    edit_add_item(document, fixture, "devices", "u2");
    expect("'name': 'a', 'devices': ['u1', 'u2'], 'channel': 508, 'count'");
    edit_add_patch_entry(document, fixture);
    expect("'name': 'a', 'patch': [{'device': 'u1', 'channel': 508}, {'device': 'u2'}], 'count'");
    assert_int_equal(edit_wire_to_devices(document, fixture), 2);
    expect("'name': 'a', 'devices': ['u1', 'u2'], 'channel': 508, 'count'");
    edit_wire_to_device(document, fixture, "u2");
    expect_and_close("'name': 'a', 'device': 'u2', 'channel': 508, 'count'");
}

TEST(a_new_device_gets_the_next_free_address)
{
    const struct edit_context *context = open_show(SHOW_OF(""));
    for (size_t i = 0; chip_at(i); i++) {
        edit_add_device(context, chip_at(i));
        expect(chip_at(i)->name);
    }
    expect("'chip': 'pca9955', 'bus': 'main', 'address': '0x62'");
    expect_and_close("'type': 'i2c', 'clock': 400000, 'path': '/dev/i2c-2'");
}

TEST(a_fixture_moves_and_is_reshaped_by_its_handles)
{
    const struct edit_context *context = open_show(SHOW_OF(""));
    selection_set(&harness.selection, context->show->rig.fixtures.items[0].node);
    edit_move_fixtures(context, (struct point){10.2, -5});
    expect("'x': 10.2, 'y': -5, 'radius': 50");
    edit_move_handle(context, context->show->rig.fixtures.items, HANDLE_END,
                     (struct point){-50, 30});
    expect_and_close("'radius': 30, 'to': -90");
}

RUN_TESTS(CASE(a_dragged_time_keeps_its_notation),
          CASE(a_cue_moves_to_another_track_and_is_never_shorter_than_a_frame),
          CASE(a_repeat_is_rounded_up_to_the_beat_or_the_bar),
          CASE(repeating_stops_at_the_end_and_lengthens_a_pattern_cue),
          CASE(cues_go_to_the_front_and_the_back_in_their_order),
          CASE(stretching_scales_a_cues_keys_and_fades),
          CASE(an_open_pattern_is_edited_where_it_plays),
          CASE(a_key_is_deleted_alone_and_a_curve_goes_with_its_last_key_or_its_field),
          CASE(a_bpm_replaces_a_list_of_beats_and_a_needed_tempo_stays),
          CASE(copies_keep_their_spacing),
          CASE(a_cue_is_valid_when_added_and_after_a_change_of_type),
          CASE(rename_updates_references_and_delete_removes_dependents),
          CASE(a_fixture_follows_its_devices_and_is_deleted_with_the_last),
          CASE(a_fixture_follows_its_supply_and_outlives_it),
          CASE(changing_the_form_of_the_wiring_keeps_the_devices_and_the_channel),
          CASE(a_new_device_gets_the_next_free_address),
          CASE(a_fixture_moves_and_is_reshaped_by_its_handles))
