/*
 * Random triggers on a fake clock. After every frame, the chip models must show what a reference
 * mixer does, which is written from the manual and shares no code with the engine.
 */
#include "base/random.h"
#include "engine/playback/mix_bound.h"
#include "tests/support/json_text.h"
#include "tests/support/random_show.h"
#include "tests/support/scratch.h"
#include "tests/support/staged_layers.h"
#include "tests/support/test.h"

#include <string.h>

enum { CHIPS = 4, LAMPS_PER_CHIP = 4, LAMPS = CHIPS * LAMPS_PER_CHIP, ALL_LAMPS = LAMPS };
enum { BASE_SHOWS = 2, SHOWS = 8, CUES = 4, KEYS = 5, TRIGGERS = 120 };

#define GAMMA 2.0
#define LIMIT_MA 120.0

struct reference_cue {
    enum { CUE_SET, CUE_FADE, CUE_LOCKED_BLINK, CUE_FREE_BLINK, CUE_KINDS } kind;
    int lamp; /* or ALL_LAMPS; -1 for the parameter */
    double start_s, length_s, period_s;
    int color[3];
};

struct reference_show {
    double duration_s;
    struct reference_cue cues[CUES];
};

struct reference_layer {
    const struct reference_show *show; /* NULL for a colour */
    int key, priority, lamp, loops;
    bool is_released;
    double start_s, end_s;
    double anchor_s, position_s, speed;
    double fade_start_s, fade_s;
    double from[4], to[4]; /* red, green and blue times the opacity; and the opacity */
};

struct test {
    uint64_t random;
    struct reference_show shows[SHOWS];
    struct reference_layer layers[TRIGGERS]; /* in the order of their starts */
    size_t layer_count;
    struct staged_layers staged;
    double max_load;
    int checked_frames, blinking_lights;
};

/* An instant. One free blink may be held lit or dark, to see what a chip's blinker must show. */
struct moment {
    double clock_s;
    const struct reference_show *base; /* or NULL */
    double base_s;
    const void *held_layer; /* a layer, or the base */
    const struct reference_cue *held_cue;
    bool is_held_lit;
};

static int pick(struct test *test, int count)
{
    return (int)(random_next(&test->random) % (uint64_t)count);
}

static struct short_string lamp_name(int lamp)
{
    return lamp == ALL_LAMPS ? format_text("all")
           : lamp < 0        ? format_text("$lamp")
                             : format_text("l%d", lamp);
}

static struct short_string pick_color(struct test *test, int *color)
{
    for (int part = 0; part < 3; part++) {
        color[part] = pick(test, 4) == 0 ? 0 : pick(test, 256);
    }
    return format_text("#%02x%02x%02x", color[0], color[1], color[2]);
}

static void write_rig(bool is_limited)
{
    struct json_text text = {0};
    json_add(&text,
             "{'cuelight': 1, 'gamma': %g, 'buses': [{'name': 'b', 'type': 'i2c', 'clock': "
             "1000000}], 'devices': [",
             GAMMA);
    for (int i = 0; i < CHIPS; i++) {
        json_add(&text, "%s{'name': 'd%d', 'bus': 'b', 'chip': '%s', 'address': %d}", i ? "," : "",
                 i, i + 1 < CHIPS ? "pca9955" : "pca9685", 0x60 + i);
    }
    json_add(&text, "], 'fixtures': [");
    for (int i = 0; i < LAMPS; i++) {
        json_add(&text, "%s{'name': 'l%d', 'device': 'd%d', 'channel': %d, 'colors': 'rgb'}",
                 i ? "," : "", i, i / LAMPS_PER_CHIP, i % LAMPS_PER_CHIP * 3);
    }
    json_add(&text, "], 'groups': [{'name': 'all', 'members': ['l0'");
    for (int i = 1; i < LAMPS; i++) {
        json_add(&text, ", 'l%d'", i);
    }
    json_add(
        &text,
        "]}], 'power': {'supply_volts': 5, 'led_volts': 3, 'limit_ma': %g, 'dim_to_limit': %s}}",
        is_limited ? LIMIT_MA : 1000, is_limited ? "true" : "false");
    json_save(&text, "rig.json");
}

