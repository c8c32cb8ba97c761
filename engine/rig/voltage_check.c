#include "engine/rig/voltage_check.h"

#include "devices/chips/chip_table.h"
#include "engine/rig/supply_lookup.h"

#define ROUNDING_VOLTS 1e-6

/* The outputs of one type of chip whose LEDs are on one supply. */
struct outputs {
    size_t device_count;
    const struct device *first_device, *last_device;
    const struct patch_span *highest; /* the span with the highest LED voltage */
    double max_led_volts;
};

static void add_span(struct outputs *outputs, const struct patch_span *span)
{
    outputs->device_count += span->device != outputs->last_device;
    outputs->first_device = outputs->first_device ? outputs->first_device : span->device;
    outputs->last_device = span->device;
    for (unsigned channel = span->device_channel; channel < span_end(span); channel++) {
        if (!outputs->highest || span_led_volts(span, channel) > outputs->max_led_volts) {
            outputs->highest = span;
            outputs->max_led_volts = span_led_volts(span, channel);
        }
    }
}

/* `outputs` has an entry for each supply. */
static void find_outputs(const struct rig *rig, const struct chip *chip, struct outputs *outputs)
{
    for (size_t i = 0; i < rig->devices.count; i++) {
        const struct device *device = &rig->devices.items[i];
        bool counts = device->chip == chip && chip_drives_leds_directly(chip, &device->options);
        for (size_t j = 0; counts && j < device->spans.count; j++) {
            add_span(&outputs[span_supply(&device->spans.items[j])->index],
                     &device->spans.items[j]);
        }
    }
}

/* An unlit LED drops almost nothing, so an output that is off carries the supply's voltage. */
static void check_output_rating(const struct supply *supply, const struct outputs *outputs,
                                problem_recorder *record_fault, struct problems *problems)
{
    const struct chip *chip = outputs->first_device->chip;
    double max_volts = chip->volts.max_output_volts;
    size_t more = outputs->device_count - 1;
    if (max_volts > 0 && supply->supply_volts > max_volts) {
        record_fault(problems, node_place(supply->node, "supply_volts"),
                     "%g V would damage \"%s\"%s: the outputs of a %s are rated for %g V, and an "
                     "unlit LED passes the whole voltage on; use a supply of at most %g V",
                     supply->supply_volts, outputs->first_device->name,
                     more > 0 ? format_text(" and %zu more", more).text : "", chip->label,
                     max_volts, max_volts);
    }
}

static void check_headroom(const struct supply *supply, const struct outputs *outputs,
                           struct problems *problems)
{
    const struct fixture *fixture = outputs->highest->fixture;
    const struct device *device = outputs->highest->device;
    double needed_volts = device->chip->volts.headroom_volts;
    double left_volts = supply->supply_volts - outputs->max_led_volts;
    if (left_volts < needed_volts - ROUNDING_VOLTS) {
        problems_warning(
            problems,
            node_place(fixture->led_volts.count > 0 ? fixture->node : supply->node, "led_volts"),
            "the %g V LEDs of \"%s\" leave only %.3g V on the outputs of \"%s\", and a %s needs "
            "%g V to regulate its current, so they will be dim and uneven; use a supply of at "
            "least %.4g V, or fewer LEDs in series",
            outputs->max_led_volts, fixture->name, left_volts, device->name, device->chip->label,
            needed_volts, outputs->max_led_volts + needed_volts);
    }
}

static void check_logic_volts(const struct supply *power, const struct chip *chip,
                              problem_recorder *record_fault, struct problems *problems)
{
    const struct voltage_rating *rating = &chip->volts;
    if (rating->max_logic_volts > 0 && (power->logic_volts < rating->min_logic_volts ||
                                        power->logic_volts > rating->max_logic_volts)) {
        record_fault(problems, node_place(power->node, "logic_volts"),
                     "a %s runs on %g to %g V, not %g; change the logic supply", chip->label,
                     rating->min_logic_volts, rating->max_logic_volts, power->logic_volts);
    }
}

void rig_check_voltages(const struct rig *rig, problem_recorder *record_fault,
                        struct problems *problems)
{
    for (size_t type = 0; rig->power.node && chip_at(type); type++) {
        if (!rig_uses_chip(rig, chip_at(type))) {
            continue;
        }
        check_logic_volts(&rig->power, chip_at(type), record_fault, problems);
        struct outputs outputs[MAX_SUPPLIES] = {0};
        find_outputs(rig, chip_at(type), outputs);
        for (size_t i = 0; i < rig_supply_count(rig); i++) {
            if (outputs[i].device_count > 0) {
                check_output_rating(rig_supply(rig, i), &outputs[i], record_fault, problems);
                check_headroom(rig_supply(rig, i), &outputs[i], problems);
            }
        }
    }
}
