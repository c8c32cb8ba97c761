#include "engine/encode/plan/cost.h"

#define FIRST_LEVEL (UINT32_C(1) << LANE_COUNT)
#define LAST_LEVEL (UINT32_C(1) << 31)

/* Joins the last run of levels to the first. That needs a break between them, or a gap to make
 * one. */
struct runs runs_rolled_over(struct runs runs, uint32_t due, uint32_t may_fill)
{
    uint32_t ends = FIRST_LEVEL | LAST_LEVEL;
    uint32_t missing = ends & ~due;
    if (missing == ends || missing & ~may_fill || runs.written & FIRST_LEVEL >> 1) {
        return runs;
    }
    uint32_t written = runs.written | ends;
    unsigned bytes = runs.bytes + (missing != 0) - MESSAGE_OVERHEAD;
    if ((written & LEVEL_LANES) == LEVEL_LANES) {
        uint32_t gaps = LEVEL_LANES & ~(due | ends);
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
    vec16 all = vec16_all(value);
    vec16 old = held->half[LEVELS];
    vec16 next = vec16_clamp(all, range->low.half[LEVELS], range->high.half[LEVELS]);
    /* A level that goes out of sight, or under another group level, may only get darker. */
    uint32_t only_darker = vec16_mask(range_free_lanes(range, LEVELS));
    if (layout->map->group_dimmer && range_unmet(range, held) & CONTROL_LANES) {
        unsigned grouped = layout->map->group_dimmer->selector;
        only_darker |= selectors_matching(layout_selectors(layout, held), grouped) |
                       selectors_matching(layout_selectors(layout, &range->low), grouped);
    }
    next &= ~vec16_truth(only_darker);
    uint32_t strays = vec16_outside(all, vec16_min(old, next), vec16_max(old, next));
    return !(strays & layout_visible_levels(layout, held));
}

void writes_try_all_levels(struct writes *writes, const struct chip_layout *layout,
                           const struct register_range *range, const union bank *held, uint32_t due,
                           uint8_t value)
{
    vec16 all = vec16_all(value);
    uint32_t wrong = vec16_outside(all, range->low.half[LEVELS], range->high.half[LEVELS])
                     << LANE_COUNT;

    wrong |= range_worth_keeping(range, held) & vec16_differ(all, held->half[LEVELS]) << LANE_COUNT;
    struct runs rest = runs_covering(layout, (due & CONTROL_LANES) | wrong, UINT32_MAX);
    if (SHORTEST_MESSAGE + rest.bytes < writes->bytes &&
        all_levels_is_safe(layout, range, held, value)) {
        writes->all = true;
        writes->all_value = value;
        writes->runs = rest;
        writes->bytes = (uint16_t)(SHORTEST_MESSAGE + rest.bytes);
    }
}

struct price frame_run_price(const struct frame_run *frame_run, const struct chip_layout *layout)
{
    struct price price = {0};
    union bank held = frame_run->starts_in_setup ? frame_run->ranges[0].best : frame_run->held;
    for (size_t i = 0; i < frame_run->count; i++) {
        const struct register_range *range = &frame_run->ranges[i];
        uint32_t due = range_unmet(range, &held);
        if (due) {
            struct writes writes;
            writes_choose(&writes, layout, range, &held, due, true);
            writes_apply(&writes, range, &held);
            price.bytes += writes.bytes;
            price.control_bytes += due & CONTROL_LANES ? plain_run_bytes(due & CONTROL_LANES) : 0;
        }
    }
    return price;
}
