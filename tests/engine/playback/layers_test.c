/* Layers, parameters, interruptions and changed files, on a fake clock. Gamma is 1. */
#include "engine/playback/mix_bound.h"
#include "tests/support/process.h"
#include "tests/support/scratch.h"
#include "tests/support/shows.h"
#include "tests/support/staged_layers.h"
#include "tests/support/test.h"

#include <stdio.h>

#define MS(count) ((int64_t)(count)*1000)
#define SHOW(fields, tracks) "{'cuelight': 1, 'rig': 'rig.json', " fields "'tracks': [" tracks "]}"
#define TRACK(target, cue) "{'target': '" target "', 'cues': [{'at': 0, " cue "}]}"
#define SET(target, length, color)                                                                 \
    TRACK(target, "'type': 'set', 'for': " #length ", 'color': " color)
#define RISE(target, length) TRACK(target, "'type': 'fade', 'from': 0, 'to': 1, 'for': " #length)
#define BLINK(target, length, period)                                                              \
    TRACK(target, "'type': 'blink', 'color': 1, 'for': " #length ", 'period': " #period)

#define RIG                                                                                        \
    "{'cuelight': 1, 'gamma': 1, 'buses': [{'name': 'i2c', 'type': 'i2c', 'clock': 1000000}], "    \
    "'devices': [{'name': 'd', 'bus': 'i2c', 'chip': 'pca9955', 'address': 96}], 'fixtures': "     \
    "[{'name': 'a', 'device': 'd'}, {'name': 'b', 'device': 'd', 'channel': 1}, {'name': 'c', "    \
    "'device': 'd', 'channel': 2}]}"

enum { A, B, C }; /* the lamps' channels on the first chip */

static struct staged_layers staged;

static void open_with(const char *base, const char *fields)
{
    scratch_write("rig.json", RIG);
    scratch_write("base.json", base);
    scratch_write("rise.json", SHOW("", RISE("b", 1)));
    scratch_write("flash.json",
                  SHOW("'parameters': [{'name': 'at', 'default': 'b'}, {'name': 'level', "
                       "'default': 1}, {'name': 'time', 'default': '1s'}], ",
                       TRACK("$at", "'type': 'set', 'for': '$time', 'color': '$level'")));
    staged_layers_open(&staged, fields);
}

static void run(const char *trigger, int64_t length_us)
{
    staged_layers_trigger(&staged, trigger);
    staged_layers_run(&staged, length_us);
}

static double duty(unsigned channel)
{
    return staged_layers_light(&staged, 0, channel).duty;
}

static void expect_refusal(const char *trigger, const char *words)
{
    assert_contains(error_of_trigger(&staged.sequencer, trigger, staged.bus.now_us), words);
}

TEST(one_show_serves_any_lamp_colour_and_length)
{
    open_with(SHOW("", SET("a", 60, "0.2")), "'idle': 'base.json'");
    run("start flash", 0);
    run("start flash as=other at=c level=0.5 time=2", MS(1500));
    require(duty(B) == 0);
    assert_near(duty(A), 0.2, 0.004);
    assert_near(duty(C), 0.5, 0.004);
    run("START Flash at=\"a\" level=#999 priority=0", MS(50));
    assert_near(duty(A), 0.6, 0.004);
    run("play base", MS(50)); /* now the later of the two at priority 0 */
    assert_near(duty(A), 0.2, 0.004);
    expect_refusal("start flash levl=1", "did you mean \"level\"");
    expect_refusal("start flash at=nowhere", "no fixture or group named \"nowhere\"");
    expect_refusal("start flash level=loud", "flash.json:1: tracks[0].cues[0].color");
    staged_layers_close(&staged);
}

TEST(a_parameter_cannot_reach_the_rig_or_a_file)
{
#define WITH(name, rest)                                                                           \
    "{'cuelight': 1, 'parameters': [{'name': '" name "', 'default': '5'}], " rest "}"
#define LAMP PCA9955_RIG("{'name': 'a', 'device': 'chip'}")
    assert_contains(problems_of_text(WITH(
                        "x", PCA9955_RIG("{'name': 'a', 'device': 'chip', 'current_ma': '$x'}"))),
                    "$x is not valid");
    assert_contains(
        problems_of_text(WITH(
            "x", LAMP ", 'tracks': [" TRACK("a", "'type': 'image', 'for': 1, 'file': '$x'") "]")),
        "cannot choose a file");
    assert_contains(problems_of_text(WITH("fade", LAMP)), "taken by an option of \"start\"");
    assert_string_equal(
        problems_of_text("{'cuelight': 1, " PCA9955_RIG(
            "{'name': '$a', 'device': 'chip'}") ", 'tracks': [" SET("$a", 1, "1") "]}"),
        "");
}

TEST(bad_triggers_say_what_to_write)
{
    static const char *const cases[][2] = {{"start", "takes a show"},
                                           {"start rise loops=-1", "from 0 to 1000000"},
                                           {"start rise speed=0", "from 0.01 to 100"},
                                           {"start rise fade=soon", "such as 0.5"},
                                           {"start rise sync=bar", "now or beat"},
                                           {"start \"rise", "not closed"},
                                           {"start rise as=a b", "is not an option"},
                                           {"set a", "a target and a colour"},
                                           {"set aa red", "did you mean \"a\""},
                                           {"set a red loops=2", "use one of: priority fade"},
                                           {"release", "takes a layer's key"},
                                           {"interrupt", "takes a show"}};
    open_with(SHOW("", SET("a", 60, "0.2")), "'idle': 'base.json'");
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        expect_refusal(cases[i][0], cases[i][1]);
    }
    char too_long[300];
    snprintf(too_long, sizeof too_long, "start rise as=%0250d", 1);
    expect_refusal(too_long, "can have 255 bytes");
    for (int i = 0; i < 256; i++) {
        run(format_text("start rise as=%d", i).text, 0);
    }
    expect_refusal("set a red", "there are 256 layers already");
    run("start rise as=7 fade=1", 0);
    run("release 8 fade=1", 0);
    run("set a 0.8", MS(50));
    assert_near(duty(A), 0.8, 0.007);
    staged_layers_close(&staged);
}

TEST(a_pulse_shorter_than_a_frame_shows_for_one_frame)
{
    open_with(SHOW("", SET("a", 60, "0.2")), "'idle': 'base.json'");
    for (int pulse = 0; pulse < 20; pulse++) {
        int lit_ms = 0;
        run(pulse < 10 ? "resume" : "pause", MS(7));
        run("set b on", 0);
        run("release *", 0);
        for (int ms = 0; ms < 60; ms++) {
            staged_layers_run(&staged, MS(1));
            lit_ms += duty(B) > 0.9;
        }
        assert_in_range(lit_ms, 18, 22);
    }
    staged_layers_close(&staged);
}

TEST(a_layer_waits_for_the_next_beat_and_the_one_it_replaces_plays_until_then)
{
    open_with(SHOW("'tempo': {'bpm': 60}, ", SET("a", 60, "0.2")), "'idle': 'base.json'");
    run("start flash level=0.4 time=9", MS(1300));
    run("start flash sync=beat", MS(670));
    assert_near(duty(B), 0.4, 0.005);
    staged_layers_run(&staged, MS(35));
    assert_near(duty(B), 1, 0.008);
    run("pause", 0);
    run("start flash at=c as=c sync=beat", MS(25));
    assert_near(duty(C), 1, 0.008);
    staged_layers_close(&staged);
}

TEST(an_interruption_pauses_the_list_and_a_repeat_restarts_or_is_ignored)
{
    open_with(SHOW("", RISE("a", 10)), "'shows': ['base.json', 'flash.json'], 'idle': 'base.json'");
    staged_layers_run(&staged, MS(4000));
    run("interrupt rise", MS(500));
    run("interrupt rise repeat=ignore", MS(200));
    assert_near(duty(B), 0.7, 0.03);
    require(duty(A) == 0);
    run("interrupt rise", MS(200));
    assert_near(duty(B), 0.2, 0.03);
    staged_layers_run(&staged, MS(1800));
    assert_near(duty(A), 0.5, 0.01);
    run("play base repeat=ignore", MS(5500));
    assert_string_equal(staged.sequencer.entry->name, "flash");
    run("stop", 0);
    run("interrupt rise", MS(1100));
    require(!staged.sequencer.entry);
    staged_layers_close(&staged);
}

TEST(a_free_blink_costs_no_bytes_beneath_a_layer_or_as_a_looping_one)
{
    scratch_write("blink.json", SHOW("", BLINK("b", 0.5, 0.5)));
    scratch_write("fast.json", SHOW("", BLINK("c", 9, 0.25)));
    open_with(SHOW("", BLINK("a", 2, 0.5)), "'idle': 'base.json'");
    staged_layers_run(&staged, MS(700));
    run("stop", 0);
    run("start blink loops=0", MS(100));
    uint64_t bytes = staged.bus.frame_bytes;
    for (int i = 0; i < 50; i++) {
        run("start flash at=c level=0", MS(93));
    }
    assert_int_equal(staged.bus.frame_bytes, bytes);
    run("stop", 0);
    run("idle", MS(500));
    run("set b 0.5", MS(100));
    bytes = staged.bus.frame_bytes;
    for (int i = 0; i < 50; i++) { /* through two loops of the show */
        run("start flash at=c level=0", MS(93));
    }
    assert_int_equal(staged.bus.frame_bytes, bytes);
    run("start fast", MS(300));
    assert_near(staged_layers_light(&staged, 0, A).blink_period_s, 0.5, 0.03);
    staged_layers_close(&staged);
}

TEST(a_breath_stays_on_its_chip_beneath_a_layer_and_as_one)
{
#define BREATH(target)                                                                             \
    "{'cuelight': 1, " RIG_OF(                                                                     \
        "'type': 'i2c', 'clock': 1000000", "'chip': 'pca9955b', 'address': 96",                    \
        "{'name': 'a', 'device': 'chip'}, {'name': 'b', 'device': 'chip', 'channel': 1}, "         \
        "{'name': 'c', 'device': 'chip', 'channel': 2}") ", 'tracks': [" TRACK(target,             \
                                                                               "'type': "          \
                                                                               "'breathe', "       \
                                                                               "'for': 60, "       \
                                                                               "'period': 4") "]}"
    scratch_write("a.breath", BREATH("a"));
    scratch_write("b.breath", BREATH("b"));
    staged_layers_open(&staged, "'shows': ['a.breath', 'b.breath'], 'folder': 'none'");
    staged_layers_run(&staged, MS(1300));
    run("start b.breath speed=2", MS(100));
    uint64_t bytes = staged.bus.frame_bytes;
    for (int i = 0; i < 50; i++) {
        run("set c off", MS(93));
    }
    assert_int_equal(staged.bus.frame_bytes, bytes);
    assert_near(staged_layers_light(&staged, 0, A).breath.ramp_s, 2, 0.12);
    assert_near(staged_layers_light(&staged, 0, B).breath.ramp_s, 1, 0.06);
    run("release b", MS(50));
    require(duty(B) == 0);
    staged_layers_close(&staged);
}

TEST(layers_lie_over_a_stream_but_a_stream_is_no_layer)
{
    scratch_write("rig.json", RIG);
    scratch_write("source.show",
                  SHOW("", RISE("a", 10) "," SET("b", 10, "0.4") "," BLINK("c", 10, 1)));
    expect_success(CUELIGHT("compile", "source.show", "-o", "whole.cuestream"));
    open_with(SHOW("", SET("a", 1, "1")), "'idle': 'whole.cuestream'");
    run("set b 1 fade=2", MS(1010));
    assert_near(duty(A), 0.1, 0.007);
    assert_near(duty(B), 0.7, 0.02);
    assert_near(staged_layers_light(&staged, 0, C).blink_period_s, 1, 0.06);
    run("pause", MS(2000));
    assert_near(duty(A), 0.1, 0.007);
    assert_near(duty(B), 1, 0.008);
    expect_refusal("start whole", "is a stream");
    staged_layers_close(&staged);
    require(remove(scratch_path("whole.cuestream").text) == 0);
}

TEST(a_frame_that_was_sent_early_is_corrected_for_a_trigger_before_its_time)
{
    open_with(SHOW("", RISE("a", 1)), "'idle': 'base.json'");
    staged.bus.overhead_us = 3000;
    run("set c 0.2", MS(500));
    staged.bus.overhead_us = 0;
    int64_t frame = staged.bus.player.shown;
    for (int64_t wake_us = staged_layers_step(&staged); staged.bus.player.shown == frame;
         wake_us = staged_layers_step(&staged)) {
        staged.bus.now_us = wake_us;
    }
    require(playhead_slot(&staged.bus.playhead, staged.bus.now_us + 1000, 0).frame == frame);
    run("set b 1", 1000);
    assert_near(duty(B), 1, 0.008);
    staged_layers_close(&staged);
}

/* At 2 kHz a frame has 40 clocks, and a message with one level takes 29. */
TEST(under_overload_the_most_visible_change_goes_first)
{
    scratch_write("slow.json",
                  "{'cuelight': 1, 'duration': 60, " RIG_OF(
                      "'type': 'i2c', 'clock': 2000", "'chip': 'pca9955', 'address': 96",
                      "{'name': 'a', 'device': 'chip', 'gamma': 1}, {'name': 'b', 'device': "
                      "'chip', 'channel': 9, 'gamma': 1}") "}");
    staged_layers_open(&staged, "'idle': 'slow.json'");
    run("set a 0.5", 0);
    run("set b 0.5", MS(500));
    run("set a 0.55", 0);
    staged_layers_trigger(&staged, "set b 0.9");
    for (uint64_t bytes = staged.bus.frame_bytes; staged.bus.frame_bytes == bytes;) {
        int64_t wake_us = staged_layers_step(&staged);
        staged.bus.now_us = MAX(staged.bus.now_us, wake_us);
    }
    assert_near(duty(9), 0.9, 0.008);
    assert_near(duty(0), 0.5, 0.005);
    staged_layers_run(&staged, MS(500));
    assert_near(duty(0), 0.55, 0.006);
    staged_layers_close(&staged);
    require(remove(scratch_path("slow.json").text) == 0);
}

TEST(changed_fixed_and_new_shows_are_taken_up_at_their_next_start)
{
    scratch_write("broken.json", "{'cuelight': 1, 'rig'");
    open_with(SHOW("", SET("a", 1, "0.2")), "'idle': 'base.json'");
    run("start rise loops=0 speed=0.01", MS(300));
    scratch_write("base.json", SHOW("", SET("a", 1.0, "0.60")));
    scratch_write("rise.json", SHOW("", SET("b", 5, "0.8")));
    staged_layers_run(&staged, MS(300));
    require(fabs(duty(A) - 0.2) < 0.004 && duty(B) < 0.02);
    run("start rise", MS(1000));
    assert_near(duty(A), 0.6, 0.006);
    assert_near(duty(B), 0.8, 0.007);
    scratch_write("rise.json", "{'cuelight': 1, 'rig': 'half written");
    run("start rise as=again", 0);
    expect_refusal("play broken", "has errors");
    scratch_write("broken.json", SHOW("", SET("c", 9, "0.3")));
    staged.library.folder_fingerprint++; /* a folder's time can stay the same for milliseconds */
    scratch_write("new.json", SHOW("", SET("a", 9, "0.4")));
    run("play broken", 0);
    run("start new", MS(1000));
    assert_near(duty(A), 0.4, 0.005);
    assert_near(duty(C), 0.3, 0.004);
    staged_layers_close(&staged);
}

TEST(only_a_show_files_extension_is_dropped_from_a_name)
{
    scratch_write("Act 1.json", SHOW("", SET("a", 9, "0.1")));
    open_with(SHOW("", SET("a", 1, "0.2")), "'idle': 'base.json'");
    expect_refusal("play Act 1.5", "no show named \"Act 1.5\"");
    expect_refusal("start Act 1.b", "no show named \"Act 1.b\"");
    staged_layers_close(&staged);
    scratch_write("Act 1.5.json", SHOW("", SET("a", 9, "0.5")));
    open_with(SHOW("", SET("a", 1, "0.2")), "'idle': 'base.json'");
    run("play \"Act 1.5\"", 0);
    assert_string_equal(staged.sequencer.entry->name, "Act 1.5");
    run("play act 1.JSON", 0);
    assert_string_equal(staged.sequencer.entry->name, "Act 1");
    staged_layers_close(&staged);
}

/* A PCA9551's whole state is its address, a control byte and six registers: 8 × 9 + 2 clocks. */
TEST(the_bound_counts_each_chip_and_fixture_that_a_show_reaches)
{
    struct show_library library;
    struct mix_bound bound;
    scratch_write(
        "two.show",
        "{'cuelight': 1, 'fps': 100, 'rig': {'buses': [{'name': 'b', 'type': 'i2c', 'clock': "
        "100000}], 'devices': [{'name': 'p', 'bus': 'b', 'chip': 'pca9551', 'address': 96, "
        "'current_ma': 10}, {'name': 'q', 'bus': 'b', 'chip': 'pca9551', 'address': 97, "
        "'current_ma': 10}], 'fixtures': [{'name': 'p', 'device': 'p', 'count': 3}, {'name': 'q', "
        "'device': 'q', 'count': 2}]}, 'tracks': [" SET("p", 1, "1") "]}");
    open_playlist(&library, "'shows': ['two.show'], 'folder': 'none'");
    for (int chips = 1; chips <= 2; chips++) {
        require(mix_bound_find(&library, &library.entries.items[0]->playable, chips == 2, &bound));
        assert_near(bound.loads[0], chips * 74 / 1000.0, 1e-9);
        assert_near(bound.currents_ma[0], chips == 1 ? 30 : 50, 1e-9);
        free(bound.loads);
    }
    show_library_free(&library);
}

RUN_TESTS(CASE(one_show_serves_any_lamp_colour_and_length),
          CASE(a_parameter_cannot_reach_the_rig_or_a_file), CASE(bad_triggers_say_what_to_write),
          CASE(a_pulse_shorter_than_a_frame_shows_for_one_frame),
          CASE(a_layer_waits_for_the_next_beat_and_the_one_it_replaces_plays_until_then),
          CASE(an_interruption_pauses_the_list_and_a_repeat_restarts_or_is_ignored),
          CASE(a_free_blink_costs_no_bytes_beneath_a_layer_or_as_a_looping_one),
          CASE(a_breath_stays_on_its_chip_beneath_a_layer_and_as_one),
          CASE(layers_lie_over_a_stream_but_a_stream_is_no_layer),
          CASE(a_frame_that_was_sent_early_is_corrected_for_a_trigger_before_its_time),
          CASE(under_overload_the_most_visible_change_goes_first),
          CASE(changed_fixed_and_new_shows_are_taken_up_at_their_next_start),
          CASE(only_a_show_files_extension_is_dropped_from_a_name),
          CASE(the_bound_counts_each_chip_and_fixture_that_a_show_reaches))
