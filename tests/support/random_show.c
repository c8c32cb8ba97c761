#include "tests/support/random_show.h"

#include <string.h>

#include "base/array.h"
#include "base/random.h"
#include "devices/chip.h"
#include "devices/chips/chip_table.h"
#include "tests/support/fseq_maker.h"
#include "tests/support/json_text.h"

enum { MAX_DEVICES = 20, RECORDED_CHANNELS = 64, RECORDED_FRAMES = 90 };

struct maker {
    uint64_t state;
    struct json_text text;
    const struct chip *chips[MAX_DEVICES];
    int devices, fixtures;
    int milliseconds;
    bool has_spans;          /* fixtures may span devices, and tracks may pick pixels */
    int pixels;              /* of all fixtures */
    const double *limits_ma; /* of two supplies; NULL for a rig without "power" */
};

static int below(struct maker *maker, int limit)
{
    return (int)(random_next(&maker->state) % (uint64_t)limit);
}

#define ONE_OF(maker, ...)                                                                         \
    ((const char *[]){__VA_ARGS__})[below(maker, (int)COUNT_OF(((const char *[]){__VA_ARGS__})))]

static const struct chip *any_chip_for(struct maker *maker, enum bus_type type)
{
    int count = 1;
    while (chip_at(count)) {
        count++;
    }
    for (;;) {
        const struct chip *chip = chip_at(below(maker, count));
        if (chip->bus == type) {
            return chip;
        }
    }
}

static void write_devices(struct maker *maker, enum bus_type type)
{
    for (int place = 0, count = below(maker, type == BUS_I2C   ? 9
                                             : type == BUS_UFM ? 7
                                                               : 3);
         place < count; place++) {
        const struct chip *chip = maker->chips[maker->devices] = any_chip_for(maker, type);
        json_item(&maker->text, "\n{'name': 'd%d', 'chip': '%s', 'bus': 'b%d', 'current_ma': %s",
                  maker->devices++, chip->name, (int)type, ONE_OF(maker, "10", "2.5", "12"));
        json_add(&maker->text, "%s", maker->limits_ma && place % 2 ? ", 'supply': 'second'" : "");
        if (chip->settings & HAS_UNIVERSE) {
            json_add(&maker->text, ", 'universe': %d", 1 + place);
        }
        if (chip->settings & HAS_PWM_OUTPUTS) {
            json_add(&maker->text, "%s",
                     ONE_OF(maker, "", "", ", 'invert': true", ", 'offset': 0"));
        }
        if (bus_has_addresses(type)) { /* a PCU9655 may land on its own default Sub Call */
            json_add(&maker->text, ", 'address': %d",
                     (chip->first_address == 0x40 ? 0x53 : 0x60) + place);
        }
        json_add(&maker->text, "%s",
                 below(maker, 5) > 0 ? ""
                                     : ONE_OF(maker, ", 'tolerance': 0.1", ", 'tolerance': 0.25",
                                              ", 'tolerance': 2", ", 'tolerance': 5"));
        if (chip->offset_count > 0 && chip->registers) {
            json_add(&maker->text, "%s",
                     ONE_OF(maker, "", "", ", 'offset': 5", ", 'group_dimming': false"));
        }
        json_add(&maker->text, "}");
    }
}

static const char *any_fixture_field(struct maker *maker, const struct chip *chip, int width)
{
    if (below(maker, 4) == 0 && chip_dims(chip)) {
        return below(maker, 2) == 0 && chip->bus != BUS_SPI ? ", 'on_off': true"
               : width == 3                                 ? ", 'gain': [1, 0.6, 0.3]"
                            : ONE_OF(maker, ", 'gain': [0.2]", ", 'gain': [0.03]");
    }
    return ONE_OF(maker, "", "", ", 'gamma': 1", ", 'gamma': 0.5", ", 'mix': 'add'");
}