/* All times are multiples of 10 ms. */
static void write_show(struct test *test, int index)
{
    struct reference_show *show = &test->shows[index];
    struct json_text text = {0};
    int steps = 30 + pick(test, 250);
    show->duration_s = steps / 100.0;
    json_add(&text,
             "{'cuelight': 1, 'rig': 'rig.json', 'duration': %g, 'parameters': [{'name': 'lamp', "
             "'default': 'l0'}], 'tracks': [",
             show->duration_s);
    for (struct reference_cue *cue = show->cues; cue < show->cues + CUES; cue++) {
        int start = pick(test, 2) * pick(test, steps);
        cue->kind = pick(test, CUE_KINDS);
        cue->lamp = pick(test, 5) == 0 ? ALL_LAMPS : pick(test, 3) == 0 ? -1 : pick(test, LAMPS);
        cue->start_s = start / 100.0;
        cue->length_s = (steps - start - pick(test, 2) * pick(test, steps - start)) / 100.0;
        cue->period_s = 0.2 * (1 + pick(test, 3));
        json_add(&text, "%s{'target': '%s', 'cues': [{'at': %g, 'for': %g, ",
                 cue > show->cues ? "," : "", lamp_name(cue->lamp).text, cue->start_s,
                 cue->length_s);
        struct short_string color = pick_color(test, cue->color);
        if (cue->kind == CUE_SET || cue->kind == CUE_FADE) {
            json_add(&text, "%s: '%s'}]}",
                     cue->kind == CUE_SET ? "'type': 'set', 'color'"
                                          : "'type': 'fade', 'from': 0, 'to'",
                     color.text);
        } else {
            json_add(&text, "'type': 'blink', 'color': '%s', 'period': %g, 'sync': '%s'}]}",
                     color.text, cue->period_s, cue->kind == CUE_FREE_BLINK ? "free" : "locked");
        }
    }
    json_add(&text, "]}");
    json_save(&text, format_text("s%d.json", index).text);
}

/* The reference mixer. */

static bool reaches(int target, int parameter, int lamp)
{
    return target == ALL_LAMPS || (target < 0 ? parameter : target) == lamp;
}

static void paint_show(const struct reference_show *show, double time_s, int parameter, int lamp,
                       const struct moment *held, double *levels)
{
    for (const struct reference_cue *cue = show->cues; cue < show->cues + CUES; cue++) {
        double elapsed_s = time_s - cue->start_s;
        if (!reaches(cue->lamp, parameter, lamp) || elapsed_s < 0 || elapsed_s >= cue->length_s) {
            continue;
        }
        double gain = cue->kind == CUE_SET    ? 1
                      : cue->kind == CUE_FADE ? elapsed_s / cue->length_s
                      : held && held->held_cue == cue
                          ? held->is_held_lit
                          : fmod(elapsed_s, cue->period_s) < cue->period_s / 2;
        for (int part = 0; part < 3; part++) {
            levels[part] = gain * cue->color[part] / 255;
        }
    }
}

static double faded(const struct reference_layer *layer, double clock_s, int part)
{
    double progress =
        layer->fade_s > 0 ? fmax(0, fmin((clock_s - layer->fade_start_s) / layer->fade_s, 1)) : 1;
    return layer->from[part] + (layer->to[part] - layer->from[part]) * progress;
}

static double position_s(const struct reference_layer *layer, double clock_s)
{
    return layer->position_s + (clock_s - layer->anchor_s) * layer->speed;
}

static bool is_present(const struct reference_layer *layer, double clock_s)
{
    return clock_s >= layer->start_s && clock_s < layer->end_s &&
           (layer->loops == 0 ||
            position_s(layer, clock_s) < layer->loops * layer->show->duration_s);
}

static void paint_layer(const struct reference_layer *layer, const struct moment *moment, int lamp,
                        double *levels)
{
    double opacity = faded(layer, moment->clock_s, 3);
    double top[3] = {levels[0], levels[1], levels[2]};
    if (layer->show) {
        paint_show(layer->show, fmod(position_s(layer, moment->clock_s), layer->show->duration_s),
                   layer->lamp, lamp, moment->held_layer == layer ? moment : NULL, top);
    }
    for (int part = 0; part < 3 && (layer->show || reaches(layer->lamp, 0, lamp)); part++) {
        levels[part] = levels[part] * (1 - opacity) +
                       (layer->show ? top[part] * opacity : faded(layer, moment->clock_s, part));
    }
}

