#include "engine/encode/tactics/blinkers.h"

#include "engine/encode/tactics/blink_view.h"

static void program_blinker(const struct plan *plan, struct chip_plan *chip,
                            const struct blink_allocation *allocation)
{
    const struct chip_layout *layout = &chip->layout;
    const struct blinker *blinker = &layout->map->blinkers[allocation->blinker];
    const struct group_dimmer *group = allocation->blinker == 0 ? layout->map->group_dimmer : NULL;
    for (size_t i = plan_index_of(plan, allocation->ready_frame);
         i < plan_index_of(plan, allocation->end_frame); i++) {
        struct register_range *range = &chip->ranges[i];
        range_pin(range, layout, blinker->period_register, allocation->period);
        range_pin(range, layout, blinker->duty_register, allocation->duty);
        if (group) {
            range_pin(range, layout, group->mode_register, group->mode_blink);
        }
        range->notes |= tactic_note(TACTIC_BLINKERS);
        chip->changed = true;
    }
    /*
     * The mode takes effect before the STOP, so no channel may use the group in the frame before it
     * changes.
     */
    size_t end = plan_index_of(plan, allocation->end_frame + 1);
    for (size_t i = plan_index_of(plan, allocation->ready_frame - 1); group && i < end; i++) {
        chip->ranges[i].group_taken = true;
    }
}

static void put_on_blinker(const struct plan *plan, struct chip_plan *chip, size_t index,
                           const struct duties *lit, uint32_t channels, unsigned selector)
{
    struct register_range *range = &chip->ranges[index];
    channels &= ~(uint32_t)(range->blinking | range->breathing);
    for (uint64_t left = channels; left;) {
        unsigned channel = bits_pop(&left);
        chip->duties[index].of[channel] = lit->of[channel];
    }
    if (chip->layout.dims && tactic_in(plan->tactics, TACTIC_TOLERANCE)) {
        range_set_level_ranges(range, &chip->layout, &chip->duties[index]);
    } else if (chip->layout.dims) {
        range_set_nearest_levels(range, &chip->layout, &chip->duties[index]);
    }
    range->blinking |= (uint16_t)channels;
    range->full &= (uint16_t)~range->blinking;
    range_select(range, &chip->layout, channels, selector);
}

void blinkers_apply(struct plan *plan, const struct allocations *allocations)
{
    for (size_t i = 0; i < allocations->blinks.count; i++) {
        const struct blink_allocation *allocation = &allocations->blinks.items[i];
        struct chip_plan *chip = &plan->chips.items[allocation->device->index_on_bus];
        program_blinker(plan, chip, allocation);
        size_t end = plan_index_of(plan, allocation->end_frame);
        for (size_t first = plan_index_of(plan, allocation->first_frame); first < end;
             first += READ_FRAMES) {
            size_t count = MIN(READ_FRAMES, end - first);
            struct blink_view view;
            blink_view_read(&view, plan->source, chip->device, allocation->hint_id,
                            plan->first_frame + (int64_t)first, count);
            for (size_t j = 0; j < count; j++) {
                put_on_blinker(plan, chip, first + j, &view.lit[j], view.channels[j],
                               chip->layout.map->blinkers[allocation->blinker].selector);
            }
        }
    }
}
