/* Tests the timeline, the inspector and the stage with synthetic input, in a 1440 by 900 window. */
#include "devices/transport/simulated.h"
#include "editor/panels/timeline/parts.h"
#include "tests/support/scratch.h"
#include "tests/support/shows.h"
#include "tests/support/test.h"
#include "tests/support/ui_harness.h"

#define FIXTURES                                                                                   \
    "{'name': 'a', 'device': 'chip', 'count': 3, 'place': {'shape': 'line', 'x': 0, 'y': 0, "      \
    "'x2': 40, 'y2': 0}},"                                                                         \
    "{'name': 'ab', 'device': 'chip', 'channel': 3, 'place': {'shape': 'point', 'x': 20, 'y': "    \
    "15}}"
#define SHOW_WITH(more, tracks)                                                                    \
    "{'cuelight': 1, 'duration': 10, 'tempo': {'bpm': 120}, " more PCA9955_RIG(                    \
        FIXTURES) ", 'tracks': [" tracks "]}"
#define SHOW_OF(cues) SHOW_WITH("", "{'target': 'a', 'cues': [" cues "]}, {'target': 'ab'}")
#define SET(at, color) "{'type': 'set', 'at': " #at ", 'for': 2, 'color': " #color "}"

enum { RULER_Y = 470, MARK_ROW_Y = 563, LANES_Y = 577 };

static struct ui_harness *harness;
static struct session *session;

static void open_text(const char *text)
{
    harness = ui_harness_open(scratch_write("show.json", text).text, 1440, 900, connect_simulation);
    session = &harness->editor.session;
}

static SDL_Point at_time(double seconds, int y)
{
    return (SDL_Point){view_x(&harness->editor.timeline.view, llround(seconds * 1e6)), y};
}

static SDL_Point in_lane(double seconds, size_t track, int down)
{
    return at_time(seconds, LANES_Y + lane_top(&harness->editor.timeline, track) + down);
}

static SDL_Point on_field(int row, int x)
{
    return (SDL_Point){x, 98 + 34 * row};
}

static const struct cue *cue_at(size_t track, size_t index)
{
    session_refresh(session);
    require(index < session->outline.show->tracks.items[track].written.count);
    return &session->outline.show->tracks.items[track].written.items[index];
}

static void enter(int row, const char *text)
{
    ui_harness_click(harness, on_field(row, 1380));
    ui_harness_type(harness, text);
    ui_harness_key(harness, SDLK_RETURN, 0);
}

static void drag_with(unsigned modifiers, SDL_Point from, SDL_Point to)
{
    harness->editor.ui.modifiers = modifiers;
    ui_harness_drag(harness, from, to);
    harness->editor.ui.modifiers = 0;
}

TEST(the_ruler_moves_the_playhead_and_a_hidden_mark_is_not_in_the_way)
{
    open_text(SHOW_WITH("'marks': [{'name': 'x', 'at': 2, 'set': 'drums'}], ", "{'target': 'a'}"));
    ui_harness_drag(harness, at_time(2.03, RULER_Y), at_time(4, RULER_Y));
    assert_near(session->playhead.time_us, 4e6, 1e4);
    assert_int_equal(session->document.steps_done, 0);
    ui_harness_drag(harness, at_time(2.03, MARK_ROW_Y), at_time(3.03, MARK_ROW_Y));
    assert_int_equal(session->outline.show->marks.items[0].time_us, 3000000);
    ui_harness_click(harness, (SDL_Point){190, MARK_ROW_Y});
    ui_harness_key(harness, SDLK_DOWN, 0);
    ui_harness_key(harness, SDLK_RETURN, 0);
    ui_harness_drag(harness, at_time(3.03, MARK_ROW_Y), at_time(5, MARK_ROW_Y));
    assert_int_equal(session->document.steps_done, 1);
    ui_harness_close(harness);
}

