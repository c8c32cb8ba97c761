#include "engine/encode/fit.h"

#include <math.h>

/* Starting or stopping a blink changes no duty, but is very noticeable. */
#define BLINK_VISIBILITY 0.5

/* Perceived brightness is roughly the square root of the duty. */
static float visibility_of(const struct chip_plan *chip, size_t index, unsigned channel)
{
    double shown = layout_duty(&chip->layout, &chip->held, channel);
    return (float)fabs(sqrt(shown) - sqrt((double)chip->duties[index].of[channel]));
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
 * Lists each level as a separate change. If control registers change too, the levels depend on
 * them, so the whole chip is one change.
 */
static void list_changes(struct fitter *fitter, const struct chip_plan *chip, size_t index)
{
    const struct register_range *range = &chip->ranges[index];
    uint32_t dirty = range_mismatches(range, &chip->held);
    struct change whole = {0, (uint8_t)chip->device->index_on_bus, UINT32_MAX};
    for (unsigned channel = 0; channel < chip->layout.channels; channel++) {
        struct change one = {visibility_of(chip, index, channel), whole.chip,
                             (uint32_t)BIT(VEC16_SIZE + channel)};
        whole.visibility = MAX(whole.visibility, one.visibility);
        if (!(dirty & CONTROL_REGISTERS) && dirty & one.registers) {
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

static int compare_changes(const void *left, const void *right)
{
    const struct change *a = left;
    const struct change *b = right;
    int order = COMPARE(b->visibility, a->visibility);
    order = order ? order : COMPARE(a->chip, b->chip);
    return order ? order : COMPARE(a->registers, b->registers);
}

/* Packs the first `count` changes. The registers of the others are pinned to their old values. */
static const struct frame_builder *pack_first(struct fitter *fitter, struct register_packer *packer,
                                              const struct plan *plan, size_t index, size_t count)
{
    const struct register_range *ranges[MAX_ADDRESSED_DEVICES];
    for (size_t i = 0; i < plan->chips.count; i++) {
        fitter->ranges[i] = plan->chips.items[i].ranges[index];
        ranges[i] = &fitter->ranges[i];
    }
    for (size_t i = count; i < fitter->change_count; i++) {
        const struct change *change = &fitter->changes[i];
        const union bank *held = &plan->chips.items[change->chip].held;
        struct register_range *range = &fitter->ranges[change->chip];
        bank_copy(&range->low, held, change->registers);
        bank_copy(&range->high, held, change->registers);
        bank_copy(&range->best, held, change->registers);
    }
    return register_packer_pack(packer, plan, ranges);
}

static double worst_error(const struct plan *plan, size_t index,
                          const struct frame_builder *builder)
{
    double worst = 0;
    for (size_t i = 0; i < plan->chips.count; i++) {
        const struct chip_plan *chip = &plan->chips.items[i];
        for (unsigned channel = 0; channel < chip->layout.channels; channel++) {
            double wanted = chip->duties[index].of[channel];
            wanted = chip->layout.dims ? wanted : wanted >= 0.5;
            double shown = layout_duty(&chip->layout, &builder->chips[i].held, channel);
            worst = fmax(worst, fabs(shown - wanted));
        }
    }
    return worst;
}

const struct frame_builder *fitter_pack(struct fitter *fitter, struct register_packer *packer,
                                        const struct plan *plan, size_t index, int64_t clocks,
                                        double *error)
{
    fitter->change_count = 0;
    for (size_t i = 0; i < plan->chips.count; i++) {
        list_changes(fitter, &plan->chips.items[i], index);
    }
    array_sort(fitter->changes, fitter->change_count, sizeof(struct change), compare_changes);
    size_t fitting = clocks > 0;
    size_t too_many = clocks > 0 ? fitter->change_count : 0;
    while (fitting + 1 < too_many) {
        size_t middle = (fitting + too_many) / 2;
        const struct frame_builder *builder = pack_first(fitter, packer, plan, index, middle);
        bool fits =
            (int64_t)traffic_measure(traffic_in(&builder->packed), packer->rules.type).clocks <=
            clocks;
        *(fits ? &fitting : &too_many) = middle;
    }
    const struct frame_builder *builder = pack_first(fitter, packer, plan, index, fitting);
    *error = worst_error(plan, index, builder);
    return builder;
}
