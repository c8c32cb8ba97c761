/* The field tables of a rig's buses and devices. */
#include <math.h>
#include <string.h>

#include "base/udp.h"
#include "devices/chips/chip_table.h"
#include "engine/rig/rig.h"

enum { NETWORK_HZ = 100000000 };

static const struct field address_fields[] = {
    {FIELD("value", FIELD_ADDRESS, struct listed_address, address), .help = "a 7-bit address"},
    {0},
};

static const struct schema address_schema = {.name = "address",
                                             .size = sizeof(struct listed_address),
                                             .fields = address_fields,
                                             .is_scalar = true};

static bool field_equals(const struct node *object, const char *key, const char *word)
{
    const struct node *field = node_find(object, key);
    return field && field->text && strcasecmp(field->text, word) == 0;
}

static bool is_network(const struct node *bus)
{
    return field_equals(bus, "type", "e131");
}

static bool is_wired(const struct node *bus)
{
    return !is_network(bus);
}

static const struct field bus_fields[] = {
    NAME_FIELD(struct bus),
    {FIELD("type", FIELD_CHOICE, struct bus, type), .required = true,
     .words = (const char *const[]){"i2c", "ufm", "spi", "e131", NULL},
     .help = "i2c, ufm, spi or e131"},
    {FIELD("clock", FIELD_INTEGER, struct bus, clock_hz), .applies = is_wired, .required = true,
     .min = MIN_CLOCK_HZ, .max = 1e9, .help = "the clock in Hz, such as 400000"},
    {FIELD("path", FIELD_PATH, struct bus, path), .applies = is_wired,
     .help = "a device file, such as /dev/i2c-1"},
    {FIELD("wire", FIELD_TEXT, struct bus, wire_name), .applies = is_wired,
     .help = "any name, the same on buses that share a wire, such as a multiplexer's branches"},
    {FIELD("host", FIELD_TEXT, struct bus, network.host), .applies = is_network,
     .help = "the receiver's IPv4 address, or \"multicast\""},
    {FIELD("interface", FIELD_TEXT, struct bus, network.interface), .applies = is_network,
     .help = "the local address on the lighting network"},
    {FIELD("priority", FIELD_INTEGER, struct bus, network.priority), .applies = is_network,
     .fallback = "100", .max = 200, .help = "from 0 to 200; a receiver follows the highest"},
    {FIELD("shared", FIELD_FLAG, struct bus, shared), .applies = is_wired,
     .help = "true if chips outside the rig are on this bus"},
    {FIELD("other_addresses", FIELD_LIST, struct bus, other_addresses), .applies = is_wired,
     .schema = &address_schema, .help = "the addresses of chips outside the rig"},
    {FIELD("one_address", FIELD_FLAG, struct bus, one_address), .applies = is_wired,
     .help = "true if the adapter needs a STOP between different addresses"},
    {FIELD("delay_ms", FIELD_NUMBER, struct bus, delay_ms), .fallback = "0", .min = -2000,
     .max = 2000, .help = "this bus's delay in milliseconds; negative to play it earlier"},
    {FIELD("reset", FIELD_OBJECT, struct bus, reset), .applies = is_wired,
     .schema = &gpio_pin_schema, .help = "the GPIO line on RESET"},
    {FIELD("output_enable", FIELD_OBJECT, struct bus, output_enable), .applies = is_wired,
     .schema = &gpio_pin_schema, .help = "the GPIO line on OE"},
    {FIELD("latch", FIELD_OBJECT, struct bus, latch), .schema = &gpio_pin_schema,
     .help = "the GPIO line on LAT"},
    {FIELD("gsclk", FIELD_OBJECT, struct bus, gsclk), .schema = &pwm_pin_schema,
     .help = "the PWM output on GSCLK"},
    {0},
};

static void check_ipv4(const struct node *bus, const char *key, struct problems *problems)
{
    const struct node *field = node_find(bus, key);
    struct sockaddr_in address;
    struct error error;
    if (field && field->text && !(key[0] == 'h' && field_equals(bus, key, "multicast")) &&
        !udp_address_parse(field->text, 1, &address, &error)) {
        problems_error(problems, field, "%s", error.message);
    }
}