TEST(a_cue_that_starts_between_frames_is_lit_with_the_playhead_on_its_start)
{
    open_text(SHOW_OF(SET(1.25, 1))); /* frames are 20 ms apart */
    playhead_seek(&session->playhead, 1250000);
    ui_harness_wait_for_compile(harness);
    const struct device *chip = session->stage.simulation.show->rig.devices.items;
    assert_near(model_light(simulation_model(&session->stage.simulation, chip), 0).duty, 1, 0.01);
    ui_harness_close(harness);
}

TEST(typing_into_mixed_fields_sets_every_cue_and_a_start_moves_them_together)
{
    open_text(SHOW_OF(SET(1, 0.2) "," SET(4, 0.7)));
    ui_harness_key(harness, SDLK_a, KMOD_CTRL);
    ui_harness_click(harness, on_field(3, 1380));
    assert_string_equal(harness->editor.ui.focus.edit.text, "");
    enter(3, "0.7");
    enter(1, "2");
    assert_string_equal(field_text(cue_at(0, 0)->node, "color"), "0.7");
    require(cue_at(0, 0)->start_us == 2000000 && cue_at(0, 1)->start_us == 5000000);
    ui_harness_close(harness);
}

TEST(delete_removes_only_the_clicked_key)
{
    open_text(SHOW_OF("{'type': 'keys', 'at': 1, 'for': 4, 'keys': [{'at': 0, 'color': 0}, {'at': "
                      "2, 'color': 1}]}"));
    ui_harness_click(harness, in_lane(3, 0, 31));
    enter(0, "0.5");
    ui_harness_click(harness, in_lane(1.07, 0, 31));
    enter(0, "1"); /* past the second key */
    assert_int_equal(session->document.steps_done, 1);
    ui_harness_key(harness, SDLK_ESCAPE, 0);
    ui_harness_key(harness, SDLK_DELETE, 0);
    assert_int_equal(node_count(node_find(cue_at(0, 0)->node, "keys")), 1);
    ui_harness_close(harness);
}

TEST(a_drag_copies_with_ctrl_stretches_with_shift_and_otherwise_trims)
{
    open_text(SHOW_OF("{'type': 'fade', 'at': 1, 'for': 2, 'from': 0, 'to': 1}"));
    drag_with(KMOD_CTRL, in_lane(2, 0, 20), in_lane(6, 1, 20));
    require(cue_at(0, 0)->start_us == 1000000 && cue_at(1, 0)->start_us == 5000000);
    drag_with(KMOD_SHIFT, in_lane(6.98, 1, 20), in_lane(5.98, 1, 20));
    require(cue_at(1, 0)->length.us == 1000000 && cue_at(1, 0)->whole.us == 1000000);
    ui_harness_drag(harness, in_lane(2.98, 0, 20), in_lane(1.98, 0, 20));
    require(cue_at(0, 0)->length.us == 1000000 && cue_at(0, 0)->whole.us == 2000000);
    ui_harness_close(harness);
}

TEST(fades_curves_and_numbers_are_dragged_in_one_step_each)
{
    open_text(SHOW_OF("{'type': 'set', 'at': 1, 'for': 4, 'color': 1}"));
    ui_harness_click(harness, in_lane(3, 0, 20));
    ui_harness_drag(harness, in_lane(1.04, 0, 6), in_lane(2.5, 0, 6));
    assert_int_equal(cue_at(0, 0)->fade_in.us, 1500000);
    ui_harness_drag(harness, on_field(2, 1170), on_field(2, 1210));
    assert_int_equal(cue_at(0, 0)->length.us, 5000000);
    ui_harness_drag(harness, on_field(6, 1320), on_field(6, 1301));
    assert_near(cue_at(0, 0)->opacity, 0.5, 0.02);
    ui_harness_click(harness, on_field(6, 1412));
    ui_harness_double_click(harness, in_lane(3, 0, 40));
    ui_harness_drag(harness, in_lane(3, 0, 26), in_lane(4, 0, 86));
    const struct curve *curve = cue_at(0, 0)->curves.items;
    require(curve && curve->keys.count == 3);
    require(curve->keys.items[1].at.us == 3000000 && curve->keys.items[1].value == 0);
    assert_int_equal(session->document.steps_done, 6);
    ui_harness_close(harness);
}

