#include "editor/model/rig_edits.h"

#include <string.h>

#include "editor/model/references.h"

enum { DEFAULT_I2C_HZ = 400000, DEFAULT_SPI_HZ = 8000000 };

struct node *edit_add_to_rig(const struct edit_context *context, const char *list,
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
    struct node *bus = edit_add_to_rig(context, "buses", REFERS_BUS, "bus");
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

bool device_or_fixture_is_selected(const struct edit_context *context, const struct device *device)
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
            (bus_has_addresses(chip->bus)
                 ? !unused_address(bus, chip) || bus->devices.count >= MAX_ADDRESSED_DEVICES
                 : chip->bus == BUS_SPI && bus->devices.count >= MAX_CHAINED_DEVICES)) {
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
    struct node *device = edit_add_to_rig(context, "devices", REFERS_DEVICE, "chip");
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

struct node *edit_copy_device(const struct edit_context *context, const struct device *device)
{
    static const char *const own_fields[] = {"name",    "chip",     "bus",
                                             "address", "universe", "offset"};
    struct document *document = context->document;
    struct selection selection = {0};
    selection_set(&selection, device->node);
    edit_add_device(&(struct edit_context){document, context->show, &selection, NULL},
                    device->chip);
    struct node *copy = selection.primary;
    selection_free(&selection);
    for (const struct node *field = device->node->first_child; copy && field; field = field->next) {
        bool is_own = false;
        for (size_t i = 0; i < COUNT_OF(own_fields); i++) {
            is_own |= strcmp(field->key, own_fields[i]) == 0;
        }
        if (!is_own) {
            document_append(document, copy,
                            build_copy(&document->builder, NULL, field->key, field));
        }
    }
    return copy;
}

void edit_add_group(const struct edit_context *context, const char *stem)
{
    struct document *document = context->document;
    struct selection members = *context->selection;
    *context->selection = (struct selection){0};
    struct node *group = edit_add_to_rig(context, "groups", REFERS_TARGET, stem);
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
