/* Tests the editor in a real 1440 by 900 window, driven by pointer and keys. */
#include <signal.h>
#include <unistd.h>

#include "engine/pipeline/simulation.h"
#include "tests/support/display.h"
#include "tests/support/scratch.h"
#include "tests/support/shows.h"
#include "tests/support/test.h"

/* A new show's timeline has 32.96 s in 1220 pixels, from x = 220. */
#define X_OF(seconds) (220 + (int)lround((seconds)*1220 / 32.96))
enum { FIRST_LANE_Y = 600, LANE_PITCH = 46, FIRST_FIELD_Y = 98, FIELD_PITCH = 34 };

#define NEW_SHOW "mousemove 420 356 click 1"

static void wait_for_title(const char *pattern)
{
    xdotool(format_text(
                "search --sync --onlyvisible --name '%s' windowmove --sync 0 0 windowfocus --sync",
                pattern)
                .text);
}

static struct process start_editor(const char *path)
{
    return process_start((const char *const[]){PROGRAM, "edit", path, NULL});
}

static void finish_editor(struct process *editor, int status)
{
    process_wait(editor);
    require_that(editor->status == status, "status %d: %s", editor->status, editor->err);
    process_free(editor);
}

static void drag(double from_s, double to_s, int lane)
{
    int y = FIRST_LANE_Y + lane * LANE_PITCH;
    xdotool(format_text("mousemove %d %d mousedown 1 mousemove %d %d mouseup 1", X_OF(from_s), y,
                        X_OF(to_s), y)
                .text);
}

static void type_into_field(int row, const char *text)
{
    xdotool(
        format_text("mousemove 1380 %d click 1 type '%s'", FIRST_FIELD_Y + row * FIELD_PITCH, text)
            .text);
    xdotool("key Return");
}

static struct light light_at(const struct playable *show, double seconds, size_t device,
                             unsigned channel)
{
    struct simulation simulation;
    struct error error;
    require(simulation_init(&simulation, show, &error) &&
            simulation_seek(&simulation, llround(seconds * 1e6), &error));
    struct light light =
        model_light(simulation_model(&simulation, &show->show->rig.devices.items[device]), channel);
    simulation_free(&simulation);
    return light;
}

static void expect_saved_show(void)
{
    struct playable show = open_verified(scratch_path("made.json").text, ALL_TACTICS);
    require(show.show->rig.devices.count == 2 && show.show->rig.devices.items[1].address == 0x61);
    assert_string_equal(show.show->tracks.items[2].target_name, "façade");
    assert_string_equal(node_find(show.show->tracks.items[2].written.items[0].node, "at")->text,
                        "8b");
    assert_near(light_at(&show, 3.9, 1, 2).duty, 0, 0);
    assert_near(light_at(&show, 6, 1, 2).duty, pow(0.5, 2.2),
                0.004); /* halfway from black to blue */
    assert_near(light_at(&show, 6, 1, 0).duty, 0, 0);
    assert_near(light_at(&show, 12, 0, 15).blink_period_s, 1, 0.06);
    assert_near(show.show->duration_us, 20e6, 0);
    playable_free(&show);
}

TEST(a_show_is_created_from_scratch)
{
    struct process server = display_start();
    struct process editor = start_editor(NULL);
    wait_for_title("^Cuelight$");
    xdotool(NEW_SHOW);
    xdotool("mousemove 184 64 click 1 key Down Down Return type 5"); /* a strip */
    xdotool("key Return Return Escape"); /* on a new chip, where it is put */
    xdotool("mousemove 1380 98 click 1 type fa");
    xdotool("key --delay 200 ccedilla a d e Return");
    drag(2, 6, 2);
    xdotool("key Right Right Return"); /* a fade */
    type_into_field(4, "blue");
    drag(4, 6, 2);
    drag(10, 20, 1);
    xdotool("key Right Right Right Right Return"); /* a blink */
    type_into_field(3, "1");
    drag(15, 25, 1);
    xdotool("key ctrl+z ctrl+s type made");
    xdotool("key Return");
    wait_for_title("^made.json");
    xdotool("key ctrl+q");
    finish_editor(&editor, 0);
    display_stop(&server);
    expect_saved_show();
}

