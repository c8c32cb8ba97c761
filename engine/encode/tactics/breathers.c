#include "engine/encode/tactics/breathers.h"

static void hold_at_top(const struct plan *plan, struct chip_plan *chip, size_t index,
                        const struct duties *top, uint32_t channels)
{
    struct wish *wish = &chip->wishes[index];
    wish->breathing |= (uint16_t)channels;
    for (uint64_t left = channels; left;) {
        unsigned channel = bits_pop(&left);
        chip->duties[index].of[channel] = top->of[channel];
    }
    wish_set_nearest_levels(wish, &chip->layout, &chip->duties[index]);
    if (tactic_in(plan->tactics, TACTIC_TOLERANCE)) {
        wish_set_level_ranges(wish, &chip->layout, &chip->duties[index]);
    }
    chip->changed = true;
}

void breathers_apply(struct plan *plan, const struct breath_bookings *bookings)
{
    for (size_t i = 0; i < bookings->by_start.count; i++) {
        const struct breath_booking *booking = &bookings->by_start.items[i];
        size_t end = plan_index_of(plan, booking->end_frame);
        for (size_t first = plan_index_of(plan, booking->breathing.first_frame); first < end;
             first += STRIP_FRAMES) {
            struct duties top[STRIP_FRAMES];
            struct sample_request request = {booking->device, plan->first_frame + (int64_t)first,
                                             MIN(STRIP_FRAMES, end - first), booking->cue,
                                             HOLD_LIT};
            sampler_run(plan->sampler, &request, top[0].of, LANE_COUNT);
            for (size_t j = 0; j < request.count; j++) {
                hold_at_top(plan, &plan->chips.items[booking->device->place_on_bus], first + j,
                            &top[j], booking->breathing.channels);
            }
        }
    }
}

void breather_run_frame(struct breather_run *run, int64_t frame, struct bytes *ahead,
                        struct bytes *behind)
{
    const struct breath_bookings *bookings = run->bookings;
    struct chip_state before[MOST_ADDRESSED_DEVICES];
    uint64_t touched = 0;
    for (;;) {
        bool stops = run->stopped < bookings->by_end.count &&
                     bookings->by_end.items[run->stopped].end_frame <= frame;
        if (!stops && !(run->started < bookings->by_start.count &&
                        bookings->by_start.items[run->started].breathing.first_frame <= frame)) {
            break;
        }
        const struct breath_booking *booking = stops ? &bookings->by_end.items[run->stopped++]
                                                     : &bookings->by_start.items[run->started++];
        const struct breathers *breathers = booking->device->chip->registers->breathers;
        size_t place = booking->device->place_on_bus;
        if (!(touched & BIT(place))) {
            before[place] = run->states[place];
            touched |= BIT(place);
        }
        (stops ? breathers->stop : breathers->start)(&run->states[place], &booking->breathing);
    }
    while (touched) {
        unsigned place = bits_pop(&touched);
        const struct chip_setup *setup = &run->setup->chips[place];
        setup->chip->registers->breathers->encode_starts(setup, &before[place], &run->states[place],
                                                         ahead);
        setup->chip->registers->breathers->encode_stops(setup, &before[place], &run->states[place],
                                                        behind);
    }
}
