#include "engine/encode/tactics/breathers.h"

static void hold_at_top(const struct plan *plan, struct chip_plan *chip, size_t index,
                        const struct duties *top, uint32_t channels)
{
    struct register_range *range = &chip->ranges[index];
    range->breathing |= (uint16_t)channels;
    for (uint64_t left = channels; left;) {
        unsigned channel = bits_pop(&left);
        chip->duties[index].of[channel] = top->of[channel];
    }
    range_set_nearest_levels(range, &chip->layout, &chip->duties[index]);
    if (tactic_in(plan->tactics, TACTIC_TOLERANCE)) {
        range_set_level_ranges(range, &chip->layout, &chip->duties[index]);
    }
    chip->changed = true;
}

void breathers_apply(struct plan *plan, const struct breath_allocations *allocations)
{
    for (size_t i = 0; i < allocations->by_start.count; i++) {
        const struct breath_allocation *allocation = &allocations->by_start.items[i];
        size_t end = plan_index_of(plan, allocation->end_frame);
        for (size_t first = plan_index_of(plan, allocation->breathing.first_frame); first < end;
             first += SAMPLE_BLOCK_FRAMES) {
            struct duties top[SAMPLE_BLOCK_FRAMES];
            struct sample_request request = {allocation->device, plan->first_frame + (int64_t)first,
                                             MIN(SAMPLE_BLOCK_FRAMES, end - first), allocation->cue,
                                             HOLD_LIT};
            sampler_run(plan->sampler, &request, top[0].of, LANE_COUNT);
            for (size_t j = 0; j < request.count; j++) {
                hold_at_top(plan, &plan->chips.items[allocation->device->place_on_bus], first + j,
                            &top[j], allocation->breathing.channels);
            }
        }
    }
}

void breather_run_frame(struct breather_run *run, int64_t frame, struct bytes *ahead,
                        struct bytes *behind)
{
    const struct breath_allocations *allocations = run->allocations;
    struct chip_state before[MAX_ADDRESSED_DEVICES];
    uint64_t touched = 0;
    for (;;) {
        bool stops = run->stopped < allocations->by_end.count &&
                     allocations->by_end.items[run->stopped].end_frame <= frame;
        if (!stops && !(run->started < allocations->by_start.count &&
                        allocations->by_start.items[run->started].breathing.first_frame <= frame)) {
            break;
        }
        const struct breath_allocation *allocation =
            stops ? &allocations->by_end.items[run->stopped++]
                  : &allocations->by_start.items[run->started++];
        const struct breathers *breathers = allocation->device->chip->registers->breathers;
        size_t place = allocation->device->place_on_bus;
        if (!(touched & BIT(place))) {
            before[place] = run->states[place];
            touched |= BIT(place);
        }
        (stops ? breathers->stop : breathers->start)(&run->states[place], &allocation->breathing);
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
