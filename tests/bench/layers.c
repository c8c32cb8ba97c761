/*
 * Sixteen PCA9955s with 32 looping layers, one of which is replaced about every 50 ms. Beneath
 * them, half of the chips have a rainbow, and half a free blink. Each layer has an RGB lamp, and a
 * marker lamp whose level shows when its trigger has arrived.
 */
#include "base/random.h"
#include "devices/transport/simulated.h"
#include "engine/control/controller_thread.h"
#include "tests/bench/bench.h"
#include "tests/support/json_text.h"
#include "tests/support/scratch.h"
#include "tests/support/shows.h"
#include "tests/support/staged_layers.h"
#include "tests/support/test.h"

#include <stdio.h>
#include <time.h>

enum { CHIPS = 16, LAYERS = 32, SECONDS = 30, TRIGGERS = 20 * SECONDS, FRAME_MS = 20 };
enum { FIRST_MARKER_CHANNEL = 14 };

#define LOOP_S 2.0
#define FLASH_S 0.4

static const char *const cues[] = {
    "'type': 'blink', 'color': 'orange', 'period': 0.5",
    "'type': 'breathe', 'color': '#20a0ff', 'period': 2, 'sync': 'locked'",
    "'type': 'fade', 'from': 'white', 'to': 0, 'whole': 0.4",
};

enum { FLASH = 2 };

#define BASE_TRACKS                                                                                \
    "{'target': 'left', 'cues': [{'type': 'rainbow', 'at': 0, 'for': 31, 'period': 8}]},"          \
    "{'target': 'right', 'cues': [{'type': 'blink', 'at': 0, 'for': 31, 'period': 0.5, 'color': "  \
    "'red'}]}"

/* The first LAYERS events start the layers. */
static struct event {
    int64_t time_us;
    int layer, show;
    bool is_bright; /* its marker */
    _Atomic int64_t sent_us;
    int64_t shown_us;
} events[LAYERS + TRIGGERS];

static struct {
    struct transport_ops ops;
    const struct transport_ops *simulated_ops;
    size_t first_pending;
} watch;

/* No layer is replaced twice within 0.4 s, so that each marker can be seen. */
static void make_events(void)
{
    uint64_t random = 1;
    bool is_bright[LAYERS] = {0};
    int64_t started_us[LAYERS] = {0};
    for (int i = 0; i < LAYERS + TRIGGERS; i++) {
        int64_t time_us =
            i < LAYERS ? 0
                       : 500000 + (i - LAYERS) * 50000 + (int64_t)(random_next(&random) % 50000);
        int layer = i;
        while (layer >= LAYERS || (i >= LAYERS && time_us - started_us[layer] < 400000)) {
            layer = (int)(random_next(&random) % LAYERS);
        }
        started_us[layer] = time_us;
        is_bright[layer] = !is_bright[layer];
        events[i] = (struct event){.time_us = time_us,
                                   .layer = layer,
                                   .show = (int)(random_next(&random) % COUNT_OF(cues)),
                                   .is_bright = is_bright[layer]};
    }
}

static void write_files(void)
{
    struct json_text rig = {0};
    json_add(
        &rig,
        "{'cuelight': 1, 'buses': [{'name': 'b', 'type': 'i2c', 'clock': 1000000}], 'devices': [");
    for (int i = 0; i < CHIPS; i++) {
        json_add(&rig, "%s{'name': 'd%d', 'bus': 'b', 'chip': 'pca9955', 'address': %d}",
                 i ? "," : "", i, 0x60 + i);
    }
    json_add(&rig, "], 'fixtures': [");
    for (int i = 0; i < LAYERS; i++) {
        json_add(&rig,
                 "{'name': 'l%d', 'device': 'd%d', 'channel': %d, 'colors': 'rgb'}, {'name': "
                 "'m%d', 'device': 'd%d', 'channel': %d},",
                 i, i / 2, 6 + i % 2 * 3, i, i / 2, FIRST_MARKER_CHANNEL + i % 2);
    }
    for (int i = 0; i < CHIPS; i++) {
        json_add(&rig, "%s{'name': 'p%d', 'device': 'd%d', 'colors': 'rgb', 'count': 2}",
                 i ? "," : "", i, i);
    }
    json_add(&rig, "], 'groups': [{'name': 'left', 'members': ['p0', 'p1', 'p2', 'p3', 'p4', 'p5', "
                   "'p6', 'p7']}, {'name': 'right', 'members': ['p8', 'p9', 'p10', 'p11', 'p12', "
                   "'p13', 'p14', 'p15']}]}");
    json_save(&rig, "rig.json");
    scratch_write("base.json", "{'cuelight': 1, 'rig': 'rig.json', 'tracks': [" BASE_TRACKS "]}");
    for (size_t i = 0; i < COUNT_OF(cues); i++) {
        struct json_text show = {0};
        json_add(&show,
                 "{'cuelight': 1, 'rig': 'rig.json', 'parameters': [{'name': 'lamp', 'default': "
                 "'l0'}, {'name': 'marker', 'default': 'm0'}, {'name': 'level', 'default': '1'}],"
                 "'tracks': [{'target': '$lamp', 'cues': [{%s, 'at': 0, 'for': %g}]}, {'target': "
                 "'$marker', 'cues': [{'type': 'set', 'at': 0, 'for': %g, 'color': '$level'}]}]}",
                 cues[i], i == FLASH ? FLASH_S : LOOP_S, LOOP_S);
        json_save(&show, format_text("s%zu.json", i).text);
    }
}

