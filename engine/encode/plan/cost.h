/*
 * The cost model: the cheapest messages that bring a chip's registers into their ranges. Every
 * tactic is priced by it, and the packer sends what it chooses.
 */
#ifndef CUELIGHT_ENGINE_ENCODE_PLAN_COST_H
#define CUELIGHT_ENGINE_ENCODE_PLAN_COST_H

#include "devices/register_runs.h"
#include "engine/encode/plan/register_range.h"

enum { MESSAGE_OVERHEAD = 2, SHORTEST_MESSAGE = MESSAGE_OVERHEAD + 1 };

/* These two are kept small enough to travel in registers. */
struct runs {
    uint32_t written;
    uint16_t bytes;
    bool wraps; /* the last run of levels rolls over into the first */
};

/* Perhaps one value for all levels first, and then runs. */
struct writes {
    struct runs runs;
    uint16_t bytes, bytes_without_all;
    bool all;
    uint8_t all_value;
};

struct price {
    int64_t bytes;
    int64_t control_bytes; /* the part of that which does not write levels */
};

/* Without roll-over. Each register costs its distance from the one before, and at most three. */
static inline unsigned plain_run_bytes(uint32_t due)
{
    uint64_t wide = due;
    return bits_count(wide | wide << 1 | wide << 2);
}

/* The rare halves of the two functions below. */
struct runs runs_rolled_over(struct runs runs, uint32_t due, uint32_t may_fill);
void writes_try_all_levels(struct writes *writes, const struct chip_layout *layout,
                           const struct register_range *range, const union bank *held, uint32_t due,
                           uint8_t value);

/* Covers `due`, and writes through gaps only where `may_fill` allows. */
static inline struct runs runs_covering(const struct chip_layout *layout, uint32_t due,
                                        uint32_t may_fill)
{
    uint32_t written = (uint32_t)register_runs_cover(due, may_fill & layout->writable);
    unsigned bytes = bits_count(written) + MESSAGE_OVERHEAD * bits_count(written & ~(written << 1));
    struct runs runs = {written, (uint16_t)bytes, false};
    bool near_both_ends = due >> LANE_COUNT & 3 && due >> 30;
    return layout->rolls_over && near_both_ends ? runs_rolled_over(runs, due, may_fill) : runs;
}

/*
 * Whether one value can go to all levels without a flash. The chip may show it before the STOP,
 * and before the writes that correct it, so it must lie between each old level and the new one.
 */
bool all_levels_is_safe(const struct chip_layout *layout, const struct register_range *range,
                        const union bank *held, uint8_t value);

/* `due` is what must be written: at least what `held` leaves unmet. */
static inline void writes_choose(struct writes *writes, const struct chip_layout *layout,
                                 const struct register_range *range, const union bank *held,
                                 uint32_t due, bool may_write_all)
{
    writes->runs = runs_covering(layout, due, UINT32_MAX);
    writes->bytes = writes->bytes_without_all = writes->runs.bytes;
    writes->all = false;
    uint32_t levels = due >> LANE_COUNT;
    if (!layout->writes_all || !may_write_all || !(levels & (levels - 1))) {
        return;
    }
    const uint8_t values[] = {range->best.at[LANE_COUNT + bits_first(levels)],
                              range->best.at[LANE_COUNT + bits_last(levels)]};
    for (int i = 0; i < (values[0] == values[1] ? 1 : 2); i++) {
        /* Most often the corrections alone cost too much, even with what roll-over could save. */
        uint32_t wrong =
            vec16_outside(vec16_all(values[i]), range->low.half[LEVELS], range->high.half[LEVELS]);
        if (SHORTEST_MESSAGE + plain_run_bytes(wrong) <
            writes->bytes + (unsigned)MESSAGE_OVERHEAD) {
            writes_try_all_levels(writes, layout, range, held, due, values[i]);
        }
    }
}

static inline void writes_apply(const struct writes *writes, const struct register_range *range,
                                union bank *held)
{
    if (writes->all) {
        held->half[LEVELS] = vec16_all(writes->all_value);
    }
    bank_take(held, &range->best, writes->runs.written);
}

/* What a stretch, whose values are chosen, costs when the chip is addressed on its own. */
struct price frame_run_price(const struct frame_run *frame_run, const struct chip_layout *layout);

#endif
