#include "engine/rig/supply_check.h"

#include "engine/rig/drive.h"
#include "engine/rig/supply_lookup.h"

static bool check_led_volts(const struct supply *supply, const struct node *at, double volts,
                            struct problems *problems)
{
    bool is_too_high = supply && supply->supply_volts > 0 && volts > supply->supply_volts;
    if (is_too_high) {
        problems_error(problems, at,
                       "LEDs of %g V cannot light from a supply of %g V; correct one of the two",
                       volts, supply->supply_volts);
    }
    return !is_too_high;
}

static void check_fixture(const struct fixture *fixture, struct problems *problems)
{
    size_t count = fixture->led_volts.count;
    if (count > 1 && fixture->width > 0 && count != fixture->width) {
        problems_error(problems, node_find(fixture->node, "led_volts"),
                       "there are %zu voltages, but a pixel has %u channel%s; give one for each, "
                       "or one for all",
                       count, fixture->width, plural(fixture->width));
    }
    for (size_t i = 0; i < count; i++) {
        const struct voltage *led = &fixture->led_volts.items[i];
        bool is_valid = true;
        for (size_t j = 0; is_valid && j < fixture->spans.count; j++) {
            is_valid = check_led_volts(span_supply(&fixture->spans.items[j]), led->node, led->volts,
                                       problems);
        }
    }
}

/* Returns the current of the supply's outputs that cannot be dimmed, with all of them on. */
static double undimmable_ma(const struct rig *rig, const struct supply *supply)
{
    double total_ma = 0;
    for (size_t i = 0; i < rig->devices.count; i++) {
        const struct device *device = &rig->devices.items[i];
        for (size_t j = 0; j < device->spans.count; j++) {
            const struct patch_span *span = &device->spans.items[j];
            total_ma += span_supply(span) == supply && !span_dims(span) ? span_full_ma(span) : 0;
        }
    }
    return total_ma;
}

/* Live levels can switch on anything, so the limit must hold whatever the show does. */
static void check_dimming(const struct rig *rig, const struct supply *supply,
                          struct problems *problems)
{
    const struct node *at = node_place(supply->node, "dim_to_limit");
    double fixed_ma = undimmable_ma(rig, supply);
    if (!node_find(supply->node, "limit_ma")) {
        problems_error(problems, at, "there is no limit to dim to; add \"limit_ma\"");
    } else if (supply->limit_ma > 0 && fixed_ma > supply->limit_ma) {
        problems_error(problems, at,
                       "the outputs that cannot be dimmed draw up to %s, above the limit of %s; "
                       "raise \"limit_ma\", or give them another \"supply\"",
                       format_current(fixed_ma).text, format_current(supply->limit_ma).text);
    }
}

void rig_check_supplies(const struct rig *rig, struct problems *problems)
{
    const struct node *list = node_find(rig->node, "supplies");
    if (rig->supplies.count >= MAX_SUPPLIES) {
        problems_error(problems, list,
                       "there are %zu supplies, and the limit is %d besides \"power\"; split the "
                       "rig across several players",
                       rig->supplies.count, MAX_SUPPLIES - 1);
        return;
    }
    if (rig->supplies.count > 0 && !rig->power.node) {
        problems_error(problems, list,
                       "these supplies are in addition to \"power\", which is missing; move the "
                       "main one there, without its name");
    }
    for (size_t i = 0; i < rig_supply_count(rig); i++) {
        const struct supply *supply = rig_supply(rig, i);
        check_led_volts(supply, node_place(supply->node, "led_volts"), supply->led_volts, problems);
        if (supply->dim_to_limit) {
            check_dimming(rig, supply, problems);
        }
    }
    for (size_t i = 0; i < rig->fixtures.count; i++) {
        check_fixture(&rig->fixtures.items[i], problems);
    }
}
