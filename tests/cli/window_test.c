/* Tests the preview in a real window. */
#include "editor/ui/draw/theme.h"
#include "tests/support/display.h"
#include "tests/support/scratch.h"
#include "tests/support/shows.h"
#include "tests/support/test.h"

#define SET(at, length, color)                                                                     \
    "{'type': 'set', 'at': " #at ", 'for': " #length ", 'color': '" color "'}"

/* Red for one frame, then green, and blue in the second half of an hour. */
#define SHOW(title, late_color)                                                                    \
    "{'cuelight': 1, 'title': '" title "', 'fps': 1, " PCA9955_RIG(                                \
        "{'name': 'a', 'device': 'chip', 'colors': 'rgb'}") ", 'tracks': [{'target': 'a', "        \
                                                            "'cues': [" SET(0, 1, "red") "," SET(  \
                                                                1, 1799,                           \
                                                                "lime") "," SET(1800, 1800,        \
                                                                                late_color) "]}]}"

enum { LED_X = 634, LED_Y = 360, BAR_Y = 22, PLAY_X = 541, LOOP_X = 1053, DRIFT_X = 1129 };

static void expect_after(const char *input, int x, int y, uint32_t color)
{
    xdotool(input);
    display_wait_for_color(x, y, color);
}

TEST(each_key_and_click_has_its_effect_and_a_saved_show_is_reloaded)
{
    struct process server = display_start();
    scratch_write("show.json", SHOW("First", "blue"));
    struct process preview =
        process_start((const char *const[]){PROGRAM, "preview", "show.json", NULL});
    expect_after(
        "search --sync --onlyvisible --name '^First' windowmove --sync 0 0 windowfocus --sync",
        LED_X, LED_Y, 0x00ff00);
    expect_after("key space", PLAY_X, BAR_Y, COLOR_ON_ACCENT); /* the triangle of "play" */
    expect_after("key Home", LED_X, LED_Y, 0xff0000);
    expect_after("key Right", LED_X, LED_Y, 0x00ff00);
    expect_after("key Left", LED_X, LED_Y, 0xff0000);
    expect_after("key d", DRIFT_X, BAR_Y, COLOR_ACCENT);
    expect_after("key l", LOOP_X, BAR_Y, COLOR_TEXT_FAINT);
    expect_after("mousemove 1070 22 click 1", LOOP_X, BAR_Y, COLOR_ACCENT);
    expect_after("key End", LED_X, LED_Y, COLOR_LENS);
    expect_after("mousemove 900 710 click 1", LED_X, LED_Y, 0x0000ff); /* the scrubber */
    scratch_write("show.json", SHOW("Second", "yellow"));
    expect_after("search --sync --name '^Second'", LED_X, LED_Y, 0xffff00);
    expect_after("search --name '^Second' windowsize --sync 700 500 windowfocus --sync", 350 + 17,
                 220, 0xffff00);
    xdotool("key q");
    process_wait(&preview);
    require_that(preview.status == 0, "%s", preview.err);
    process_free(&preview);
    display_stop(&server);
}

TEST(a_playlists_keys_work_in_its_window)
{
    enum { STAGE_X = 481, STAGE_Y = 360 };
    struct process server = display_start();
    scratch_write("show.json", SHOW("First", "blue"));
    scratch_write("list.json", "{'cuelight': 1, 'idle': 'show.json', 'buttons': [{'key': 'space', "
                               "'do': 'set a yellow', 'on_release': 'release a'}]}");
    struct process player = process_start(
        (const char *const[]){PROGRAM, "run", "list.json", "--simulate", "--preview", NULL});
    expect_after(
        "search --sync --onlyvisible --name '^list' windowmove --sync 0 0 windowfocus --sync",
        STAGE_X, STAGE_Y, 0x00ff00);
    expect_after("keydown space", STAGE_X, STAGE_Y, 0xffff00);
    expect_after("keyup space", STAGE_X, STAGE_Y, 0x00ff00);
    xdotool("key Escape");
    process_wait(&player);
    require_that(player.status == 0, "%s", player.err);
    process_free(&player);
    display_stop(&server);
}

RUN_TESTS(CASE(a_playlists_keys_work_in_its_window),
          CASE(each_key_and_click_has_its_effect_and_a_saved_show_is_reloaded))
