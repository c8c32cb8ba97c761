/* OSC, Open Pixel Control and MAME, from bytes written by their specifications. Gamma is 1. */
#include "engine/control/mame.h"
#include "engine/control/opc.h"
#include "engine/control/osc_input.h"
#include "engine/control/osc_triggers.h"
#include "engine/control/request_queue.h"
#include "tests/support/scratch.h"
#include "tests/support/staged_layers.h"
#include "tests/support/test.h"

#define BYTES(text) (const uint8_t *)(text), sizeof(text) - 1
#define SHOW(track)                                                                                \
    "{'cuelight': 1, 'rig': {'gamma': 1, 'buses': [{'name': 'i2c', 'type': 'i2c', 'clock': "       \
    "1000000}], 'devices': [{'name': 'd', 'bus': 'i2c', 'chip': 'pca9955', 'address': 96}], "      \
    "'fixtures': [{'name': 'strip', 'device': 'd', 'colors': 'bgr', 'count': 2}, {'name': "        \
    "'lamp', 'device': 'd', 'channel': 6}]}, 'tracks': [" track "]}"
#define HOLD(target, color)                                                                        \
    "{'target': '" target "', 'cues': [{'type': 'set', 'at': 0, 'for': 600, 'color': " color "}]}"

enum { LAMP = 6 };

static struct staged_layers staged;
static struct dispatcher dispatcher;

static void open_with(const char *fields)
{
    scratch_write("base.json", SHOW(HOLD("strip", "0.2") "," HOLD("lamp", "0.2")));
    scratch_write("coin.json", SHOW(HOLD("lamp", "0.8")));
    scratch_write("7.json", SHOW(HOLD("lamp", "0.4")));
    staged_layers_open(&staged, fields);
    dispatcher = (struct dispatcher){
        .sequencer = &staged.sequencer, .log_sink = &ignored_log, .now_us = staged.bus.now_us};
}

static void run_for(int64_t length_us)
{
    staged_layers_run(&staged, length_us);
    dispatcher.now_us = staged.bus.now_us;
}

/* `levels` has a byte for each of the seven channels. */
static void expect_levels(const char *levels)
{
    run_for(25000);
    for (unsigned channel = 0; channel <= LAMP; channel++) {
        assert_near(staged_layers_light(&staged, 0, channel).duty, (uint8_t)levels[channel] / 255.0,
                    0.008);
    }
}

static void record_trigger(void *context, const char *text)
{
    format_append(context, "%s;", text);
}

static void record_message(void *context, const struct osc_message *message)
{
    if (!osc_find_triggers(message, &staged.sequencer, record_trigger, context)) {
        format_append(context, "unknown");
    }
}

static void expect_triggers(const uint8_t *data, size_t size, const char *expected)
{
    struct short_string found = {0};
    assert_int_equal(osc_read(data, size, record_message, &found), PACKET_ACCEPTED);
    assert_string_equal(found.text, expected);
}

#define PRESS ",f\0\0\x3f\x80\0\0"
#define RELEASE ",f\0\0\0\0\0\0"
#define QUARTER ",f\0\0\x3e\x80\0\0"
#define NOTHING ",\0\0\0"

TEST(osc_buttons_faders_and_names_become_triggers)
{
    open_with(
        "'idle': 'base.json', 'osc': {'addresses': [{'address': '/1/push', 'do': 'start coin', "
        "'on_release': 'release coin'}, {'address': '/1/fade', 'do': 'set lamp $value'}]}");
    expect_triggers(BYTES("/cuelight/play\0\0,s\0\0coin\0\0\0\0"), "play coin;");
    expect_triggers(BYTES("/cuelight/play\0\0" PRESS), "play;");
    expect_triggers(BYTES("/cuelight/play\0\0" RELEASE), "");
    expect_triggers(BYTES("/cuelight/play\0\0,i\0\0\0\0\0\7"), "play 7;");
    expect_triggers(BYTES("/cuelight/play/win\0\0,T\0\0"), "play win;");
    expect_triggers(BYTES("/cuelight/play/win\0\0,i\0\0\0\0\0\0"), "");
    expect_triggers(BYTES("/cuelight/brightness\0\0\0\0" QUARTER), "brightness 0.25;");
    expect_triggers(BYTES("/cuelight/volume\0\0\0\0" QUARTER), "volume 0.25;");
    expect_triggers(BYTES("/cuelight/seek\0\0" RELEASE), "seek 0;");
    expect_triggers(BYTES("/cuelight/start\0,ss\0coin\0\0\0\0loops=0\0"), "start coin loops=0;");
    expect_triggers(BYTES("/cuelight/start/coin\0\0\0\0" PRESS), "start coin;");
    expect_triggers(BYTES("/cuelight/set/lamp\0\0" RELEASE), "set lamp 0;");
    expect_triggers(BYTES("/cuelight/set/lamp/red\0\0" PRESS), "set lamp red;");
    expect_triggers(BYTES("/1/push\0" PRESS), "start coin;");
    expect_triggers(BYTES("/1/push\0" RELEASE), "release coin;");
    expect_triggers(BYTES("/1/fade\0" RELEASE), "set lamp 0;");
    expect_triggers(BYTES("/1/fade\0,iii\0\0\0\0\0\0\0\0\0\0\0\x80\0\0\1\0"), "set lamp #0080ff;");
    expect_triggers(BYTES("/1/*\0\0\0\0" QUARTER), "start coin;set lamp 0.25;");
    expect_triggers(BYTES("/*/{stop,next}\0\0" NOTHING), "next;stop;");
    expect_triggers(BYTES("/cuelight/start/[a-c]*\0\0" NOTHING), "start base;start coin;");
    expect_triggers(BYTES("/other\0\0" NOTHING), "unknown");
    expect_triggers(BYTES("#bundle\0\0\0\0\0\0\0\0\1\0\0\0\x14/cuelight/stop\0\0" NOTHING),
                    "stop;");
    assert_int_equal(osc_read(BYTES("/cuelight/play\0\0,s\0\0coin"), NULL, NULL), PACKET_MALFORMED);
    assert_int_equal(
        osc_read(BYTES("#bundle\0\0\0\0\0\0\0\0\1\0\0\0\x18/cuelight/stop\0\0" NOTHING), NULL,
                 NULL),
        PACKET_MALFORMED);
    staged_layers_close(&staged);
}

