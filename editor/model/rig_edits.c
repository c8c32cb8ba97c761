#include "editor/model/rig_edits.h"

#include <string.h>

#include "editor/model/place_edits.h"
#include "editor/model/references.h"
#include "editor/model/wiring_edits.h"

enum { DEFAULT_I2C_HZ = 400000, DEFAULT_SPI_HZ = 8000000, DEFAULT_PIXELS = 8 };

static struct node *add_named(const struct edit_context *context, const char *list,
                              enum reference kind, const char *stem)
{
    struct document *document = context->document;
    struct short_string name = unused_name(document, kind, stem);
    struct node *object =
        edit_add_item(document, edit_container(document, document->root, "rig"), list, NULL);
    edit_field(document, object, "name", name.text);
    selection_set(context->selection, object);
    return object;
}

static struct short_string unused_bus_path(const struct rig *rig, enum bus_type type)
{
    for (int number = 0;; number++) {
        struct short_string path = type == BUS_SPI ? format_text("/dev/spidev%d.0", number)
                                                   : format_text("/dev/i2c-%d", number + 1);
        bool is_taken = false;
        for (size_t i = 0; i < rig->buses.count; i++) {
            is_taken |=
                rig->buses.items[i].path && strcmp(rig->buses.items[i].path, path.text) == 0;
        }
        if (!is_taken) {
            return path;
        }
    }
}

void edit_add_bus(const struct edit_context *context, enum bus_type type)
{
    struct node *bus = add_named(context, "buses", REFERS_BUS, "bus");
    if (bus) {
        edit_field(context->document, bus, "type", field_word(node_field(bus, "type"), type));
    }
    if (bus && type != BUS_E131) {
        edit_number(context->document, bus, "clock",
                    type == BUS_SPI ? DEFAULT_SPI_HZ : DEFAULT_I2C_HZ);
        edit_field(context->document, bus, "path", unused_bus_path(&context->show->rig, type).text);
    }
}

/* Returns the first unused address, or 0 if there is none. `bus` is NULL for a new bus. */
static int unused_address(const struct bus *bus, const struct chip *chip)
{
    for (int address = MAX(chip->first_address, FIRST_FREE_ADDRESS); address <= chip->last_address;
         address++) {
        bool is_taken = address == chip->all_call || address == chip->sub_call;
        for (size_t i = 0; bus && i < bus->devices.count; i++) {
            is_taken |= bus->devices.items[i]->address == address;
        }
        for (size_t i = 0; bus && i < bus->other_addresses.count; i++) {
            is_taken |= bus->other_addresses.items[i].address == address;
        }
        if (!is_taken) {
            return address;
        }
    }
    return 0;
}

static bool device_or_fixture_is_selected(const struct edit_context *context,
                                          const struct device *device)
{
    bool is_selected = selection_has(context->selection, device->node);
    for (size_t i = 0; i < device->spans.count; i++) {
        is_selected |= selection_has(context->selection, device->spans.items[i].fixture->node);
    }
    return is_selected;
}

static const struct bus *bus_for(const struct edit_context *context, const struct chip *chip)
{
    const struct bus *found = NULL;
    for (size_t i = context->show->rig.buses.count; i-- > 0;) {
        const struct bus *bus = &context->show->rig.buses.items[i];
        if (!bus->name || bus->type != (int)chip->bus ||
            (uint32_t)bus->clock_hz > chip->max_clock_hz ||
            (bus_has_addresses(chip->bus) && !unused_address(bus, chip))) {
            continue;
        }
        bool is_selected = selection_has(context->selection, bus->node);
        for (size_t j = 0; j < bus->devices.count; j++) {
            is_selected |= device_or_fixture_is_selected(context, bus->devices.items[j]);
        }
        if (is_selected) {
            return bus;
        }
        found = bus;
    }
    return found;
}