/* An action is a click, a drag, a key, or the typing of one value. */
static int act(const char *const *actions, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        xdotool(actions[i]);
    }
    return (int)count;
}

static struct playable save_and_quit(struct process *editor)
{
    xdotool("key ctrl+s type rig");
    xdotool("key Return");
    wait_for_title("^rig.json");
    xdotool("key ctrl+q");
    finish_editor(editor, 0);
    return open_verified(scratch_path("rig.json").text, 0);
}

/* The stage has one scale throughout, so the pixels must lie as the pointer did. */
TEST(sixteen_lamps_and_a_strip_over_four_chips_take_few_actions)
{
    const char *const lamps[] = {"mousemove 184 64 click 1", "mousemove 230 95 click 1", "type 16",
                                 "key Return", "key Return"};
    const char *const strip[] = {"mousemove 184 64 click 1",
                                 "mousemove 230 121 click 1",
                                 "type 20",
                                 "key Return",
                                 "key Return",
                                 "mousemove 300 120 mousedown 1 mousemove 700 420 mouseup 1"};
    struct process server = display_start();
    struct process editor = start_editor(NULL);
    wait_for_title("^Cuelight$");
    xdotool(NEW_SHOW);
    int actions = act(lamps, COUNT_OF(lamps));
    for (int i = 0; i < 16; i++) {
        actions += act(
            (const char *const[]){
                format_text("mousemove %d %d click 1", 300 + i % 4 * 200, 120 + i / 4 * 100).text},
            1);
    }
    assert_in_range(actions, 1, 25);
    assert_in_range(act(strip, COUNT_OF(strip)), 1, 8);
    struct playable saved = save_and_quit(&editor);
    const struct rig *rig = &saved.show->rig;
    require(rig->devices.count == 6 && rig->fixtures.count == 19);
    const struct fixture *lamp = &rig->fixtures.items[2];
    const double pitch = lamp[4].points[0].y - lamp[0].points[0].y;
    for (int i = 0; i < 16; i++) {
        assert_near((lamp[i].points[0].x - lamp[0].points[0].x) / pitch, i % 4 * 2, 0.1);
        assert_near((lamp[i].points[0].y - lamp[0].points[0].y) / pitch, i >> 2, 0.1);
    }
    const struct point *ends[] = {&lamp[16].points[0], &lamp[16].points[19]};
    require(lamp[16].count == 20 && lamp[16].spans.count == 4);
    assert_near((ends[1]->y - ends[0]->y) / (ends[1]->x - ends[0]->x), 0.75, 0.02);
    playable_free(&saved);
    display_stop(&server);
}

static bool has_unsaved_edits(void)
{
    return access(scratch_path("state/cuelight/unsaved-0.json").text, F_OK) == 0;
}

static struct process add_mark_and_wait_for_autosave(void)
{
    struct process editor = start_editor("show.json");
    wait_for_title("^show.json");
    xdotool("key m");
    for (int tries = 0; !has_unsaved_edits(); tries++) {
        require(tries < 6000);
        usleep(10000);
    }
    return editor;
}

TEST(edits_are_recovered_after_a_kill_and_not_after_a_discard)
{
    struct process server = display_start();
    struct short_string path =
        scratch_write("show.json", "{'cuelight': 1, 'duration': 5, 'rig': {}}");
    struct process editor = add_mark_and_wait_for_autosave();
    require(kill(editor.id, SIGKILL) == 0);
    finish_editor(&editor, 128 + SIGKILL);

    editor = start_editor("show.json");
    wait_for_title("^show.json");
    xdotool("key Return");
    wait_for_title("^\\* show.json");
    xdotool("key ctrl+q Return");
    finish_editor(&editor, 0);
    require(!has_unsaved_edits());

    editor = add_mark_and_wait_for_autosave();
    xdotool("key ctrl+q mousemove 774 485 click 1");
    finish_editor(&editor, 0);
    require(!has_unsaved_edits());
    struct playable show = open_verified(path.text, 0);
    assert_int_equal(show.show->marks.count, 1);
    playable_free(&show);
    display_stop(&server);
}

RUN_TESTS(CASE(a_show_is_created_from_scratch),
          CASE(sixteen_lamps_and_a_strip_over_four_chips_take_few_actions),
          CASE(edits_are_recovered_after_a_kill_and_not_after_a_discard))
