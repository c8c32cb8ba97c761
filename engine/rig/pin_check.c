#include "engine/rig/pin_check.h"

#include <string.h>

enum role { ROLE_RESET, ROLE_OUTPUT_ENABLE, ROLE_LATCH, ROLE_COUNT };

static const char *const role_labels[ROLE_COUNT] = {"RESET", "OE", "LAT"};

static const struct gpio_pin *pin_of(const struct bus *bus, enum role role)
{
    return role == ROLE_RESET   ? &bus->reset
           : role == ROLE_LATCH ? &bus->latch
                                : &bus->output_enable;
}

static bool is_same_line(const struct gpio_pin *a, const struct gpio_pin *b)
{
    return a->node && b->node && a->place.line == b->place.line &&
           strcmp(a->place.path, b->place.path) == 0;
}

static void check_line(const struct rig *rig, const struct bus *bus, enum role role,
                       problem_recorder *record_fault, struct problems *problems)
{
    const struct gpio_pin *pin = pin_of(bus, role);
    for (const struct bus *other = rig->buses.items; pin->node && other <= bus; other++) {
        for (enum role used = 0; used < (other == bus ? role : ROLE_COUNT); used++) {
            if ((used != role || role == ROLE_LATCH) && is_same_line(pin, pin_of(other, used))) {
                record_fault(problems, pin->node,
                             "line %d is already %s of bus \"%s\"; give this %s a line of its own",
                             pin->place.line, role_labels[used], other->name, role_labels[role]);
                return;
            }
        }
    }
}

static void check_gsclk(const struct rig *rig, const struct bus *bus,
                        problem_recorder *record_fault, struct problems *problems)
{
    const struct pwm_config *own = &bus->gsclk.place;
    for (const struct bus *other = rig->buses.items; own->path && other < bus; other++) {
        const struct pwm_config *used = &other->gsclk.place;
        if (used->path && strcmp(used->path, own->path) == 0 && used->channel == own->channel &&
            used->clock_hz != own->clock_hz) {
            record_fault(problems, bus->gsclk.node,
                         "bus \"%s\" runs this PWM output at %s; give both the same \"clock\"",
                         other->name, format_hertz(used->clock_hz).text);
            return;
        }
    }
}

void rig_check_pins(const struct rig *rig, problem_recorder *record_fault,
                    struct problems *problems)
{
    for (size_t i = 0; i < rig->buses.count; i++) {
        const struct bus *bus = &rig->buses.items[i];
        for (enum role role = 0; role < ROLE_COUNT; role++) {
            check_line(rig, bus, role, record_fault, problems);
        }
        check_gsclk(rig, bus, record_fault, problems);
        if (bus->type == BUS_SPI && bus_shares_wire(bus) && !bus->latch.node) {
            const struct bus *first = bus->first_on_wire;
            record_fault(problems, bus->node, "bus \"%s\" " SHARED_CHIP_SELECT_FAULT, bus->name,
                         (bus == first ? first->next_on_wire : first)->name);
        }
    }
}
