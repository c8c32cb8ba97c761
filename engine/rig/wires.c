#include "engine/rig/wires.h"

#include <string.h>

static bool is_wired(const struct bus *bus)
{
    return bus->type != BUS_E131 && bus->devices.count > 0;
}

static struct short_string controller_of(const struct bus *bus)
{
    return spi_controller_of(bus->type == BUS_SPI ? text_or_empty(bus->path) : "");
}

/* Returns an earlier bus on the same wire, or NULL. */
static struct bus *find_earlier(const struct rig *rig, const struct bus *bus)
{
    struct short_string controller = controller_of(bus);
    for (struct bus *other = rig->buses.items; other < bus; other++) {
        bool has_same_name =
            bus->wire_name && other->wire_name && strcmp(bus->wire_name, other->wire_name) == 0;
        if (is_wired(other) &&
            (has_same_name ||
             (controller.text[0] && strcmp(controller.text, controller_of(other).text) == 0))) {
            return other;
        }
    }
    return NULL;
}

void rig_link_wires(struct rig *rig)
{
    for (size_t i = 0; i < rig->buses.count; i++) {
        struct bus *bus = &rig->buses.items[i];
        struct bus *last = is_wired(bus) && i < MAX_BUSES ? find_earlier(rig, bus) : NULL;
        bus->first_on_wire = last ? last->first_on_wire : bus;
        while (last && last->next_on_wire) {
            last = last->next_on_wire;
        }
        if (last) {
            last->next_on_wire = bus;
        }
    }
}

/* Each SPI transfer has a clock of its own, but a multiplexer's branches all get their parent's. */
void bus_check_wire(const struct bus *bus, struct problems *problems)
{
    const struct bus *first = bus->first_on_wire;
    const struct node *at = node_place(bus->node, "wire");
    if ((bus->type == BUS_SPI) != (first->type == BUS_SPI)) {
        problems_error(problems, at,
                       "an %s bus cannot share a wire with the %s bus \"%s\"; give it another "
                       "\"wire\"",
                       bus_type_label((enum bus_type)bus->type),
                       bus_type_label((enum bus_type)first->type), text_or_empty(first->name));
    } else if (bus->type != BUS_SPI && bus->clock_hz != first->clock_hz) {
        problems_error(problems, node_place(bus->node, "clock"),
                       "bus \"%s\" is on the same wire, at %s; give both the same \"clock\"",
                       text_or_empty(first->name), format_hertz(first->clock_hz).text);
    }
}

struct short_string wire_label(const struct bus *bus)
{
    const struct bus *first = bus->first_on_wire;
    const struct bus *second = first->next_on_wire;
    if (!second) {
        return format_text("bus \"%s\"", first->name);
    }
    size_t more = 0;
    for (const struct bus *other = second->next_on_wire; other; other = other->next_on_wire) {
        more++;
    }
    return more > 0 ? format_text("the wire of buses \"%s\", \"%s\" and %zu more", first->name,
                                  second->name, more)
                    : format_text("the wire of buses \"%s\" and \"%s\"", first->name, second->name);
}