static double reference_duty(const struct test *test, const struct moment *moment, int lamp,
                             int part)
{
    double levels[3] = {0};
    for (int priority = -1; priority <= 3; priority++) {
        if (priority == 0 && moment->base) {
            paint_show(moment->base, moment->base_s, 0, lamp,
                       moment->held_layer == moment->base ? moment : NULL, levels);
        }
        for (const struct reference_layer *layer = test->layers;
             layer < test->layers + test->layer_count; layer++) {
            if (layer->priority == priority && is_present(layer, moment->clock_s)) {
                paint_layer(layer, moment, lamp, levels);
            }
        }
    }
    return pow(levels[part], GAMMA);
}

/* The reference's triggers. A colour's key is KEYS plus its lamp. */

/* A layer lasts at least `min_s`. */
static void release(struct test *test, int key, double fade_s, double now_s, double min_s)
{
    for (struct reference_layer *layer = test->layers; layer < test->layers + test->layer_count;
         layer++) {
        if (layer->key != key || layer->end_s <= now_s + fade_s) {
            continue;
        }
        for (int part = 0; fade_s > 0 && part < 4; part++) {
            layer->from[part] = faded(layer, now_s, part);
            layer->to[part] = 0;
        }
        layer->fade_start_s = fade_s > 0 ? now_s : layer->fade_start_s;
        layer->fade_s = fade_s > 0 ? fade_s : layer->fade_s;
        layer->end_s =
            fade_s > 0 ? now_s + fade_s : fmin(layer->end_s, fmax(now_s, layer->start_s + min_s));
        layer->is_released = true;
    }
}

static struct short_string start_show(struct test *test, struct reference_layer layer)
{
    int index = BASE_SHOWS + pick(test, SHOWS - BASE_SHOWS);
    bool ignores = pick(test, 5) == 0;
    bool is_playing = false;
    layer.show = &test->shows[index];
    layer.loops = pick(test, 3);
    layer.speed = (const double[]){1, 1, 0.5, 2}[pick(test, 4)];
    for (size_t i = 0; i < test->layer_count; i++) {
        is_playing |= test->layers[i].key == layer.key && !test->layers[i].is_released &&
                      is_present(&test->layers[i], layer.start_s);
    }
    if (!(ignores && is_playing)) {
        release(test, layer.key, layer.fade_s, layer.start_s, 0);
        test->layers[test->layer_count++] = layer;
    }
    return format_text("start s%d as=k%d lamp=l%d priority=%d loops=%d speed=%g fade=%g%s", index,
                       layer.key, layer.lamp, layer.priority, layer.loops, layer.speed,
                       layer.fade_s, ignores ? " repeat=ignore" : "");
}

static struct short_string set_color(struct test *test, struct reference_layer layer)
{
    int color[3];
    struct short_string text = pick_color(test, color);
    layer.key = KEYS + layer.lamp;
    for (int part = 0; part < 4; part++) {
        layer.to[part] = part < 3 ? color[part] / 255.0 : 1;
        for (size_t i = 0; i < test->layer_count; i++) {
            if (test->layers[i].key == layer.key && is_present(&test->layers[i], layer.start_s)) {
                layer.from[part] = faded(&test->layers[i], layer.start_s, part);
            }
        }
    }
    release(test, layer.key, 0, layer.start_s, 0);
    test->layers[test->layer_count++] = layer;
    return format_text("set l%d %s priority=%d fade=%g", layer.lamp, text.text, layer.priority,
                       layer.fade_s);
}

static struct short_string change_speed(struct test *test, int key, double now_s)
{
    double speed = 0.5 * (1 + pick(test, 4));
    for (struct reference_layer *layer = test->layers; layer < test->layers + test->layer_count;
         layer++) {
        if (layer->key == key && is_present(layer, now_s)) {
            layer->position_s = position_s(layer, now_s);
            layer->anchor_s = now_s;
            layer->speed = speed;
        }
    }
    return format_text("speed k%d %g", key, speed);
}