void edit_add_device(const struct edit_context *context, const struct chip *chip)
{
    const struct bus *bus = bus_for(context, chip);
    if (!bus) {
        edit_add_bus(context, chip->bus);
    }
    const char *bus_name = bus ? bus->name : field_text(context->selection->primary, "name");
    struct node *device = add_named(context, "devices", REFERS_DEVICE, "chip");
    edit_field(context->document, device, "chip", chip->name);
    edit_field(context->document, device, "bus", bus_name);
    if (chip->settings & HAS_UNIVERSE) {
        int highest = 0;
        for (size_t i = 0; bus && i < bus->devices.count; i++) {
            highest = MAX(highest, bus->devices.items[i]->options.universe);
        }
        edit_number(context->document, device, "universe", highest + 1);
    }
    if (bus_has_addresses(chip->bus)) {
        edit_field(context->document, device, "address",
                   format_text("0x%02x", (unsigned)unused_address(bus, chip)).text);
    }
}

/* Finds the device's first run of unused channels, and returns its length. */
static unsigned unused_channel_run(const struct device *device, unsigned *first)
{
    unsigned channels = device->name && device->chip ? device->chip->channels : 0;
    unsigned run = 0;
    for (*first = 0; *first < channels && device_fixture(device, *first);) {
        ++*first;
    }
    while (*first + run < channels && !device_fixture(device, *first + run)) {
        run++;
    }
    return run;
}

static const struct device *device_with_room(const struct edit_context *context)
{
    const struct device *found = NULL;
    for (size_t i = context->show->rig.devices.count; i-- > 0;) {
        const struct device *device = &context->show->rig.devices.items[i];
        unsigned first;
        if (unused_channel_run(device, &first) > 0 &&
            device_or_fixture_is_selected(context, device)) {
            return device;
        }
        found = unused_channel_run(device, &first) > 0 ? device : found;
    }
    return found;
}

bool edit_add_fixture(const struct edit_context *context)
{
    struct document *document = context->document;
    const struct device *device = device_with_room(context);
    if (!device) {
        return false;
    }
    unsigned first;
    unsigned run = unused_channel_run(device, &first);
    unsigned width = chip_dims(device->chip) && run >= 3 ? 3 : 1;
    unsigned count = MIN(run / width, DEFAULT_PIXELS);
    struct node *fixture =
        add_named(context, "fixtures", REFERS_TARGET, count > 1 ? "strip" : "lamp");
    edit_field(document, fixture, "device", device->name);
    edit_number(document, fixture, "channel", first);
    edit_field(document, fixture, "colors", width == 3 ? "rgb" : "mono");
    edit_number(document, fixture, "count", count);
    edit_place_below(context, fixture, count);
    edit_add_track(context, field_text(fixture, "name"));
    selection_set(context->selection, fixture);
    return true;
}

void edit_add_group(const struct edit_context *context)
{
    struct document *document = context->document;
    struct selection members = *context->selection;
    *context->selection = (struct selection){0};
    struct node *group = add_named(context, "groups", REFERS_TARGET, "group");
    edit_container(document, group, "members");
    for (struct node *target = NULL; (target = next_named(document, REFERS_TARGET, target));) {
        if (selection_has(&members, target)) {
            edit_add_item(document, group, "members", field_text(target, "name"));
        }
    }
    selection_free(&members);
}

void edit_add_supply(struct document *document)
{
    struct short_string name = unused_name(document, REFERS_SUPPLY, "supply");
    struct node *rig = edit_container(document, document->root, "rig");
    edit_complete(document, edit_container(document, rig, "power"));
    struct node *supply = edit_add_item(document, rig, "supplies", NULL);
    edit_field(document, supply, "name", name.text);
    edit_complete(document, supply);
}

void edit_rig_field(const struct edit_context *context, struct node *object, const char *name,
                    const char *text)
{
    if (node_field(object, name)->kind == FIELD_VARIANT) {
        edit_variant(context->document, object, name, text);
    } else if (node_is_a(object, "fixture") && strcmp(name, "device") == 0 && text[0]) {
        edit_wire_to_device(context->document, object, text);
    } else {
        edit_field(context->document, object, name, text[0] ? text : NULL);
    }
}