static void write_fixtures(struct maker *maker, int device, const char *usual_colors)
{
    for (int channel = 0, channels = (int)MIN(maker->chips[device]->channels, 80);
         channel < channels;) {
        const char *colors =
            usual_colors ? usual_colors : ONE_OF(maker, "mono", "rgb", "grb", "rgbw", "rgba");
        int width = colors[0] == 'm' ? 1 : (int)strlen(colors);
        int room = (channels - channel) / width;
        if (room == 0) {
            return;
        }
        int count = usual_colors ? room : 1 + below(maker, room);
        json_item(
            &maker->text,
            "\n{'name': 'f%d', 'device': 'd%d', 'channel': %d, 'colors': '%s', 'count': %d%s}",
            maker->fixtures++, device, channel, colors, count,
            usual_colors ? "" : any_fixture_field(maker, maker->chips[device], width));
        maker->pixels += count;
        channel += count * width + (below(maker, 6) == 0);
    }
}

/* One fixture on `device` and the next one. With a patch, a pixel may straddle the two. */
static void write_spanning_fixture(struct maker *maker, int device)
{
    const char *colors = ONE_OF(maker, "mono", "rgb", "grbw");
    int width = colors[0] == 'm' ? 1 : (int)strlen(colors);
    int channel = (int)maker->chips[device]->channels - width - below(maker, 4);
    int count = 4 / width + 1;
    json_item(&maker->text, "\n{'name': 'f%d', 'colors': '%s', 'count': %d", maker->fixtures++,
              colors, count);
    if (below(maker, 2) == 0) {
        json_item(&maker->text, "'devices': ['d%d', 'd%d'], 'channel': %d}", device, device + 1,
                  channel);
    } else {
        json_item(&maker->text,
                  "'patch': [{'device': 'd%d', 'channel': %d}, {'device': 'd%d', 'channel': %d}]}",
                  device, channel, device + 1, below(maker, 2));
    }
    maker->pixels += count;
}

/* Two ranges, which may overlap or run backwards. They are for a target with all fixtures. */
static void write_pixels(struct maker *maker)
{
    int ends[4];
    for (size_t i = 0; i < COUNT_OF(ends); i++) {
        ends[i] = 1 + below(maker, maker->pixels);
    }
    json_item(&maker->text, "'pixels': '%d-%d/%d, %d-%d'", ends[0], ends[1], 1 + below(maker, 3),
              ends[2], ends[3]);
}

static void write_supplies(struct maker *maker)
{
    for (int i = 0; i < 2; i++) {
        json_add(&maker->text, "%s'supply_volts': 5, 'led_volts': 3",
                 i == 0 ? "'power': {" : "}, 'supplies': [{'name': 'second', ");
        if (maker->limits_ma[i] > 0) {
            json_item(&maker->text, "'limit_ma': %g, 'dim_to_limit': true", maker->limits_ma[i]);
        }
    }
    json_add(&maker->text, "}], ");
}

static void write_rig(struct maker *maker)
{
    struct json_text *text = &maker->text;
    json_add(text, "'rig': {%s", ONE_OF(maker, "", "", "'tolerance': 0.5, ", "'tolerance': 1, "));
    if (maker->limits_ma) {
        write_supplies(maker);
    }
    json_add(text, "'buses': [");
    for (enum bus_type type = 0; type < BUS_TYPE_COUNT; type++) {
        if (type == BUS_E131) {
            json_item(text, "{'name': 'b%d', 'type': 'e131'}", (int)type);
            continue;
        }
        json_item(text, "{'name': 'b%d', 'type': '%s', 'clock': %d%s}", (int)type,
                  bus_type_label(type), type == BUS_I2C ? 400000 : 5000000,
                  ONE_OF(maker, "", "", ", 'shared': true, 'other_addresses': [16, 17]",
                         ", 'one_address': true"));
    }
    json_add(text, "],\n'devices': [");
    for (enum bus_type type = 0; type < BUS_TYPE_COUNT; type++) {
        write_devices(maker, type);
    }
    json_add(text, "],\n'fixtures': [");
    const char *usual_colors =
        ONE_OF(maker, NULL, "mono", "rgb"); /* identical chips allow broadcasts */
    for (int device = 0; device < maker->devices; device++) {
        if (maker->has_spans && device + 1 < maker->devices && below(maker, 3) == 0) {
            write_spanning_fixture(maker, device++);
        } else {
            write_fixtures(maker, device, usual_colors);
        }
    }
    json_add(text, "],\n'groups': [");
    for (int every = 1; every <= 3; every++) {
        json_item(text, "{'name': 'g%d', 'members': [", every);
        for (int fixture = 0; fixture < maker->fixtures; fixture += every) {
            json_item(text, "'f%d'", fixture);
        }
        json_add(text, "]}");
    }
    json_add(text, "]},\n");
}

