#include "engine/rig/rig_match.h"

#include <string.h>

#include "base/path.h"

static bool is_same_line(struct gpio_config a, struct gpio_config b)
{
    return path_same_or_equal(a.path, b.path) && a.line == b.line;
}

static bool is_same_text(const char *a, const char *b)
{
    return a && b ? strcmp(a, b) == 0 : a == b;
}

static bool is_same_wiring(const struct wiring *a, const struct wiring *b)
{
    return path_same_or_equal(a->path, b->path) && is_same_line(a->reset, b->reset) &&
           is_same_line(a->output_enable, b->output_enable) && is_same_line(a->latch, b->latch) &&
           path_same_or_equal(a->gsclk.path, b->gsclk.path) &&
           a->gsclk.channel == b->gsclk.channel && a->gsclk.clock_hz == b->gsclk.clock_hz &&
           is_same_text(a->network.host, b->network.host) &&
           is_same_text(a->network.interface, b->network.interface) &&
           a->network.priority == b->network.priority;
}

static bool has_same_currents(const struct device *a, const struct device *b)
{
    struct chip_setup first = device_setup(a);
    struct chip_setup second = device_setup(b);
    bool same = a->current_ma == b->current_ma && a->rext_ohms == b->rext_ohms;
    for (size_t i = 0; same && i < CHIP_MAX_CURRENTS; i++) {
        same = first.channel_ma[i] == second.channel_ma[i];
    }
    return same;
}

static bool is_same_device(const struct device *a, const struct device *b)
{
    return a->chip == b->chip && a->address == b->address && has_same_currents(a, b) &&
           a->options.pwm_hz == b->options.pwm_hz && a->options.invert == b->options.invert &&
           a->options.drive == b->options.drive && a->options.universe == b->options.universe;
}

static bool is_same_bus(const struct bus *a, const struct bus *b)
{
    bool same = a->type == b->type && a->clock_hz == b->clock_hz && a->shared == b->shared &&
                a->one_address == b->one_address &&
                a->first_on_wire->index == b->first_on_wire->index &&
                is_same_wiring(&a->wiring, &b->wiring) && a->devices.count == b->devices.count;
    for (size_t i = 0; same && i < a->devices.count; i++) {
        same = is_same_device(a->devices.items[i], b->devices.items[i]);
    }
    return same;
}

bool rigs_have_same_wiring(const struct rig *a, const struct rig *b)
{
    bool same = a->buses.count == b->buses.count;
    for (size_t i = 0; same && i < a->buses.count; i++) {
        same = is_same_bus(&a->buses.items[i], &b->buses.items[i]);
    }
    return same;
}