static void finish_bus(void *object, const struct node *node, struct binder *binder)
{
    struct bus *bus = object;
    bus->wiring =
        (struct wiring){bus->path ? binder_path(binder, node_find(node, "path"), bus->path) : NULL,
                        bus->reset.place,
                        bus->output_enable.place,
                        bus->latch.place,
                        bus->gsclk.place,
                        bus->network};
    bus->clock_hz = is_network(node) ? NETWORK_HZ : bus->clock_hz;
    check_ipv4(node, "host", binder->problems);
    check_ipv4(node, "interface", binder->problems);
    bus->delay_us = llround(bus->delay_ms * 1000);
}

const struct schema bus_schema = {
    .name = "bus", .size = sizeof(struct bus), .fields = bus_fields, .finish = finish_bus};

static const char *chip_name_at(size_t index)
{
    return chip_at(index) ? chip_at(index)->name : NULL;
}

/*
 * For an unknown chip, returns a placeholder that accepts the common fields, to avoid more errors.
 */
static const struct chip *chip_of(const struct node *device)
{
    static const struct chip any = {.settings = HAS_REXT, .offset_count = 1};
    size_t index = 0;
    while (chip_at(index) && !field_equals(device, "chip", chip_at(index)->name)) {
        index++;
    }
    return chip_at(index) ? chip_at(index) : &any;
}

static bool has_address(const struct node *device)
{
    return bus_has_addresses(chip_of(device)->bus) || node_find(device, "address");
}

static bool has_rext(const struct node *device)
{
    return chip_of(device)->settings & HAS_REXT;
}

static bool has_offset(const struct node *device)
{
    return chip_of(device)->offset_count > 0 || field_equals(device, "offset", "auto");
}

static bool has_pwm_outputs(const struct node *device)
{
    return chip_of(device)->settings & HAS_PWM_OUTPUTS;
}

static bool has_universe(const struct node *device)
{
    return chip_of(device)->settings & HAS_UNIVERSE;
}

static const struct field device_fields[] = {
    NAME_FIELD(struct device),
    {FIELD("chip", FIELD_CHOICE, struct device, chip_index), .required = true,
     .word_at = chip_name_at, .help = "the kind of chip, such as pca9955"},
    {FIELD("bus", FIELD_TEXT, struct device, bus_name), .refers = REFERS_BUS, .required = true,
     .help = "a bus's name"},
    {FIELD("address", FIELD_ADDRESS, struct device, address), .applies = has_address,
     .help = "a 7-bit address"},
    {FIELD("universe", FIELD_INTEGER, struct device, options.universe), .applies = has_universe,
     .fallback = "1", .min = 1, .max = 63999, .help = "its number, from 1"},
    {FIELD("current_ma", FIELD_NUMBER, struct device, current_ma), .fallback = "10", .min = 0.01,
     .max = 1000, .help = "each output's current in mA"},
    {FIELD("rext", FIELD_NUMBER, struct device, rext_ohms), .applies = has_rext, .fallback = "1000",
     .min = 100, .max = 1e6, .help = "the resistor on the REXT pin, in ohms"},
    SUPPLY_FIELD(struct device, "\"power\""),
    TOLERANCE_FIELD(struct device),
    {FIELD("offset", FIELD_INTEGER, struct device, offset), .applies = has_offset,
     .fallback = "auto", .max = 15, .words = (const char *const[]){"auto", NULL},
     .help = "0 to 15, or \"auto\""},
    {FIELD("group_dimming", FIELD_FLAG, struct device, group_dimming), .fallback = "true",
     .help = "false to avoid group dimming, whose 122 Hz flickers on camera"},
    {FIELD("pwm_hz", FIELD_INTEGER, struct device, options.pwm_hz), .applies = has_pwm_outputs,
     .fallback = "1526", .min = 24, .max = 1526, .help = "the PWM frequency, from 24 to 1526 Hz"},
    {FIELD("invert", FIELD_FLAG, struct device, options.invert), .applies = has_pwm_outputs,
     .help = "true if a low output lights the LED"},
    {FIELD("drive", FIELD_CHOICE, struct device, options.drive), .applies = has_pwm_outputs,
     .fallback = "push-pull", .words = (const char *const[]){"push-pull", "open-drain", NULL},
     .help = "push-pull or open-drain"},
    {0},
};

static void finish_device(void *object, const struct node *node, struct binder *binder)
{
    struct device *device = object;
    if (node_find(node, "chip") && !problems_with(binder->problems, node, "chip")) {
        device->chip = chip_at(device->chip_index);
        device->options.invert &= has_pwm_outputs(node);
    }
}

const struct schema device_schema = {.name = "device",
                                     .size = sizeof(struct device),
                                     .fields = device_fields,
                                     .finish = finish_device};