static void write_color(struct maker *maker, const char *key)
{
    struct short_string any = format_text("'#%06x'", below(maker, 1 << 24));
    struct short_string grey = format_text("%.3f", below(maker, 1000) / 1000.0);
    json_item(&maker->text, "'%s': %s", key,
              ONE_OF(maker, "0", "1", "'red'", any.text, any.text, grey.text));
}

static void write_ease(struct maker *maker)
{
    json_item(&maker->text, "'ease': '%s'", ONE_OF(maker, "linear", "in", "out", "in-out", "step"));
}

static void write_keys(struct maker *maker, int length_ms)
{
    json_item(&maker->text, "'keys': [");
    for (int at = below(maker, 300), left = 6; left > 0;
         at += below(maker, length_ms / 2 + 1), left--) {
        json_item(&maker->text, "{'at': '%dms'", at);
        write_color(maker, "color");
        write_ease(maker);
        json_add(&maker->text, "}");
    }
    json_add(&maker->text, "]");
}

static void write_cue(struct maker *maker)
{
    struct json_text *text = &maker->text;
    const char *type = ONE_OF(maker, "set", "fade", "fade", "keys", "blink", "blink", "breathe",
                              "breathe", "chase", "frames", "moving");
    bool moves = strcmp(type, "moving") == 0;
    type = moves ? ONE_OF(maker, "gradient", "rainbow", "wipe", "comet", "wave", "ripple",
                          "pinwheel", "twinkle", "flicker", "pulse")
                 : type;
    int start_ms = below(maker, 3) == 0 ? 0 : below(maker, maker->milliseconds);
    int length_ms = below(maker, maker->milliseconds) + 1;
    json_item(text, "\n {'type': '%s', 'at': '%dms', 'for': '%dms'", type, start_ms, length_ms);
    if (below(maker, 6) == 0) {
        json_item(text, "'%s': '%dms'", ONE_OF(maker, "fade_in", "fade_out"),
                  below(maker, length_ms));
    }
    if (moves) {
        json_item(text, "'palette': %s", ONE_OF(maker, "[1]", "['red', 'blue']"));
    } else if (strcmp(type, "fade") == 0) {
        write_color(maker, "from");
        write_color(maker, "to");
        write_ease(maker);
    } else if (strcmp(type, "keys") == 0) {
        write_keys(maker, length_ms);
    } else if (strcmp(type, "frames") == 0) {
        json_item(text, "'file': 'random.fseq', 'first_channel': %d", 1 + below(maker, 8));
    } else if (strcmp(type, "blink") != 0 || below(maker, 3) > 0) {
        write_color(maker, "color");
    }
    if (strcmp(type, "blink") == 0) {
        json_item(text, "'period': %s, 'duty': %s",
                  ONE_OF(maker, "0.13", "0.2", "0.26", "0.52", "0.09", "'0.5b'"),
                  ONE_OF(maker, "0.5", "0.5", "0.2", "1"));
    } else if (strcmp(type, "breathe") == 0) {
        json_item(text, "%s",
                  ONE_OF(maker, "'period': 0.5", "'period': 1.3, 'rest': 0.25",
                         "'period': 2, 'hold': 0.5", "'period': '1b'"));
    } else if (strcmp(type, "chase") == 0) {
        json_item(text, "'step': %s", ONE_OF(maker, "0.05", "0.2", "'0.25b'"));
        json_item(text, "'spacing': %d", 2 + below(maker, 4));
        json_item(text, "'width': %d", 1 + below(maker, 2));
    }
    json_add(text, "}");
}

