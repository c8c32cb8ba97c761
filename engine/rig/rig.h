/* The hardware that a show is for: buses, the chips on them, and the LEDs on those. */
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
    MAX_CHANNELS = 1 << 21,    /* of all devices */
    MAX_MEMBERSHIPS = 1 << 22, /* fixtures in groups; and again, under tracks */
};

/* Each struct has the fields of the file first, and then what is worked out from them. */

struct listed_address {
    const struct node *node;
    int address;
};

struct bus {
    const struct node *node;
    const char *name;
    int type; /* enum bus_type */
    int clock_hz;
    const char *path;
    bool shared, one_address;
    LIST_OF(struct listed_address) other_addresses;
    struct gpio_pin reset, output_enable, latch;
    struct pwm_pin gsclk;
    double delay_ms;
    struct network_place network;

    struct wiring wiring;
    int64_t delay_us;
    size_t index;
    LIST_OF(struct device *) devices; /* those with a register map come first */
    size_t mapped_count;
};

struct device {
    const struct node *node;
    const char *name, *bus_name;
    int chip_index;
    int address;
    double current_ma, rext_ohms;
    int offset;
    bool group_dimming;
    struct chip_options options;

    const struct chip *chip;
    struct bus *bus;
    size_t place_on_bus;
    uint64_t used_channels; /* of the first 64 */
    LIST_OF(struct fixture *) fixtures;
};

/* What a track can light: a fixture, or a group with its members spelt out. */
struct target {
    LIST_OF(const struct fixture *) fixtures;
    size_t pixel_count, channel_count;
    struct group *group; /* NULL for a fixture */
    struct extent extent;
};

enum mix { MIX_REPLACE, MIX_ADD, MIX_OFF };

struct fixture {
    const struct node *node;
    const char *name, *device_name, *colors;
    int channel, count;
    double gamma;
    struct color tint;
    int mix; /* enum mix */
    struct place place;
    LIST_OF(struct voltage) led_volts;

    size_t index;
    struct device *device;
    unsigned width; /* channels a pixel */
    enum emitter emitters[EMITTER_COUNT];
    struct target target;
    struct point *points; /* one a pixel */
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
    double gamma;
    LIST_OF(struct bus) buses;
    LIST_OF(struct device) devices;
    LIST_OF(struct fixture) fixtures;
    LIST_OF(struct group) groups;
    struct supply power;
    struct photo photo;
    const char *audio_device;
    double audio_delay_ms;

    struct names targets; /* the owner frees this */
};

extern const struct schema rig_schema, bus_schema, device_schema;

struct bus_rules bus_rules_of(const struct bus *bus);

/* Without the choices that the compiler makes: an automatic offset, and group addresses. */
struct chip_setup device_setup(const struct device *device);

/* The fixture that a channel belongs to, or NULL. */
const struct fixture *device_fixture(const struct device *device, unsigned channel);

/* For messages: `"left" (PCA9955 at 0x60)`, and of a used channel, `"arch" pixel 3, green`. */
struct short_string device_label(const struct device *device);
struct short_string channel_label(const struct device *device, unsigned channel);

#endif