TEST(osc_patterns_follow_the_specification)
{
    static const char *const matching[] = {"/ab/c-d",        "/?b/*",           "/*/*d",
                                           "/*ab*/c*-*d",    "/[x-za]b/c[a-]d", "/[!b]b/c-d",
                                           "/{a,ab}/{x,c-}d"};
    static const char *const others[] = {"/*",       "/ab?c-d",    "/ab",      "/[!a]b/c-d",
                                         "/[ab/c-d", "/{a,b}/c-d", "/ab/c-d?", "/ab[!x]c-d"};
    for (size_t i = 0; i < COUNT_OF(matching); i++) {
        require_that(osc_pattern_matches(matching[i], "/ab/c-d"), "%s", matching[i]);
    }
    for (size_t i = 0; i < COUNT_OF(others); i++) {
        require_that(!osc_pattern_matches(others[i], "/ab/c-d"), "%s", others[i]);
    }
}

TEST(an_osc_bundle_waits_for_its_time)
{
#define BUNDLE(tag, verb) BYTES("#bundle\0" tag "\0\0\0\x1c/cuelight/" verb "\0" NOTHING)
    const uint64_t now_tag = osc_time_tag_of((struct timespec){0, 500000000});
    struct osc_input input = {0};
    assert_int_equal(now_tag, 0x83aa7e8080000000); /* RFC 868: 2,208,988,800 s from 1900 to 1970 */
    open_with("'idle': 'base.json'");
    int64_t start_us = dispatcher.now_us;
    osc_input_handle(&input, &dispatcher, BUNDLE("\x83\xaa\x7e\x83\0\0\0\0", "release/coin\0"),
                     now_tag);
    osc_input_handle(&input, &dispatcher, BUNDLE("\x83\xaa\x7e\x81\0\0\0\0", "start/coin\0\0\0"),
                     now_tag);
    osc_input_handle(&input, &dispatcher, BUNDLE("\x83\xab\0\0\0\0\0\0", "start/coin\0\0\0"),
                     now_tag);
    require(osc_input_read(&input, &dispatcher) == start_us + 500000 &&
            dispatcher.limiter.refused == 1);
    expect_levels("\x33\x33\x33\x33\x33\x33\x33");
    run_for(500000);
    assert_int_equal(osc_input_read(&input, &dispatcher), start_us + 2500000);
    expect_levels("\x33\x33\x33\x33\x33\x33\xcc");
    osc_input_close(&input);
    staged_layers_close(&staged);
}

TEST(a_fader_or_a_flood_never_costs_a_stop_or_a_release)
{
    open_with("'idle': 'base.json'");
    for (int i = 0; i < 1500; i++) { /* 500 starts a second, and as many seeks */
        dispatch_trigger(&dispatcher, "seek 10", FROM_NETWORK);
        dispatch_trigger(&dispatcher, "start coin", FROM_NETWORK);
        dispatcher.now_us += 2000;
    }
    assert_int_equal(dispatcher.limiter.flooded, 0);
    for (int i = 0; i < 1500; i++) {
        dispatch_trigger(&dispatcher, "start coin", FROM_NETWORK);
    }
    assert_int_equal(dispatcher.limiter.flooded, 500);
    dispatch_trigger(&dispatcher, "release coin", FROM_NETWORK);
    require(layer_stack_count(&staged.sequencer.layers, dispatcher.now_us + 20000) == 0);
    dispatch_trigger(&dispatcher, "stop", FROM_NETWORK);
    require(!staged.sequencer.entry);
    staged_layers_close(&staged);
}

static bool queue_trigger(struct request_queue *queue, const char *text)
{
    struct trigger trigger;
    struct error error;
    return trigger_parse(text, &trigger, &error) &&
           request_queue_add_trigger(queue, text, &trigger, &error);
}

