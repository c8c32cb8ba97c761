/* 10,000 cues of six types on ten tracks of the arcade's rig, drawn in software at 1920 by 1080. */
#include <signal.h>
#include <stdio.h>
#include <unistd.h>

#include "editor/actions/edit_actions.h"
#include "tests/bench/bench.h"
#include "tests/support/display.h"
#include "tests/support/json_text.h"
#include "tests/support/scratch.h"
#include "tests/support/test.h"
#include "tests/support/ui_harness.h"

#define RAINBOW_WITH_CURVE                                                                         \
    ("'rainbow', 'curves': [{'field': 'period', 'keys': [{'at': 0, 'value': 2}, {'at': '1b', "     \
     "'value': 0.5}]}]")

enum { TRACKS = 10, CUES = 1000, FRAMES = 200, IDLE_SECONDS = 10 };

static struct short_string write_show(void)
{
    const char *const targets[TRACKS] = {"arch",  "wheel",  "jackpot", "bulbs",  "starts",
                                         "coins", "towers", "lanes",   "ring-1", "ring-2"};
    const char *const cues[] = {"'set', 'color': 'red'",
                                "'fade', 'from': 'blue', 'to': 1",
                                "'blink', 'period': '0.25b', 'color': 1",
                                RAINBOW_WITH_CURVE,
                                "'chase', 'color': 'lime', 'step': 0.1",
                                "'twinkle'"};
    struct json_text text = {0};
    json_add(&text, "{'cuelight': 1, 'tempo': {'bpm': 120}, 'rig': '" SOURCE_FOLDER
                    "/shows/arcade-rig.json', 'tracks': [");
    for (size_t track = 0; track < TRACKS; track++) {
        json_item(&text, "{'target': '%s', 'cues': [", targets[track]);
        for (size_t i = 0; i < CUES; i++) {
            json_item(&text, "{'type': %s, 'at': '%zub', 'for': '1b'}",
                      cues[(track + i) % COUNT_OF(cues)], i);
        }
        json_add(&text, "]}");
    }
    json_add(&text, "]}");
    return json_save(&text, "many.json");
}

static void measure(struct ui_harness *harness, const char *what, bool drags)
{
    double times_ms[FRAMES];
    struct ui *ui = &harness->editor.ui;
    ui->pointer = (SDL_Point){1000, 690};
    for (int part = SHIFT_START; drags && part != SHIFT_WHOLE;
         ui->pointer.x++) { /* until the press hits the middle of a cue */
        ui_harness_frame(harness, (struct ui_events){.released = true});
        require(ui->pointer.x < harness->surface->w);
        select_all_cues(&harness->editor);
        ui_harness_frame(harness, (struct ui_events){.clicks = 1});
        part = harness->editor.timeline.drag.kind == DRAG_CUES
                   ? (int)harness->editor.timeline.drag.shift.part
                   : SHIFT_START;
    }
    for (int i = 0; i < FRAMES; i++) {
        double start_s = monotonic_s();
        ui->pointer.x += drags ? 3 : 0;
        ui_harness_frame(harness, (struct ui_events){
                                      .wheel.x = drags ? 0 : 0.1F * (i % 40 < 20 ? 1.0F : -1.0F)});
        times_ms[i] = (monotonic_s() - start_s) * 1000;
    }
    require(!drags || (harness->editor.timeline.drag.is_moving &&
                       harness->editor.session.selection.nodes.count == TRACKS * CUES));
    ui_harness_frame(harness, (struct ui_events){.released = true});
    document_undo(&harness->editor.session.document);
    ui_harness_wait_for_compile(harness);
    array_sort(times_ms, FRAMES, sizeof *times_ms, compare_doubles);
    print_figure(what, times_ms[FRAMES * 95 / 100], "ms", false, 16);
}

static double processor_seconds(pid_t id)
{
    clockid_t clock;
    struct timespec used;
    require(clock_getcpuclockid(id, &clock) == 0 && clock_gettime(clock, &used) == 0);
    return (double)used.tv_sec + (double)used.tv_nsec / 1e9;
}

static void measure_idling(void)
{
    struct process server = display_start();
    struct process editor = process_start(
        (const char *const[]){PROGRAM, "edit", SOURCE_FOLDER "/shows/arcade.json", NULL});
    xdotool("search --sync --onlyvisible --name Cuelight sleep 2");
    double before = processor_seconds(editor.id);
    sleep(IDLE_SECONDS);
    print_figure("CPU use while idle, with an audio output",
                 100 * (processor_seconds(editor.id) - before) / IDLE_SECONDS, "%", false, 1);
    require(kill(editor.id, SIGTERM) == 0);
    process_wait(&editor);
    process_free(&editor);
    display_stop(&server);
}

void bench_editor(void)
{
    puts("The editor with 10,000 cues; 95th percentile of a frame's time");
    struct ui_harness *harness = ui_harness_open(write_show().text, 1920, 1080, connect_simulation);
    const struct {
        const char *name;
        double factor;
    } zooms[] = {{"all in view", 1}, {"a minute in view", 8.6}, {"15 s in view", 4}};
    for (size_t i = 0; i < COUNT_OF(zooms); i++) {
        view_zoom(&harness->editor.timeline.view, zooms[i].factor, 1000);
        measure(harness, format_text("scrolling, %s", zooms[i].name).text, false);
        measure(harness, format_text("dragging all cues, %s", zooms[i].name).text, true);
    }
    harness->editor.timeline.has_compact_lanes = true;
    measure(harness, "scrolling, compact lanes", false);
    measure(harness, "dragging all cues, compact lanes", true);
    ui_harness_close(harness);
    measure_idling();
}