static double marker_level(const struct event *event)
{
    return event->is_bright ? 0.8 : 0.4;
}

static struct short_string trigger_of(const struct event *event)
{
    return format_text("start s%d as=k%d loops=0 lamp=l%d marker=m%d level=%g", event->show,
                       event->layer, event->layer, event->layer, marker_level(event));
}

/* Writes what the events play as one show, which the compiler then sees whole. */
static struct short_string write_whole_mix(void)
{
    struct json_text show = {0};
    json_add(&show, "{'cuelight': 1, 'rig': 'rig.json', 'tracks': [" BASE_TRACKS);
    for (const struct event *event = events; event < events + COUNT_OF(events); event++) {
        const struct event *next = event + 1;
        while (next < events + COUNT_OF(events) && next->layer != event->layer) {
            next++;
        }
        double start_s = (double)event->time_us / 1e6;
        double length_s =
            (next < events + COUNT_OF(events) ? (double)next->time_us / 1e6 : SECONDS + 1) -
            start_s;
        json_add(&show,
                 ", {'target': 'm%d', 'cues': [{'type': 'set', 'at': %.6f, 'for': %.6f, 'color': "
                 "%g}]}, {'target': 'l%d', 'cues': [",
                 event->layer, start_s, length_s, marker_level(event), event->layer);
        for (int loop = 0; loop == 0 || (event->show == FLASH && loop * LOOP_S < length_s);
             loop++) {
            json_add(&show, "%s{%s, 'at': %.6f, 'for': %.6f}", loop ? "," : "", cues[event->show],
                     start_s + loop * LOOP_S,
                     event->show == FLASH ? fmin(FLASH_S, length_s - loop * LOOP_S) : length_s);
        }
        json_add(&show, "]}");
    }
    json_add(&show, "]}");
    return json_save(&show, "whole.mix");
}

static void measure_bytes(void)
{
    static struct staged_layers staged;
    staged_layers_open(&staged, "'shows': ['base.json']");
    int64_t start_us = staged.bus.now_us;
    for (size_t i = 0; i < COUNT_OF(events); i++) {
        staged_layers_run(&staged, start_us + events[i].time_us - staged.bus.now_us);
        staged_layers_trigger(&staged, trigger_of(&events[i]).text);
    }
    staged_layers_run(&staged, start_us + (SECONDS + 1) * US_PER_SECOND - staged.bus.now_us);
    struct playable whole = open_verified(write_whole_mix().text, ALL_TACTICS);
    struct bus_report report = report_total(&whole.report);
    double bytes = (double)staged.bus.frame_bytes;
    printf("  bytes: %s as layers, %s compiled ahead, %s for the best delta\n",
           format_count(staged.bus.frame_bytes).text, format_count(report.bytes).text,
           format_count(report.baselines.best_delta).text);
    print_figure("bytes, against the best delta", bytes / (double)report.baselines.best_delta, "x",
                 false, 1);
    print_figure("bytes, against compiling the mix ahead", bytes / (double)report.bytes, "x", false,
                 1.3);
    playable_free(&whole);
    staged_layers_close(&staged);
}

