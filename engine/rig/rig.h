/* A show's hardware: buses, the devices on them, and the fixtures wired to those devices. */
#ifndef CUELIGHT_ENGINE_RIG_RIG_H
#define CUELIGHT_ENGINE_RIG_RIG_H

#include "devices/bus_setup.h"
#include "engine/document/bind.h"
#include "engine/document/color.h"
#include "engine/rig/pins.h"
#include "engine/rig/place.h"
#include "engine/rig/supply.h"

enum {
    OFFSET_AUTO = -1,
    MAX_ADDRESSED_DEVICES = 64, /* on one bus */
    MAX_CHAINED_DEVICES = 256,
    MAX_TARGET_PIXELS = 1 << 20,
    MAX_BUSES = 1024,
    MIN_CLOCK_HZ = 1000,
    MAX_CHANNELS = 1 << 21,   /* of all devices */
    MAX_PIXEL_RUNS = 1 << 22, /* in all groups together, and separately in all tracks */
};

#define TOLERANCE_FIELD(type)                                                                      \
    {                                                                                              \
        FIELD("tolerance", FIELD_NUMBER, type, tolerance),                                         \
            .min = 0.1, .max = 5,                                                                  \
            .help = "the largest error in CIE lightness, from 0.1 to 5, such as 0.5"               \
    }

/* Each struct lists the fields of the file first, and then the values derived from them. */

struct listed_address {
    const struct node *node;
    int address;
};

struct bus {
    const struct node *node;
    const char *name;
    int type; /* enum bus_type */
    int clock_hz;
    const char *path, *wire_name;
    bool shared, one_address;
    LIST_OF(struct listed_address) other_addresses;
    struct gpio_pin reset, output_enable, latch;
    struct pwm_pin gsclk;
    double delay_ms;
    struct network_config network;

    struct wiring wiring;
    int64_t delay_us;
    size_t index;
    LIST_OF(struct device *) devices; /* those with a register map come first */
    size_t mapped_count;
    struct bus *first_on_wire, *next_on_wire; /* lists the buses on its wire, in the rig's order */
};

static inline bool bus_shares_wire(const struct bus *bus)
{
    return bus->first_on_wire->next_on_wire;
}

/* Consecutive channels of a fixture that are wired to consecutive channels of a device. */
struct patch_span {
    const struct fixture *fixture;
    const struct device *device;
    size_t fixture_channel; /* pixel × width + the letter's position in "colors" */
    unsigned device_channel, count;
    const struct node *node; /* where the file sets it */
};

/* How one channel is driven at full brightness; see drive.h. */
struct channel_drive {
    double requested_ma; /* for `chip_setup.channel_ma` */
    double full_ma;      /* the current that the chip's model reports */
    double led_ma;       /* the same, unless the fixture's own resistors give less */
    double duty_gain;    /* the part of the fixture's gain that scales the duty */
};

struct device {
    const struct node *node;
    const char *name, *bus_name, *supply_name;
    int chip_index;
    int address;
    double current_ma, rext_ohms;
    double tolerance; /* in L*: its own or the rig's, or 0 for none */
    int offset;
    bool group_dimming;
    struct chip_options options;

    const struct chip *chip;
    struct bus *bus;
    size_t index_on_bus;
    const struct supply *supply;       /* NULL if the rig has no "power" */
    uint64_t used_channels;            /* of the first 64 */
    uint64_t on_off_channels;          /* those of them that must never get PWM */
    LIST_OF(struct patch_span) spans;  /* sorted by `device_channel` */
    struct channel_drive *drives;      /* by channel; NULL if no fixture has a current or a gain */
    struct channel_drive common_drive; /* of every channel, where `drives` is NULL */
};

/* Pixels `first`, `first + step` and so on of one fixture, counted from 0. */
struct pixel_run {
    const struct fixture *fixture;
    int first, step, count;              /* `step` is negative for a run that goes backwards */
    size_t target_pixel, target_channel; /* where the run starts within its target */
};

/* The ordered pixels that a track lights. No pixel appears twice. */
struct target {
    LIST_OF(struct pixel_run) runs;
    size_t pixel_count, channel_count;
    struct group *group; /* the group that it belongs to, or NULL */
    struct extent extent;
    bool is_faulty; /* an error has been reported, so it may lack pixels */
};

