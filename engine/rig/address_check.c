#include "engine/rig/address_check.h"

static void check_address_possible(const struct device *device, struct problems *problems)
{
    const struct chip *chip = device->chip;
    const struct node *at = node_find(device->node, "address");
    int address = device->address;
    if (address >= chip->first_address && address <= chip->last_address) {
        if (address < FIRST_FREE_ADDRESS || address > LAST_FREE_ADDRESS) {
            problems_warning(problems, at,
                             "I2C reserves 0x%02x, so some adapters and chips may not allow it; if "
                             "in doubt, choose another with the address pins",
                             address);
        }
        return;
    }
    if (chip->addresses_inferred && address >= FIRST_FREE_ADDRESS && address <= LAST_FREE_ADDRESS) {
        problems_warning(
            problems, at,
            "a %s is believed to use 0x%02x to 0x%02x, not 0x%02x; check its address pins",
            chip->label, chip->first_address, chip->last_address, address);
    } else {
        problems_error(problems, at,
                       "a %s cannot be at 0x%02x; use the address that its pins set, from "
                       "\"0x%02x\" to \"0x%02x\"",
                       chip->label, address, chip->first_address, chip->last_address);
    }
}

/* Describes what else responds to the device's address. Returns "" if nothing does. */
static struct short_string find_conflict(const struct device *device,
                                         const struct problems *problems)
{
    const struct bus *bus = device->bus;
    for (size_t i = 0; i < MIN(bus->devices.count, MAX_ADDRESSED_DEVICES); i++) {
        const struct device *other = bus->devices.items[i];
        if (other->chip && other->chip->all_call && other->chip->all_call == device->address) {
            return format_text("the All Call address of a %s", other->chip->label);
        }
        if (other->chip && other->chip->sub_call && other->chip->sub_call == device->address &&
            !chips_are_compatible(other->chip, device->chip)) {
            return format_text("a Sub Call address of a %s", other->chip->label);
        }
        if (i < device->index_on_bus && other->address == device->address &&
            problems_accept(problems, other->node, "address")) {
            return format_text("the address of \"%s\"", text_or_empty(other->name));
        }
    }
    for (size_t i = 0; i < bus->other_addresses.count; i++) {
        if (bus->other_addresses.items[i].address == device->address) {
            return format_text("one of the \"other_addresses\"");
        }
    }
    return (struct short_string){0};
}

static void check_universe(const struct device *device, struct problems *problems)
{
    for (size_t i = 0; device->bus && i < MIN(device->index_on_bus, MAX_ADDRESSED_DEVICES); i++) {
        const struct device *other = device->bus->devices.items[i];
        if (other->options.universe == device->options.universe) {
            problems_error(problems, node_place(device->node, "universe"),
                           "\"%s\" is universe %d too; give each its own \"universe\"",
                           text_or_empty(other->name), device->options.universe);
            return;
        }
    }
}

static void check_address(const struct device *device, struct problems *problems)
{
    const struct node *at = node_find(device->node, "address");
    if (!bus_has_addresses(device->chip->bus)) {
        if (at) {
            problems_error(problems, at, "a %s has no address, only its %s; remove it",
                           device->chip->label,
                           device->chip->bus == BUS_SPI ? "place in the chain" : "\"universe\"");
        }
        return;
    }
    if (!at) {
        problems_error(problems, device->node,
                       "\"address\" is missing; add the one that the pins set, such as \"0x%02x\"",
                       device->chip->first_address);
        return;
    }
    if (problems_accept(problems, device->node, "address")) {
        check_address_possible(device, problems);
    }
    if (device->bus && problems_accept(problems, device->node, "address")) {
        struct short_string conflict = find_conflict(device, problems);
        if (conflict.text[0]) {
            problems_error(problems, at,
                           "0x%02x is already %s on bus \"%s\"; set the address pins to a free one",
                           device->address, conflict.text, device->bus->name);
        }
    }
}

void device_check_address(const struct device *device, struct problems *problems)
{
    check_address(device, problems);
    if (device->chip->settings & HAS_UNIVERSE) {
        check_universe(device, problems);
    }
}