static uint64_t bytes_of_flashes(const char *base)
{
    static struct staged_layers staged;
    staged_layers_open(&staged, base);
    staged_layers_run(&staged, US_PER_SECOND);
    uint64_t before = staged.bus.frame_bytes;
    for (int i = 0; i < 100; i++) {
        staged_layers_trigger(&staged, format_text("start s%d as=k%d lamp=l%d marker=m%d", FLASH,
                                                   i % 16, 16 + i % 16, 16 + i % 16)
                                           .text);
        staged_layers_run(&staged, 50000);
    }
    uint64_t bytes = staged.bus.frame_bytes - before;
    staged_layers_close(&staged);
    return bytes;
}

/* The flashes are on the same chips as the blink. */
static void measure_blink(void)
{
    scratch_write("blink.json",
                  "{'cuelight': 1, 'rig': 'rig.json', 'tracks': [{'target': 'right', 'cues': "
                  "[{'type': 'blink', 'at': 0, 'for': 31, 'period': 0.5, 'color': 'red'}]}]}");
    scratch_write("steady.json",
                  "{'cuelight': 1, 'rig': 'rig.json', 'tracks': [{'target': 'right', 'cues': "
                  "[{'type': 'set', 'at': 0, 'for': 31, 'color': 'red'}]}]}");
    double steady = (double)bytes_of_flashes("'shows': ['steady.json']");
    print_figure("a free blink beneath 100 flashes, over a steady light",
                 (double)bytes_of_flashes("'shows': ['blink.json']") - steady, "B", false, 0);
}

static enum transfer send_and_watch(struct transport *transport, struct traffic traffic)
{
    enum transfer result = watch.simulated_ops->send(transport, traffic);
    int64_t stop_us = clock_now_us(&monotonic_clock);
    for (size_t i = watch.first_pending; i < COUNT_OF(events) && events[i].sent_us; i++) {
        struct event *event = &events[i];
        struct light light = model_light(simulated_models(transport)->models[event->layer / 2],
                                         FIRST_MARKER_CHANNEL + (unsigned)event->layer % 2);
        if (!event->shown_us && fabs(light.duty - pow(marker_level(event), 2.2)) < 0.02) {
            event->shown_us = stop_us;
        }
        watch.first_pending += i == watch.first_pending && event->shown_us;
    }
    return result;
}

static struct transport *connect_with_watch(const struct bus *bus, struct transport base,
                                            struct error *error)
{
    struct transport *transport = connect_simulation(bus, base, error);
    require(transport);
    watch.simulated_ops = transport->ops;
    watch.ops = *transport->ops;
    watch.ops.send = send_and_watch;
    transport->ops = &watch.ops;
    return transport;
}

static void measure_response(void)
{
    struct show_library library;
    struct error error;
    open_playlist(&library, "'shows': ['base.json']");
    struct controller_thread *thread = controller_thread_start(
        &library,
        (struct show_controller_settings){.connect = connect_with_watch, .log_sink = &ignored_log},
        &error);
    require(thread);
    int64_t start_us = clock_now_us(&monotonic_clock);
    clock_t started = clock();
    for (size_t i = 0; i < COUNT_OF(events); i++) {
        monotonic_clock.sleep_until(&monotonic_clock, start_us + events[i].time_us);
        events[i].sent_us = clock_now_us(&monotonic_clock);
        require(controller_thread_send(thread, trigger_of(&events[i]).text, &error));
    }
    clock_sleep_us(&monotonic_clock, 200000);
    double load = (double)(clock() - started) / CLOCKS_PER_SEC /
                  ((double)(clock_now_us(&monotonic_clock) - start_us) / 1e6);
    require(controller_thread_stop(thread, &error) && watch.first_pending == COUNT_OF(events));
    show_library_free(&library);

    double delays_ms[TRIGGERS];
    for (size_t i = 0; i < TRIGGERS; i++) {
        delays_ms[i] = (double)(events[LAYERS + i].shown_us - events[LAYERS + i].sent_us) / 1000;
    }
    array_sort(delays_ms, TRIGGERS, sizeof *delays_ms, compare_doubles);
    printf("  trigger to STOP: median %.2f ms, worst %.2f ms\n", delays_ms[TRIGGERS / 2],
           delays_ms[TRIGGERS - 1]);
    print_figure("trigger to STOP, 99th percentile", delays_ms[TRIGGERS * 99 / 100], "ms", false,
                 FRAME_MS + 2);
    print_figure("processor, of one core", 100 * load, "%", false, 10);
}

void bench_layers(void)
{
    puts("Layers: 16 PCA9955s at 1 MHz and 50 fps, 32 layers, 20 triggers a second");
    make_events();
    write_files();
    measure_response();
    measure_bytes();
    measure_blink();
}
