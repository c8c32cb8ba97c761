#include "engine/encode/plan/cost.h"

#define FIRST_LEVEL (UINT32_C(1) << VEC16_SIZE)
#define LAST_LEVEL (UINT32_C(1) << 31)

/*
 * Joins the last run of levels to the first, if that is cheaper. If the levels then form a complete
 * ring, it is broken at a register that need not be written.
 */
struct runs runs_rolled_over(struct runs runs, uint32_t dirty, uint32_t may_fill)
{
    uint32_t ends = FIRST_LEVEL | LAST_LEVEL;
    uint32_t missing = ends & ~dirty;
    if (missing == ends || missing & ~may_fill || runs.written & FIRST_LEVEL >> 1) {
        return runs;
    }
    uint32_t written = runs.written | ends;
    unsigned bytes = runs.bytes + (missing != 0) - MESSAGE_OVERHEAD;
    if ((written & LEVEL_REGISTERS) == LEVEL_REGISTERS) {
        uint32_t gaps = LEVEL_REGISTERS & ~(dirty | ends);
        uint32_t pairs = gaps & gaps >> 1;
        uint32_t cut = pairs ? (pairs & -pairs) * 3 : gaps & -gaps;
        written &= ~cut;
        bytes += MESSAGE_OVERHEAD - (cut != 0) - (pairs != 0);
    }
    return bytes < runs.bytes ? (struct runs){written, (uint16_t)bytes, true} : runs;
}

bool all_levels_is_safe(const struct chip_layout *layout, const struct register_range *range,
                        const union bank *held, uint8_t value)
{
    vec16 all = vec16_splat(value);
    vec16 old = held->half[LEVELS];
    vec16 next = vec16_clamp(all, range->low.half[LEVELS], range->high.half[LEVELS]);
    /*
     * A level that becomes hidden, or whose group level may change, is only allowed to get darker.
     */
    uint32_t only_darker = vec16_mask(range_dont_care_vector(range, LEVELS));
    if (layout->map->group_dimmer && range_mismatches(range, held) & CONTROL_REGISTERS) {
        unsigned grouped = layout->map->group_dimmer->selector;
        only_darker |= selectors_matching(layout_selectors(layout, held), grouped) |
                       selectors_matching(layout_selectors(layout, &range->low), grouped);
    }
    next &= ~vec16_from_mask(only_darker);
    uint32_t out_of_range = vec16_outside(all, vec16_min(old, next), vec16_max(old, next));
    return !(out_of_range & layout_visible_levels(layout, held));
}

void writes_try_all_levels(struct writes *writes, const struct chip_layout *layout,
                           const struct register_range *range, const union bank *held,
                           uint32_t dirty, uint8_t value)
{
    vec16 all = vec16_splat(value);
    uint32_t wrong = vec16_outside(all, range->low.half[LEVELS], range->high.half[LEVELS])
                     << VEC16_SIZE;

    wrong |= range_must_keep(range, held) & vec16_differ(all, held->half[LEVELS]) << VEC16_SIZE;
    struct runs rest = runs_covering(layout, (dirty & CONTROL_REGISTERS) | wrong, UINT32_MAX);
    if (SHORTEST_MESSAGE + rest.bytes < writes->bytes &&
        all_levels_is_safe(layout, range, held, value)) {
        writes->all = true;
        writes->all_value = value;
        writes->runs = rest;
        writes->bytes = (uint16_t)(SHORTEST_MESSAGE + rest.bytes);
    }
}

struct byte_cost frame_run_cost(const struct frame_run *frame_run, const struct chip_layout *layout)
{
    struct byte_cost cost = {0};
    union bank held = frame_run->starts_in_setup ? frame_run->ranges[0].best : frame_run->held;
    for (size_t i = 0; i < frame_run->count; i++) {
        const struct register_range *range = &frame_run->ranges[i];
        uint32_t dirty = range_mismatches(range, &held);
        if (dirty) {
            struct writes writes;
            writes_choose(&writes, layout, range, &held, dirty, true);
            writes_apply(&writes, range, &held);
            cost.bytes += writes.bytes;
            cost.control_bytes +=
                dirty & CONTROL_REGISTERS ? plain_run_bytes(dirty & CONTROL_REGISTERS) : 0;
        }
    }
    return cost;
}
