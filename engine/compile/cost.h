/*
 * The cost model: the cheapest messages that meet a wish. Every tactic is judged by it, and the
 * packer sends what it chooses.
 *
 * A message costs an address, a control byte, and a byte for each register in its run. So a gap
 * of one or two registers is cheaper to write through than to skip.
 */
#ifndef CUELIGHT_ENGINE_COMPILE_COST_H
#define CUELIGHT_ENGINE_COMPILE_COST_H

#include "devices/base/bits.h"
#include "engine/compile/wish.h"

enum { MESSAGE_OVERHEAD = 2, SHORTEST_MESSAGE = MESSAGE_OVERHEAD + 1 };

struct runs {
    uint32_t written;
    bool wraps; /* the last run of levels rolls over into the first */
    unsigned bytes;
};

/* Perhaps one value for all levels first, and then runs. */
struct writes {
    bool all;
    uint8_t all_value;
    struct runs runs;
    unsigned bytes;
    unsigned bytes_without_all;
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

/* Covers `due`, and writes through gaps only where `may_fill` allows. */
struct runs runs_covering(const struct chip_layout *layout, uint32_t due, uint32_t may_fill);

/*
 * Whether one value can go to all levels without a flash. The chip may show it before the STOP,
 * and before the writes that correct it, so it must lie between each old level and the new one.
 */
bool all_levels_is_safe(const struct chip_layout *layout, const struct wish *wish,
                        const union bank *held, uint8_t value);

/* `due` is what must be written: at least what `held` leaves unmet. */
struct writes writes_for(const struct chip_layout *layout, const struct wish *wish,
                         const union bank *held, uint32_t due, bool may_write_all);

static inline void writes_apply(const struct writes *writes, const struct wish *wish,
                                union bank *held)
{
    if (writes->all) {
        held->half[LEVELS] = lanes_all(writes->all_value);
    }
    bank_take(held, &wish->best, writes->runs.written);
}

/* What a stretch, whose values are chosen, costs when the chip is addressed on its own. */
struct price stretch_price(const struct stretch *stretch, const struct chip_layout *layout);

#endif
