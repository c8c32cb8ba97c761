#include "engine/rig/rig_check.h"

#include <string.h>

#include "base/bits.h"
#include "engine/rig/address_check.h"
#include "engine/rig/drive.h"
#include "engine/rig/drive_check.h"
#include "engine/rig/supply_check.h"
#include "engine/rig/wires.h"

static double total_current_ma(const struct device *device)
{
    double total_ma = 0;
    for (uint64_t channels = device->used_channels; channels;) {
        total_ma += device_drive(device, bits_pop(&channels))->led_ma;
    }
    return total_ma;
}

static void check_current(const struct device *device, struct problems *problems)
{
    const struct chip *chip = device->chip;
    const struct node *at = node_place(device->node, "current_ma");
    struct chip_setup setup = device_setup(device);
    double min_ma;
    double max_ma;
    chip->encoder->current_range(&setup, &min_ma, &max_ma);
    double total_ma = total_current_ma(device);
    if (device->current_ma < min_ma || device->current_ma > max_ma) {
        struct short_string resistor =
            format_text(" with a \"rext\" of %g ohms", device->rext_ohms);
        struct short_string range =
            min_ma > 0 ? format_text("%.5g to", min_ma) : format_text("up to");
        problems_error(problems, at, "a %s%s gives %s %.5g mA, not %g; change \"current_ma\"%s",
                       chip->label, chip->settings & HAS_REXT ? resistor.text : "", range.text,
                       max_ma, device->current_ma,
                       chip->settings & HAS_REXT ? " or the resistor" : "");
    } else if (chip->total_current_ma > 0 && total_ma > chip->total_current_ma) {
        problems_warning(
            problems, at,
            "with every LED lit that is %g mA, and a %s allows %g mA in total; use larger "
            "resistors, or never light them all",
            total_ma, chip->label, chip->total_current_ma);
    } else if (chip->low_supply_current_ma > 0 &&
               device->current_ma > chip->low_supply_current_ma) {
        problems_warning(problems, at,
                         "a %s gives more than %g mA only with a VCC above 3.6 V; check its supply",
                         chip->label, chip->low_supply_current_ma);
    }
}

static void check_unused(const struct schema *schema, const struct node *object, const char *owner,
                         struct problems *problems)
{
    for (const struct field *field = schema->fields; field->name; field++) {
        if (!field_applies(field, object) && problems_accept(problems, object, field->name)) {
            problems_warning(problems, node_find(object, field->name),
                             "%s has no such setting; remove it", owner);
        }
    }
}

static void check_bus_compatible(const struct device *device, struct problems *problems)
{
    const struct chip *chip = device->chip;
    const struct bus *bus = device->bus;
    const struct node *at = node_place(device->node, "bus");
    if (!problems_accept(problems, bus->node, "type")) {
        return;
    }
    if (chip->bus != (enum bus_type)bus->type) {
        problems_error(problems, at, "a %s is for %s, but bus \"%s\" is %s; move it to another bus",
                       chip->label, bus_type_label(chip->bus), bus->name,
                       bus_type_label((enum bus_type)bus->type));
    } else if ((uint32_t)bus->clock_hz > chip->max_clock_hz) {
        problems_error(problems, at,
                       "device \"%s\": a %s runs at up to %s, but bus \"%s\" is set to %s; lower "
                       "its \"clock\", or move the device to another bus",
                       text_or_empty(device->name), chip->label,
                       format_hertz(chip->max_clock_hz).text, bus->name,
                       format_hertz(bus->clock_hz).text);
    }
}

static void check_device(const struct device *device, struct problems *problems)
{
    if (device->bus) {
        check_bus_compatible(device, problems);
    }
    device_check_address(device, problems);
    if (!problems_with(problems, device->node, "rext")) {
        check_current(device, problems);
    }
    check_unused(&device_schema, device->node, format_text("a %s", device->chip->label).text,
                 problems);
}

static void check_pins(const struct bus *bus, struct problems *problems)
{
    const struct node *chain_pin = bus->latch.node ? bus->latch.node : bus->gsclk.node;
    if (chain_pin && bus->type != BUS_SPI && problems_accept(problems, bus->node, "type")) {
        problems_error(problems, chain_pin, "only an spi bus has this pin; remove it");
    }
}

static void check_bus(const struct rig *rig, const struct bus *bus, struct problems *problems)
{
    check_pins(bus, problems);
    bus_check_wire(bus, problems);
    if (problems_accept(problems, bus->node, "type")) {
        check_unused(&bus_schema, bus->node,
                     format_text("an %s bus", bus_type_label((enum bus_type)bus->type)).text,
                     problems);
    }
    size_t max = bus->type == BUS_SPI ? MAX_CHAINED_DEVICES : MAX_ADDRESSED_DEVICES;
    if (bus->devices.count > max) {
        problems_error(problems, bus->node,
                       "this bus has %zu devices, and the limit is %zu; move some to another bus",
                       bus->devices.count, max);
    }
    for (const struct bus *other = rig->buses.items; bus->path && other < bus; other++) {
        if (other->path && strcmp(other->path, bus->path) == 0) {
            problems_error(problems, node_place(bus->node, "path"),
                           "bus \"%s\" has this path too; give each bus its own",
                           text_or_empty(other->name));
            return;
        }
    }
}

static bool check_size(const struct rig *rig, struct problems *problems)
{
    bool fits = rig->device_channel_count <= MAX_CHANNELS && rig->buses.count <= MAX_BUSES;
    if (!fits) {
        problems_error(
            problems, rig->node,
            "this rig has more than %s channels or %s buses; split it across several players",
            format_count(MAX_CHANNELS).text, format_count(MAX_BUSES).text);
    }
    return fits;
}

void rig_check(const struct rig *rig, struct problems *problems)
{
    if (!check_size(rig, problems)) {
        return;
    }
    for (size_t i = 0; i < rig->buses.count; i++) {
        check_bus(rig, &rig->buses.items[i], problems);
    }
    for (size_t i = 0; i < rig->devices.count; i++) {
        if (rig->devices.items[i].chip) {
            check_device(&rig->devices.items[i], problems);
        }
    }
    for (size_t i = 0; i < rig->fixtures.count; i++) {
        fixture_check_drive(&rig->fixtures.items[i], problems);
    }
    rig_check_supplies(rig, problems);
}