TEST(an_images_colour_bar_shows_its_picture)
{
    open_text(
        SHOW_OF("{'type': 'image', 'at': 1, 'for': 4, 'fit': 'stretch', 'file': '" SOURCE_FOLDER
                "/shows/heart.png'}"));
    require(cue_at(0, 0)->bitmap ==
            session->stage.playable.show->tracks.items[0].cues.items[0].bitmap);
    ui_harness_key(harness, SDLK_m, 0);
    require(cue_at(0, 0)->bitmap);
    ui_harness_close(harness);
}

TEST(the_loop_follows_the_selected_cue)
{
    open_text(SHOW_OF(SET(1, 1) "," SET(4, 1)));
    ui_harness_click(harness, in_lane(2, 0, 20));
    ui_harness_key(harness, SDLK_l, KMOD_SHIFT);
    harness->now_us += 2500000;
    ui_harness_frame(harness, (struct ui_events){0});
    assert_near(session->playhead.time_us, 1.5e6, 5e4);
    ui_harness_click(harness, in_lane(5, 0, 20));
    require(session->playhead.playing && session->playhead.time_us >= 4000000 &&
            session->region.end_us == 6000000);
    ui_harness_close(harness);
}

static struct short_string shown_lanes(void)
{
    struct short_string text = {0};
    ui_harness_frame(harness, (struct ui_events){0});
    for (size_t i = 0; i < session->outline.show->tracks.count; i++) {
        format_append(&text, "%d ", session->outline.lanes[i].height);
    }
    return text;
}

static SDL_Point on_stage(double x, double y)
{
    return stage_point(&harness->editor.stage.view, (struct point){x, y});
}

TEST(lanes_are_folded_filtered_found_from_a_fixture_and_made_compact)
{
    open_text(SHOW_WITH(
        "", "{'target': 'a', 'folder': 'f'}, {'target': 'ab', 'folder': 'f'}, {'target': 'a'}"));
    ui_harness_click(harness, (SDL_Point){100, LANES_Y + 10});
    assert_string_equal(shown_lanes().text, "0 0 46 ");
    ui_harness_click(harness, on_stage(0, 0));
    ui_harness_key(harness, SDLK_j, 0);
    ui_harness_key(harness, SDLK_c, 0);
    assert_string_equal(shown_lanes().text, "19 0 19 ");
    ui_harness_click(harness, (SDL_Point){40, MARK_ROW_Y});
    ui_harness_type(harness, "B");
    assert_string_equal(shown_lanes().text, "0 19 0 ");
    ui_harness_close(harness);
}

TEST(a_double_click_opens_a_pattern_and_escape_closes_it)
{
    open_text(SHOW_OF(SET(4, 1)));
    ui_harness_key(harness, SDLK_a, KMOD_CTRL);
    ui_harness_key(harness, SDLK_g, KMOD_CTRL);
    ui_harness_double_click(harness, in_lane(5, 0, 20));
    assert_string_equal(shown_lanes().text, "46 0 ");
    ui_harness_drag(harness, in_lane(5, 0, 20), in_lane(5.5, 0, 20));
    ui_harness_key(harness, SDLK_ESCAPE, 0);
    assert_string_equal(shown_lanes().text, "46 46 ");
    assert_int_equal(session->outline.show->tracks.items[0].cues.items[0].start_us, 4500000);
    ui_harness_close(harness);
}

TEST(the_stage_zooms_and_pans_but_keeps_its_scale_after_a_drag)
{
    open_text(SHOW_OF(""));
    const struct stage_view *view = &harness->editor.stage.view;
    const double scale = view->scale;
    ui_harness_drag(harness, on_stage(20, 15), on_stage(20, 5));
    ui_harness_wait_for_compile(harness);
    assert_near(session->outline.show->rig.fixtures.items[1].points[0].y, 5, 0.2);
    assert_near(view->scale, scale, 0);
    const SDL_Point pointer = harness->editor.ui.pointer = on_stage(0, 0);
    ui_harness_frame(harness, (struct ui_events){.wheel.y = -2});
    assert_near(view->scale, scale / 1.44, 1e-6);
    drag_with(KMOD_ALT, pointer, (SDL_Point){pointer.x + 50, pointer.y});
    assert_near(on_stage(0, 0).x, pointer.x + 50, 1);
    ui_harness_key(harness, SDLK_x, 0);
    ui_harness_drag(harness, on_stage(40, 0), on_stage(40, 9));
    const struct point *points = session->outline.show->rig.fixtures.items[0].points;
    require(points[1].y == 0 && fabs(points[2].y - 9) < 0.2 && session->document.steps_done == 2);
    ui_harness_close(harness);
}

