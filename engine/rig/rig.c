#include "engine/rig/rig.h"

#include <ctype.h>
#include <math.h>
#include <string.h>

#include "engine/rig/target.h"

#define GAMMA_RANGE .min = 0.1, .max = 5, .help = "a gamma, such as 2.2"

#define DEVICE_NAME_FIELD(key, type)                                                               \
    FIELD(key, FIELD_TEXT, type, device_name), .refers = REFERS_DEVICE, .help = "a device's name"

static const struct field listed_device_fields[] = {
    {DEVICE_NAME_FIELD("name", struct patch_entry)},
    {0},
};

static const struct schema listed_device_schema = {.name = "device",
                                                   .size = sizeof(struct patch_entry),
                                                   .fields = listed_device_fields,
                                                   .is_scalar = true};

static const struct field patch_entry_fields[] = {
    {DEVICE_NAME_FIELD("device", struct patch_entry), .required = true},
    {FIELD("channel", FIELD_INTEGER, struct patch_entry, channel), .fallback = "0", .max = 65535,
     .help = "the first channel on that device, counted from 0"},
    {FIELD("channels", FIELD_INTEGER, struct patch_entry, channels), .min = 1, .max = 65535,
     .help = "the number of channels; by default, as many as remain and fit"},
    {0},
};

static const struct schema patch_entry_schema = {
    .name = "span", .size = sizeof(struct patch_entry), .fields = patch_entry_fields};

static const struct field gain_fields[] = {
    {FIELD("value", FIELD_NUMBER, struct gain, factor), .sample = "1", .min = 0.001, .max = 1,
     .help = "the fraction of its full light that a colour gives, from 0.001 to 1"},
    {0},
};

static const struct schema gain_schema = {
    .name = "factor", .size = sizeof(struct gain), .fields = gain_fields, .is_scalar = true};

static const struct field fixture_fields[] = {
    NAME_FIELD(struct fixture),
    {FIELD("device", FIELD_TEXT, struct fixture, device_name), .refers = REFERS_DEVICE,
     .help = "one device's name, or use \"devices\" for several"},
    {FIELD("devices", FIELD_LIST, struct fixture, devices), .schema = &listed_device_schema,
     .min = 1,
     .help = "instead of \"device\": a list of devices, filled in order with whole pixels"},
    {FIELD("patch", FIELD_LIST, struct fixture, patch), .schema = &patch_entry_schema, .min = 1,
     .help = "instead of \"device\": a list of device channel ranges, filled in order"},
    {FIELD("channel", FIELD_INTEGER, struct fixture, channel), .fallback = "0", .max = 65535,
     .help = "the first channel, counted from 0"},
    {FIELD("colors", FIELD_TEXT, struct fixture, colors), .fallback = "mono",
     .help = "\"mono\", or an order of letters such as \"rgb\""},
    {FIELD("count", FIELD_INTEGER, struct fixture, count), .fallback = "1", .min = 1,
     .max = MAX_TARGET_PIXELS, .help = "the number of pixels"},
    {FIELD("gamma", FIELD_NUMBER, struct fixture, gamma), GAMMA_RANGE},
    {FIELD("tint", FIELD_COLOR, struct fixture, tint), .fallback = "#ffd9a0",
     .help = "the colour of a mono LED"},
    {FIELD("mix", FIELD_CHOICE, struct fixture, mix), .fallback = "replace",
     .words = (const char *const[]){"replace", "add", "off", NULL},
     .help = "how amber and white are lit: replace, add or off"},
    {FIELD("current_ma", FIELD_NUMBER, struct fixture, current_ma), .min = 0.01, .max = 1000,
     .help = "each channel's current in mA, if it is below the device's"},
    {FIELD("gain", FIELD_LIST, struct fixture, gain), .schema = &gain_schema, .min = 1,
     .help = "white balance: a list of factors up to 1; one, or one for each letter of \"colors\""},
    {FIELD("on_off", FIELD_FLAG, struct fixture, on_off),
     .help = "true for a relay or a solenoid: fully on from a level of 0.5, and never dimmed"},
    {FIELD("place", FIELD_OBJECT, struct fixture, place), .schema = &place_schema,
     .help = "its position and shape on the stage"},
    SUPPLY_FIELD(struct fixture, "its device's"),
    {FIELD("led_volts", FIELD_LIST, struct fixture, led_volts), .schema = &voltage_schema,
     .help = "a list of voltages: one, or one for each letter of \"colors\""},
    {0},
};

/* Leaves `width` at 0 if the letters are invalid. */
static void parse_colors(struct fixture *fixture)
{
    static const char letters[] = "rgbaw";
    if (strcasecmp(fixture->colors, "mono") == 0) {
        fixture->emitters[fixture->width++] = MONO;
        return;
    }
    unsigned seen = 0;
    for (const char *letter = fixture->colors; *letter; letter++) {
        const char *known = strchr(letters, tolower((unsigned char)*letter));
        if (!known || seen >> (known - letters) & 1) {
            fixture->width = 0;
            return;
        }
        seen |= 1U << (known - letters);
        fixture->emitters[fixture->width++] = (enum emitter)(known - letters);
    }
}

