#include "engine/encode/tactics/blinkers.h"

#include "engine/encode/tactics/blink_view.h"

static void program_blinker(const struct plan *plan, struct chip_plan *chip,
                            const struct blink_booking *booking)
{
    const struct chip_layout *layout = &chip->layout;
    const struct blinker *blinker = &layout->map->blinkers[booking->blinker];
    const struct group_dimmer *group = booking->blinker == 0 ? layout->map->group_dimmer : NULL;
    for (size_t i = plan_index_of(plan, booking->ready_frame);
         i < plan_index_of(plan, booking->end_frame); i++) {
        struct wish *wish = &chip->wishes[i];
        wish_pin(wish, layout, blinker->period_register, booking->period);
        wish_pin(wish, layout, blinker->duty_register, booking->duty);
        if (group) {
            wish_pin(wish, layout, group->mode_register, group->mode_blink);
        }
        wish->notes |= tactic_note(TACTIC_BLINKERS);
        chip->changed = true;
    }
    /* The mode acts before the STOP, so it changes only after a frame in which no channel used
     * it. */
    size_t end = plan_index_of(plan, booking->end_frame + 1);
    for (size_t i = plan_index_of(plan, booking->ready_frame - 1); group && i < end; i++) {
        chip->wishes[i].group_taken = true;
    }
}

static void put_on_blinker(const struct plan *plan, struct chip_plan *chip, size_t index,
                           const struct duties *lit, uint32_t channels, unsigned selector)
{
    struct wish *wish = &chip->wishes[index];
    channels &= ~(uint32_t)(wish->blinking | wish->breathing);
    for (uint64_t left = channels; left;) {
        unsigned channel = bits_pop(&left);
        chip->duties[index].of[channel] = lit->of[channel];
    }
    if (chip->layout.dims && tactic_in(plan->tactics, TACTIC_TOLERANCE)) {
        wish_set_level_ranges(wish, &chip->layout, &chip->duties[index]);
    } else if (chip->layout.dims) {
        wish_set_nearest_levels(wish, &chip->layout, &chip->duties[index]);
    }
    wish->blinking |= (uint16_t)channels;
    wish->full &= (uint16_t)~wish->blinking;
    wish_select(wish, &chip->layout, channels, selector);
}

void blinkers_apply(struct plan *plan, const struct blink_bookings *bookings)
{
    for (size_t i = 0; i < bookings->list.count; i++) {
        const struct blink_booking *booking = &bookings->list.items[i];
        struct chip_plan *chip = &plan->chips.items[booking->device->place_on_bus];
        program_blinker(plan, chip, booking);
        size_t end = plan_index_of(plan, booking->end_frame);
        for (size_t first = plan_index_of(plan, booking->first_frame); first < end;
             first += STRIP_FRAMES) {
            size_t count = MIN(STRIP_FRAMES, end - first);
            struct blink_view view;
            blink_view_sample(&view, plan->sampler, chip->device, booking->cue,
                              plan->first_frame + (int64_t)first, count);
            for (size_t j = 0; j < count; j++) {
                put_on_blinker(plan, chip, first + j, &view.lit[j], view.channels[j],
                               chip->layout.map->blinkers[booking->blinker].selector);
            }
        }
    }
}