TEST(a_count_that_needs_further_chips_asks_first)
{
    open_text(SHOW_OF(""));
    ui_harness_click(harness, on_stage(0, 0));
    for (size_t accepts = 0; accepts < 2; accepts++) {
        enter(2, "40");
        assert_string_equal(harness->editor.overlay.dialog.title, "Add 2 chips?");
        ui_harness_key(harness, accepts ? SDLK_RETURN : SDLK_ESCAPE, 0);
        session_refresh(session);
        require(session->outline.is_valid &&
                session->outline.show->rig.devices.count == 1 + 2 * accepts);
    }
    ui_harness_close(harness);
}

TEST(another_show_is_auditioned_over_the_paused_one)
{
#define ON_LAMP(fields, color)                                                                     \
    "{'cuelight': 1, " fields PCA9955_RIG(                                                         \
        "{'name': 'a', 'device': 'chip', 'gamma': 1}") ", 'tracks': [{'target': 'a', 'cues': "     \
                                                       "[{'type': 'set', 'at': 0, 'for': 600, "    \
                                                       "'color': " color "}]}]}"
    scratch_write("0 first.json",
                  ON_LAMP("'parameters': [{'name': 'level', 'default': '1'}], ", "'$level'"));
    open_text(ON_LAMP("", "0.2"));
    require(session_save(session, scratch_path("show.json").text, &(struct error){""}));
    ui_harness_wait_for_compile(harness);
    const struct device *device = session->stage.playable.show->rig.devices.items;
    ui_harness_key(harness, SDLK_a, KMOD_SHIFT);
    ui_harness_click(harness, (SDL_Point){1200, 834}); /* the options */
    ui_harness_type(harness, "level=0.6 other=1");
    ui_harness_key(harness, SDLK_RETURN, 0);
    ui_harness_key(harness, SDLK_1, 0);
    ui_harness_frame(harness, (struct ui_events){0});
    assert_near(model_light(simulation_model(&session->stage.simulation, device), 0).duty, 0.6,
                0.006);
    ui_harness_key(harness, SDLK_ESCAPE, 0);
    ui_harness_frame(harness, (struct ui_events){0});
    assert_near(model_light(simulation_model(&session->stage.simulation, device), 0).duty, 0.2,
                0.004);
    require(harness->editor.overlay.kind == OVERLAY_NONE && !session->playhead.playing);
    ui_harness_close(harness);
}

RUN_TESTS(CASE(another_show_is_auditioned_over_the_paused_one),
          CASE(the_ruler_moves_the_playhead_and_a_hidden_mark_is_not_in_the_way),
          CASE(a_cue_that_starts_between_frames_is_lit_with_the_playhead_on_its_start),
          CASE(typing_into_mixed_fields_sets_every_cue_and_a_start_moves_them_together),
          CASE(delete_removes_only_the_clicked_key),
          CASE(a_drag_copies_with_ctrl_stretches_with_shift_and_otherwise_trims),
          CASE(fades_curves_and_numbers_are_dragged_in_one_step_each),
          CASE(an_images_colour_bar_shows_its_picture), CASE(the_loop_follows_the_selected_cue),
          CASE(lanes_are_folded_filtered_found_from_a_fixture_and_made_compact),
          CASE(a_double_click_opens_a_pattern_and_escape_closes_it),
          CASE(the_stage_zooms_and_pans_but_keeps_its_scale_after_a_drag),
          CASE(a_count_that_needs_further_chips_asks_first))