static struct short_string random_trigger(struct test *test, double now_s)
{
    static const char *const transport[] = {"pause",        "resume", "resume",    "play s1",
                                            "interrupt s1", "play",   "seek 0.25", "stop"};
    struct reference_layer layer = {
        .start_s = now_s, .end_s = INFINITY, .anchor_s = now_s, .fade_start_s = now_s, .to[3] = 1};
    layer.key = pick(test, KEYS);
    layer.priority = (const int[]){-1, 1, 1, 2, 3}[pick(test, 5)];
    layer.lamp = pick(test, LAMPS);
    layer.fade_s = pick(test, 3) == 0 ? 0.3 : 0;
    int kind = pick(test, 12);
    if (kind < 7) {
        return kind < 4   ? start_show(test, layer)
               : kind < 6 ? set_color(test, layer)
                          : change_speed(test, layer.key, now_s);
    }
    if (kind < 10) {
        release(test, kind == 7 ? KEYS + layer.lamp : layer.key, layer.fade_s, now_s, 0.02);
        return format_text("release %c%d fade=%g", kind == 7 ? 'l' : 'k',
                           kind == 7 ? layer.lamp : layer.key, layer.fade_s);
    }
    const char *text = transport[pick(test, COUNT_OF(transport))];
    test->layer_count = strcmp(text, "stop") == 0 ? 0 : test->layer_count;
    return format_text("%s", text[1] == 'e' && !test->staged.sequencer.entry ? "play" : text);
}

/* The checks. */

/* The format's margin for an 8-bit chip is 1/512 and 0.6 %. Edges may fall a microsecond either
 * way.
 */
static bool is_near(const struct test *test, struct moment moment, int lamp, int part, double duty)
{
    bool is_any_near = false;
    for (int edge = -1; edge <= 1; edge += 2) {
        struct moment shifted = moment;
        shifted.base_s += 1e-9;
        shifted.clock_s += edge < 0 ? 1e-9 : 3e-6;
        double wanted = reference_duty(test, &shifted, lamp, part);
        is_any_near |= fabs(duty - wanted) <= 1.0 / 512 + 0.006 * wanted + 1e-6;
    }
    return is_any_near;
}

static bool is_blink_of(const struct test *test, struct moment moment,
                        const struct reference_show *show, double speed, int channel,
                        struct light light)
{
    for (moment.held_cue = show->cues; moment.held_cue < show->cues + CUES; moment.held_cue++) {
        bool has_rate = moment.held_cue->kind == CUE_FREE_BLINK &&
                        fabs(light.blink_period_s * speed / moment.held_cue->period_s - 1) <= 0.06;
        moment.is_held_lit = true;
        bool is_lit = has_rate && is_near(test, moment, channel / 3, channel % 3, light.duty);
        moment.is_held_lit = false;
        if (is_lit && is_near(test, moment, channel / 3, channel % 3, 0)) {
            return true;
        }
    }
    return false;
}

static bool is_right(const struct test *test, struct moment moment, int channel, struct light light)
{
    if (light.blink_period_s == 0 && is_near(test, moment, channel / 3, channel % 3, light.duty)) {
        return true;
    }
    bool may_blink = light.blink_period_s > 0;
    moment.held_layer = moment.base;
    bool is_explained =
        may_blink && moment.base && is_blink_of(test, moment, moment.base, 1, channel, light);
    for (const struct reference_layer *layer = test->layers;
         may_blink && !is_explained && layer < test->layers + test->layer_count; layer++) {
        moment.held_layer = layer;
        is_explained = layer->show && is_present(layer, moment.clock_s) &&
                       is_blink_of(test, moment, layer->show, layer->speed, channel, light);
    }
    return is_explained;
}

/* Returns the instant of the frame that was just sent. A paused mix shows the present. */
static struct moment shown_moment(const struct test *test, int64_t step_us)
{
    const struct staged_layers *staged = &test->staged;
    const struct playhead *frames = &staged->bus.playhead;
    const struct sequencer *sequencer = &staged->sequencer;
    int64_t frame_us = staged->bus.player.shown * 20000;
    int64_t clock_us = frames->playing
                           ? frames->clock_us - frames->time_us + frame_us +
                                 (staged->bus.player.shown_lap - frames->laps) * frames->duration_us
                           : step_us;
    int64_t base_us =
        sequencer->playhead.playing ? frame_us : sequencer->playhead.time_us / 20000 * 20000;
    return (struct moment){.clock_s = (double)clock_us / 1e6,
                           .base = sequencer->entry ? &test->shows[sequencer->entry->name[1] - '0']
                                                    : NULL,
                           .base_s = (double)base_us / 1e6};
}

