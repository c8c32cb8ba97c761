#include "engine/encode/fit.h"

#include <math.h>
#include <string.h>

#include "devices/lightness.h"
#include "engine/rig/supply_lookup.h"

/* In L*. Starting or stopping a blink changes no duty, but is very noticeable. */
#define BLINK_VISIBILITY 50

#define REQUIRED INFINITY /* the visibility of a change that may not be postponed */

static float visibility_of(const struct device *device, double shown, double wanted)
{
    if (shown > wanted && device_is_limited(device)) {
        return REQUIRED;
    }
    return (float)fabs(lightness_of(shown) - lightness_of(wanted));
}

static uint32_t blinking_channels(const struct chip_layout *layout, const union bank *bank)
{
    uint32_t channels = 0;
    for (unsigned i = 0; i < layout->map->blinker_count; i++) {
        channels |=
            selectors_matching(layout_selectors(layout, bank), layout->map->blinkers[i].selector);
    }
    return channels;
}

/*
 * Lists each level, with its current, as a separate change. If control registers change too, the
 * levels depend on them, so the whole chip is one change.
 */
static void list_changes(struct fitter *fitter, const struct chip_plan *chip, size_t index)
{
    const struct register_range *range = &chip->ranges[index];
    uint64_t dirty = range_mismatches(range, &chip->held);
    struct change whole = {0, (uint8_t)chip->device->index_on_bus, ALL_REGISTERS};
    for (unsigned channel = 0; channel < chip->layout.channels; channel++) {
        struct change one = {
            visibility_of(chip->device, layout_duty(&chip->layout, &chip->held, channel),
                          chip->duties[index].of[channel]),
            whole.chip,
            registers_from(LEVELS, 1U << channel) | registers_from(CURRENTS, 1U << channel)};
        whole.visibility = MAX(whole.visibility, one.visibility);
        if (!(dirty & CONTROL_REGISTERS) && dirty & one.mask) {
            fitter->changes[fitter->change_count++] = one;
        }
    }
    if (dirty & CONTROL_REGISTERS) {
        if (blinking_channels(&chip->layout, &chip->held) !=
            blinking_channels(&chip->layout, &range->low)) {
            whole.visibility = MAX(whole.visibility, (float)BLINK_VISIBILITY);
        }
        fitter->changes[fitter->change_count++] = whole;
    }
}

static void list_level_changes(struct fitter *fitter, const struct level_chip *chip)
{
    const struct chip *type = chip->device->chip;
    for (unsigned channel = 0; chip->is_dirty && channel < type->channels; channel++) {
        if (chip->next[channel] != chip->held[channel]) {
            double shown = (double)chip->held[channel] / type->levels->steps;
            fitter->changes[fitter->change_count++] =
                (struct change){visibility_of(chip->device, shown, chip->duties[channel]),
                                (uint8_t)chip->device->index_on_bus, BIT(channel)};
        }
    }
}

bool level_chip_must_change(const struct level_chip *chip)
{
    bool is_limited = chip->is_dirty && device_is_limited(chip->device);
    for (unsigned channel = 0; is_limited && channel < chip->device->chip->channels; channel++) {
        if (chip->next[channel] < chip->held[channel]) {
            return true;
        }
    }
    return false;
}

static int compare_changes(const void *left, const void *right)
{
    const struct change *a = left;
    const struct change *b = right;
    int order = COMPARE(b->visibility, a->visibility);
    order = order ? order : COMPARE(a->chip, b->chip);
    return order ? order : COMPARE(a->mask, b->mask);
}

static void postpone(struct fitter *fitter, const struct plan *plan, const struct change *change)
{
    if (change->chip >= plan->chips.count) {
        fitter->postponed[change->chip] |= (uint16_t)change->mask;
        return;
    }
    const union bank *held = &plan->chips.items[change->chip].held;
    struct register_range *range = &fitter->ranges[change->chip];
    bank_copy(&range->low, held, change->mask);
    bank_copy(&range->high, held, change->mask);
    bank_copy(&range->best, held, change->mask);
}

/* Packs the first `count` changes. The others keep their old values. */
static const struct frame_builder *pack_first(struct fitter *fitter, struct bus_packer *packer,
                                              const struct oversized_frame *frame, size_t count,
                                              struct traffic *traffic)
{
    const struct plan *plan = frame->plan;
    const struct register_range *ranges[MAX_ADDRESSED_DEVICES];
    for (size_t i = 0; i < plan->chips.count; i++) {
        fitter->ranges[i] = plan->chips.items[i].ranges[frame->index];
        ranges[i] = &fitter->ranges[i];
    }
    memset(fitter->postponed, 0, sizeof fitter->postponed);
    for (size_t i = count; i < fitter->change_count; i++) {
        postpone(fitter, plan, &fitter->changes[i]);
    }
    for (size_t i = plan->chips.count; i < packer->settings->setup->chip_count; i++) {
        frame->states[i] = frame->previous[i];
    }
    level_planner_put(frame->levels, fitter->postponed, frame->states);
    return bus_packer_pack(
        packer, &(struct frame_change){frame->previous, frame->states, plan, ranges}, traffic);
}

const struct frame_builder *fitter_pack(struct fitter *fitter, struct bus_packer *packer,
                                        const struct oversized_frame *frame,
                                        struct traffic *traffic)
{
    const struct bus_setup *setup = packer->settings->setup;
    fitter->change_count = 0;
    for (size_t i = 0; i < setup->chip_count; i++) {
        if (i < frame->plan->chips.count) {
            list_changes(fitter, &frame->plan->chips.items[i], frame->index);
        } else {
            list_level_changes(fitter, level_planner_chip(frame->levels, i));
        }
    }
    array_sort(fitter->changes, fitter->change_count, sizeof(struct change), compare_changes);
    size_t fitting = frame->clocks > 0;
    while (fitting < fitter->change_count && fitter->changes[fitting].visibility == REQUIRED) {
        fitting++;
    }
    size_t too_many = frame->clocks > 0 ? fitter->change_count : 0;
    while (fitting + 1 < too_many) {
        size_t middle = (fitting + too_many) / 2;
        if (!pack_first(fitter, packer, frame, middle, traffic)) {
            return NULL;
        }
        bool fits = (int64_t)traffic_measure(*traffic, setup->rules.type).clocks <= frame->clocks;
        *(fits ? &fitting : &too_many) = middle;
    }
    return pack_first(fitter, packer, frame, fitting, traffic);
}

double plan_error(const struct plan *plan, size_t index)
{
    double worst = 0;
    for (size_t i = 0; i < plan->chips.count; i++) {
        const struct chip_plan *chip = &plan->chips.items[i];
        for (unsigned channel = 0; channel < chip->layout.channels; channel++) {
            double wanted = chip->duties[index].of[channel];
            wanted = chip->layout.dims ? wanted : wanted >= 0.5;
            worst = fmax(worst, fabs(layout_duty(&chip->layout, &chip->held, channel) - wanted));
        }
    }
    return worst;
}