/* Runs of channels that ramp together, snap on and off, or stand still. */
static void write_recording(struct maker *maker)
{
    uint8_t frames[RECORDED_FRAMES][RECORDED_CHANNELS];
    for (int channel = 0, style = 0; channel < RECORDED_CHANNELS; channel++) {
        style = below(maker, 4) == 0 ? below(maker, 30) : style;
        for (int frame = 0; frame < RECORDED_FRAMES; frame++) {
            int ramp = 255 - frame * (style + 1) % 256;
            frames[frame][channel] = (uint8_t)(style < 15   ? ramp
                                               : style < 25 ? ramp / 128 * 255
                                                            : style * 8);
        }
    }
    fseq_make_file("random.fseq", &(struct fseq_recipe){.version = 1,
                                                        .step_ms = 50,
                                                        .frame_size = RECORDED_CHANNELS,
                                                        .frame_count = RECORDED_FRAMES,
                                                        .frames = frames[0]});
}

static struct short_string write_show(uint64_t seed, bool has_spans, const double *limits_ma)
{
    struct maker maker = {.state = seed, .has_spans = has_spans, .limits_ma = limits_ma};
    struct json_text *text = &maker.text;
    bool is_long = seed % 8 == 0; /* more frames than the compiler plans at once */
    maker.milliseconds = is_long ? 14000 : 1000 + below(&maker, 4000);
    json_add(text, "{'cuelight': 1, 'fps': %s, 'duration': '%dms', 'tempo': {'bpm': 133},\n",
             is_long ? "100" : ONE_OF(&maker, "50", "60", "29.97"), maker.milliseconds);
    write_rig(&maker);
    json_add(text, "'tracks': [");
    for (int tracks = 1 + below(&maker, 6); tracks > 0; tracks--) {
        struct short_string fixture = maker.fixtures > 0
                                          ? format_text("f%d", below(&maker, maker.fixtures))
                                          : format_text("g1");
        const char *target = ONE_OF(&maker, "g1", "g1", "g2", "g3", fixture.text);
        json_item(text, "\n{'target': '%s'", target);
        if (maker.has_spans && maker.pixels > 0 && strcmp(target, "g1") == 0) {
            write_pixels(&maker);
        }
        json_item(text, "'blend': '%s', 'cues': [",
                  ONE_OF(&maker, "over", "over", "add", "max", "multiply"));
        for (int cues = 1 + below(&maker, 3); cues > 0; cues--) {
            write_cue(&maker);
        }
        json_add(text, "]}");
    }
    json_add(text, "]}\n");
    write_recording(&maker);
    return json_save(text, format_text("seed-%u.json", (unsigned)seed).text);
}

uint64_t random_show_count(void)
{
    const char *given = getenv("CUELIGHT_SEEDS");
#ifdef __SANITIZE_ADDRESS__
    const uint64_t usual = 16; /* it is four times slower, and the plain build runs them all */
#else
    const uint64_t usual = 40;
#endif
    return given ? strtoull(given, NULL, 10) : usual;
}

struct short_string random_show_write(uint64_t seed)
{
    return write_show(seed, false, NULL);
}

struct short_string random_show_write_with_spans(uint64_t seed)
{
    return write_show(seed, true, NULL);
}

struct short_string random_show_write_with_limits(uint64_t seed, const double limits_ma[2])
{
    return write_show(seed, true, limits_ma);
}