TEST(a_programs_queue_merges_values_and_always_takes_a_stop)
{
    struct request_queue queue = {0};
    uint8_t rgb[3] = {0};
    open_with("'idle': 'base.json'");
    for (int i = 0; i < 10000; i++) {
        rgb[0] = (uint8_t)(i % 256);
        require(request_queue_add_pixels(
            &queue, &(struct pixel_update){"strip", 1, "strip", {PIXEL_RGB, rgb, 3, 1}},
            &(struct error){""}));
    }
    require(queue_trigger(&queue, "brightness 0") && queue_trigger(&queue, "brightness 1") &&
            queue.requests.count == 2);
    while (queue_trigger(&queue, "start coin")) {
    }
    require(queue.requests.count == 4096 && queue_trigger(&queue, "release coin"));
    request_queue_drain(&queue, &dispatcher);
    run_for(20000);
    expect_levels("\x33\x33\x33\0\0\x0f\x33"); /* 9999 = 39 × 256 + 15 */
    staged_layers_close(&staged);
}

TEST(opc_goes_through_the_fixtures_in_order_and_covers_only_what_it_sends)
{
    static struct opc_reader reader;
    static const char stream[] = "\0\xff\0\2\0\1"
                                 "\0\0\0\3\x10\x20\x30"
                                 "\5\0\0\3\xff\xff\xff";
    open_with("'idle': 'base.json'");
    for (size_t i = 0; i + 1 < sizeof stream; i++) {
        opc_read(&reader, (const uint8_t *)&stream[i], 1, &dispatcher);
    }
    expect_levels("\x10\x20\x30\x33\x33\x33\x33");
    assert_int_equal(dispatcher.limiter.refused, 1);
    opc_read(&reader, BYTES("\0\0\0\x09\0\0\0\x40\x50\x60\x70\x80\x90"), &dispatcher);
    run_for(10000000);
    expect_levels("\0\0\0\x40\x50\x60\x70");
    staged_layers_close(&staged);
}

TEST(mapped_opc_channels_carry_colours)
{
    static struct opc_reader reader;
    open_with("'idle': 'base.json', 'opc': {'priority': 2, 'channels': [{'channel': 0, 'target': "
              "'strip', 'colors': 'grb'}, {'channel': 1, 'target': 'lamp'}]}");
    opc_read(&reader,
             BYTES("\0\0\0\3\x20\x10\x30"
                   "\1\0\0\3\0\x99\0"),
             &dispatcher);
    staged_layers_trigger(&staged, "start coin");
    expect_levels("\x30\x20\x10\x33\x33\x33\x99");
    staged_layers_close(&staged);
}

TEST(mame_outputs_start_and_release_layers_until_the_game_ends)
{
#define SEND(text) mame_read(&reader, text, sizeof(text) - 1, &dispatcher)
    struct mame_reader reader = {.values = (int32_t[5]){0}};
    open_with("'idle': 'base.json', 'mame': {'outputs': [{'name': 'Start lamp', 'do': 'start "
              "coin.json'}, {'name': 'lamp0', 'do': 'set strip red'}, {'name': 'mame_start', 'do': "
              "'play 7', 'on_release': 'idle'}, {'name': 'pwm', 'do': 'set lamp $value', 'max': "
              "255}, {'name': 'mame_stop', 'do': 'set lamp 0.6'}]}");
    SEND("mame_start = ___empty\rStart lamp = -2\rnonsense\rlamp0 = on\nlam");
    expect_levels("\x33\x33\x33\x33\x33\x33\xcc");
    SEND("p0 = 1\1Start lamp = 0\r\n");
    expect_levels("\0\0\xff\0\0\xff\x33");
    assert_int_equal(dispatcher.limiter.malformed, 2);
    SEND("pwm = 128\rpwm = 999\r");
    expect_levels("\0\0\xff\0\0\xff\x80");
    SEND("pwm = 0\r");
    expect_levels("\0\0\xff\0\0\xff\x33");
    SEND("mame_start = pacman\r");
    expect_levels("\0\0\0\0\0\0\x66");
    for (int i = 0; i < 100; i++) {
        SEND("long");
    }
    SEND(" = 1\rlamp0 = 1\rmame_stop = 1\r");
    mame_end_game(&reader, &dispatcher);
    run_for(20000);
    expect_levels("\x33\x33\x33\x33\x33\x33\x99");
    assert_int_equal(dispatcher.limiter.refused, 2);
    staged_layers_close(&staged);
}

RUN_TESTS(CASE(osc_buttons_faders_and_names_become_triggers),
          CASE(osc_patterns_follow_the_specification), CASE(an_osc_bundle_waits_for_its_time),
          CASE(a_fader_or_a_flood_never_costs_a_stop_or_a_release),
          CASE(a_programs_queue_merges_values_and_always_takes_a_stop),
          CASE(opc_goes_through_the_fixtures_in_order_and_covers_only_what_it_sends),
          CASE(mapped_opc_channels_carry_colours),
          CASE(mame_outputs_start_and_release_layers_until_the_game_ends))