static void check_wiring_fields(const struct node *fixture, struct problems *problems)
{
    static const char *const keys[] = {"device", "devices", "patch"};
    const struct node *given = NULL;
    for (size_t i = 0; i < COUNT_OF(keys); i++) {
        const struct node *field = node_find(fixture, keys[i]);
        if (field && given) {
            problems_error(problems, field,
                           "a fixture cannot have both \"%s\" and \"%s\"; remove one", given->key,
                           field->key);
        }
        given = given ? given : field;
    }
    if (!given) {
        problems_error(problems, fixture,
                       "\"device\" is missing; add a device's name, or \"devices\" or \"patch\" "
                       "to span several");
    } else if (strcmp(given->key, "patch") == 0 && node_find(fixture, "channel")) {
        problems_error(problems, node_find(fixture, "channel"),
                       "a fixture with a \"patch\" has no \"channel\" of its own; move it into "
                       "the first entry of the patch");
    }
}

static void finish_fixture(void *object, const struct node *node, struct binder *binder)
{
    struct fixture *fixture = object;
    check_wiring_fields(node, binder->problems);
    parse_colors(fixture);
    if (fixture->width == 0) {
        problems_error(binder->problems, node_place(node, "colors"),
                       "unknown colors \"%s\"; write \"mono\", or some of the letters r, g, b, a "
                       "and w, each once, in the order of the channels",
                       fixture->colors);
    } else if (fixture->emitters[0] != MONO && node_find(node, "tint")) {
        problems_warning(binder->problems, node_find(node, "tint"),
                         "only a mono fixture has a tint; remove it");
    }
}

static const struct schema fixture_schema = {.name = "fixture",
                                             .size = sizeof(struct fixture),
                                             .fields = fixture_fields,
                                             .finish = finish_fixture};

static const struct field member_fields[] = {
    {FIELD("name", FIELD_TEXT, struct member, name), .refers = REFERS_TARGET,
     .help = "a fixture's or a group's name"},
    {0},
};

static const struct schema member_schema = {
    .name = "member", .size = sizeof(struct member), .fields = member_fields, .is_scalar = true};

static const struct field group_fields[] = {
    NAME_FIELD(struct group),
    {FIELD("members", FIELD_LIST, struct group, members), .required = true,
     .schema = &member_schema, .help = "a list of fixtures and groups"},
    PIXELS_FIELD(struct group),
    {0},
};

static const struct schema group_schema = {
    .name = "group", .size = sizeof(struct group), .fields = group_fields};

static const struct field photo_fields[] = {
    {FIELD("file", FIELD_PATH, struct photo, file), .required = true, .help = "a JPEG or PNG file"},
    {FIELD("x", FIELD_NUMBER, struct photo, corner.x), .fallback = "0", .min = -1e6, .max = 1e6,
     .help = "its left edge"},
    {FIELD("y", FIELD_NUMBER, struct photo, corner.y), .fallback = "0", .min = -1e6, .max = 1e6,
     .help = "its top edge"},
    {FIELD("width", FIELD_NUMBER, struct photo, width), .fallback = "100", .min = 0.001, .max = 1e6,
     .help = "its width on the stage"},
    {FIELD("brightness", FIELD_NUMBER, struct photo, brightness), .fallback = "0.4", .max = 1,
     .help = "from 0 to 1"},
    {0},
};

static void finish_photo(void *object, const struct node *node, struct binder *binder)
{
    struct photo *photo = object;
    photo->path = photo->file ? binder_path(binder, node_find(node, "file"), photo->file) : NULL;
}

static const struct schema photo_schema = {
    .name = "photo", .size = sizeof(struct photo), .fields = photo_fields, .finish = finish_photo};

static const struct field rig_fields[] = {
    {FIELD("buses", FIELD_LIST, struct rig, buses), .schema = &bus_schema, .help = "the buses"},
    {FIELD("devices", FIELD_LIST, struct rig, devices), .schema = &device_schema,
     .help = "the chips"},
    {FIELD("fixtures", FIELD_LIST, struct rig, fixtures), .schema = &fixture_schema,
     .help = "the LEDs"},
    {FIELD("groups", FIELD_LIST, struct rig, groups), .schema = &group_schema,
     .help = "fixtures that are lit together"},
    {FIELD("power", FIELD_OBJECT, struct rig, power), .schema = &main_supply_schema,
     .help = "the supply and the LEDs' voltage"},
    {FIELD("supplies", FIELD_LIST, struct rig, supplies), .schema = &supply_schema,
     .help = "further supplies, which devices and fixtures name"},
    {FIELD("photo", FIELD_OBJECT, struct rig, photo), .schema = &photo_schema,
     .help = "a picture behind the editor's stage"},
    {FIELD("audio_device", FIELD_TEXT, struct rig, audio_device),
     .help = "an output that `cuelight outputs` lists, or part of its name"},
    {FIELD("audio_delay_ms", FIELD_NUMBER, struct rig, audio_delay_ms), .fallback = "0",
     .min = -500, .max = 2000,
     .help = "the audio output's latency in milliseconds; the lights are delayed to match"},
    {FIELD("gamma", FIELD_NUMBER, struct rig, gamma), .fallback = "2.2", GAMMA_RANGE},
    TOLERANCE_FIELD(struct rig),
    {FIELD("cuelight", FIELD_INTEGER, struct rig, version), .min = 1, .max = FORMAT_VERSION,
     .help = "the format's version, 1"},
    {0},
};