static void check_frame(struct test *test, struct moment moment, bool is_limited, uint64_t seed)
{
    double current_ma = 0;
    for (int channel = 0; channel < 3 * LAMPS; channel++) {
        struct light light =
            staged_layers_light(&test->staged, (size_t)channel / (3 * LAMPS_PER_CHIP),
                                (unsigned)channel % (3 * LAMPS_PER_CHIP));
        current_ma += light.duty * light.current_ma;
        test->blinking_lights += light.blink_period_s > 0;
        require_that(is_limited || is_right(test, moment, channel, light),
                     "seed %d at %.6f s: channel %d is %g, blinking every %g s, and not %g",
                     (int)seed, moment.clock_s, channel, light.duty, light.blink_period_s,
                     reference_duty(test, &moment, channel / 3, channel % 3));
    }
    require_that(!is_limited || current_ma <= LIMIT_MA, "seed %d at %.6f s: %g mA", (int)seed,
                 moment.clock_s, current_ma);
    test->checked_frames++;
}

static void play_until(struct test *test, int64_t end_us, bool is_limited, uint64_t seed)
{
    struct staged_bus *bus = &test->staged.bus;
    for (double trigger_s = (double)bus->now_us / 1e6; bus->now_us < end_us;) {
        uint64_t frames = bus->player.stats.frames;
        uint64_t bytes = bus->frame_bytes;
        int64_t step_us = bus->now_us;
        int64_t wake_us = staged_layers_step(&test->staged);
        struct moment moment = shown_moment(test, step_us);
        /* A frame whose time was before the trigger shows the layers as they were then. */
        if (bus->player.stats.frames > frames && (is_limited || moment.clock_s >= trigger_s)) {
            check_frame(test, moment, is_limited, seed);
        }
        require((double)(bus->frame_bytes - bytes) * 9 <= test->max_load * 20000);
        bus->now_us = MAX(bus->now_us, MIN(wake_us, end_us));
    }
}

static void play_seeds(bool is_limited, uint64_t count)
{
    static struct test test;
    int frames = 0;
    int blinking_lights = 0;
    for (uint64_t seed = 1; seed <= count; seed++) {
        test = (struct test){.random = seed};
        write_rig(is_limited);
        for (int i = 0; i < SHOWS; i++) {
            write_show(&test, i);
        }
        staged_layers_open(&test.staged, "'shows': ['s1.json'], 'idle': 's0.json'");
        struct mix_bound bound;
        require(mix_bound_find(&test.staged.library, &test.staged.playable, true, &bound));
        test.max_load = bound.loads[0];
        free(bound.loads);
        for (int i = 0; i < TRIGGERS; i++) {
            play_until(&test,
                       test.staged.bus.now_us + 1 +
                           pick(&test, pick(&test, 20) == 0 ? 2000000 : 120000),
                       is_limited, seed);
            sequencer_tick(&test.staged.sequencer, test.staged.bus.now_us);
            staged_layers_trigger(&test.staged,
                                  random_trigger(&test, (double)test.staged.bus.now_us / 1e6).text);
        }
        staged_layers_close(&test.staged);
        frames += test.checked_frames;
        blinking_lights += test.blinking_lights;
    }
    require_that(frames > 300 * (int)count && blinking_lights > 30 * (int)count,
                 "only %d frames and %d blinks were checked", frames, blinking_lights);
}

TEST(the_chips_show_the_reference_mix_in_every_frame)
{
    play_seeds(false, random_show_count() / 2);
}

TEST(no_mix_exceeds_the_current_limit)
{
    play_seeds(true, random_show_count() / 8);
}

RUN_TESTS(CASE(the_chips_show_the_reference_mix_in_every_frame),
          CASE(no_mix_exceeds_the_current_limit))