/* An item of a fixture's "patch", or of its "devices", which give only the name. */
struct patch_entry {
    const struct node *node;
    const char *device_name;
    int channel;
    int channels; /* 0 for as many as remain and fit */
};

struct gain {
    const struct node *node;
    double factor;
};

enum mix { MIX_REPLACE, MIX_ADD, MIX_OFF };

struct fixture {
    const struct node *node;
    const char *name, *device_name, *supply_name, *colors;
    LIST_OF(struct patch_entry) devices, patch;
    int channel, count;
    double gamma;
    struct color tint;
    int mix; /* enum mix */
    struct place place;
    LIST_OF(struct voltage) led_volts;
    double current_ma; /* 0 for its devices' */
    LIST_OF(struct gain) gain;
    bool on_off;

    size_t index;
    const struct supply *supply;      /* NULL for its devices' */
    size_t first_channel;             /* among the channels of all fixtures, in the rig's order */
    LIST_OF(struct patch_span) spans; /* sorted by `fixture_channel`, without gaps */
    unsigned width;                   /* channels per pixel */
    enum emitter emitters[EMITTER_COUNT];
    struct target target;
    struct point *points; /* one for each pixel */
    double led_size;
};

struct member {
    const struct node *node;
    const char *name;
};

struct group {
    const struct node *node;
    const char *name;
    LIST_OF(struct member) members;
    const char *pixels;

    struct target target;
    enum { GROUP_UNSEEN, GROUP_OPEN, GROUP_DONE } progress;
};

/* A picture behind the stage. */
struct photo {
    const struct node *node;
    const char *file;
    struct point corner;
    double width, brightness;

    const char *path;
};

struct rig {
    const struct node *node;
    int version;
    double gamma, tolerance;
    LIST_OF(struct bus) buses;
    LIST_OF(struct device) devices;
    LIST_OF(struct fixture) fixtures;
    LIST_OF(struct group) groups;
    struct supply power;
    LIST_OF(struct supply) supplies;
    struct photo photo;
    const char *audio_device;
    double audio_delay_ms;

    size_t fixture_channel_count; /* of all fixtures */
    size_t device_channel_count;  /* of all devices */
    struct names targets;         /* freed by the rig's owner */
};

extern const struct schema rig_schema, bus_schema, device_schema;

bool rig_uses_chip(const struct rig *rig, const struct chip *chip);

struct bus_rules bus_rules_of(const struct bus *bus);

/* Returns a device's setup before the compiler chooses its automatic offset and group addresses. */
struct chip_setup device_setup(const struct device *device);

/*
 * The two directions of the patch, by binary search. Each returns the span that contains the
 * channel, or NULL if the channel is not patched.
 */
const struct patch_span *fixture_find_span(const struct fixture *fixture, size_t fixture_channel);
const struct patch_span *device_find_span(const struct device *device, unsigned device_channel);

/* Returns false for an on/off fixture, and on a chip that only switches. */
static inline bool span_dims(const struct patch_span *span)
{
    return !span->fixture->on_off && chip_dims(span->device->chip);
}

/* Returns the device channel after the span's last. */
static inline unsigned span_end(const struct patch_span *span)
{
    return span->device_channel + span->count;
}

/* Both convert a channel that the span contains. */
static inline unsigned span_device_channel(const struct patch_span *span, size_t fixture_channel)
{
    return span->device_channel + (unsigned)(fixture_channel - span->fixture_channel);
}

static inline size_t span_fixture_channel(const struct patch_span *span, unsigned device_channel)
{
    return span->fixture_channel + (device_channel - span->device_channel);
}

struct device_channel {
    const struct device *device;
    unsigned channel;
};

/* Returns where one colour of a pixel is wired. The rig must have no errors. */
struct device_channel fixture_wiring(const struct fixture *fixture, int pixel, unsigned part);

/* Returns the fixture that is patched to a channel, or NULL. */
const struct fixture *device_fixture(const struct device *device, unsigned channel);

/*
 * Labels for messages, such as `"left" (PCA9955 at 0x60)` and `"arch" pixel 3, green`. The channel
 * must be patched.
 */
struct short_string device_label(const struct device *device);
struct short_string channel_label(const struct device *device, unsigned channel);

#endif