const struct schema rig_schema = {.name = "rig", .size = sizeof(struct rig), .fields = rig_fields};

bool rig_uses_chip(const struct rig *rig, const struct chip *chip)
{
    for (size_t i = 0; i < rig->devices.count; i++) {
        if (rig->devices.items[i].chip == chip) {
            return true;
        }
    }
    return false;
}

struct bus_rules bus_rules_of(const struct bus *bus)
{
    return (struct bus_rules){(enum bus_type)bus->type, (uint32_t)bus->clock_hz, bus->one_address};
}

struct chip_setup device_setup(const struct device *device)
{
    struct chip_setup setup = {
        .chip = device->chip,
        .address = (uint8_t)device->address,
        .used_channels = device->used_channels,
        .current_ma = device->current_ma,
        .rext_ohms = device->rext_ohms,
        .tolerance = device->tolerance,
        .options = device->options,
        .group_dimming = device->group_dimming,
        .is_offset_automatic = device->offset == OFFSET_AUTO,
        .offset = (uint8_t)(device->offset != OFFSET_AUTO ? (unsigned)device->offset
                            : device->chip->levels        ? MAX(1, device->chip->offset_count) - 1
                                                          : 0),
    };
    for (size_t i = 0; device->drives && i < MIN(device->chip->channels, CHIP_MAX_CURRENTS); i++) {
        setup.channel_ma[i] = device->drives[i].requested_ma;
    }
    return setup;
}

static int compare_fixture_channel(const void *key, const void *item)
{
    size_t channel = *(const size_t *)key;
    const struct patch_span *span = item;
    return channel < span->fixture_channel ? -1 : channel >= span->fixture_channel + span->count;
}

static int compare_device_channel(const void *key, const void *item)
{
    unsigned channel = *(const unsigned *)key;
    const struct patch_span *span = item;
    return channel < span->device_channel ? -1 : channel >= span_end(span);
}

const struct patch_span *fixture_find_span(const struct fixture *fixture, size_t fixture_channel)
{
    return fixture->spans.count == 0
               ? NULL
               : bsearch(&fixture_channel, fixture->spans.items, fixture->spans.count,
                         sizeof(struct patch_span), compare_fixture_channel);
}

const struct patch_span *device_find_span(const struct device *device, unsigned device_channel)
{
    return device->spans.count == 0
               ? NULL
               : bsearch(&device_channel, device->spans.items, device->spans.count,
                         sizeof(struct patch_span), compare_device_channel);
}

struct device_channel fixture_wiring(const struct fixture *fixture, int pixel, unsigned part)
{
    size_t channel = (size_t)pixel * fixture->width + part;
    const struct patch_span *span = fixture_find_span(fixture, channel);
    return (struct device_channel){span->device, span_device_channel(span, channel)};
}

const struct fixture *device_fixture(const struct device *device, unsigned channel)
{
    const struct patch_span *span = device_find_span(device, channel);
    return span ? span->fixture : NULL;
}

struct short_string device_label(const struct device *device)
{
    const char *chip = device->chip->label;
    if (device->bus->type == BUS_E131) {
        return format_text("\"%s\" (universe %d)", device->name, device->options.universe);
    }
    return device->bus->type == BUS_SPI ? format_text("\"%s\" (%s, no. %zu of the chain)",
                                                      device->name, chip, device->index_on_bus + 1)
                                        : format_text("\"%s\" (%s at 0x%02x)", device->name, chip,
                                                      (unsigned)device->address);
}

struct short_string channel_label(const struct device *device, unsigned channel)
{
    const struct patch_span *span = device_find_span(device, channel);
    const struct fixture *fixture = span->fixture;
    size_t index = span_fixture_channel(span, channel);
    struct short_string label = format_text("\"%s\"", fixture->name);
    if (fixture->count > 1) {
        format_append(&label, " pixel %zu", index / fixture->width + 1);
    }
    format_append(&label, "%s", emitter_suffix(fixture->emitters[index % fixture->width]));
    return label;
}
