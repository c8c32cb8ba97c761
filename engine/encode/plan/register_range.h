/*
 * What one frame asks of one chip: a range of values for each register. Tactics save bytes by
 * widening ranges and by moving the work to other registers; a register is written only when the
 * value that it holds falls outside its range. A register that cannot be seen has the full range.
 */
#ifndef CUELIGHT_ENGINE_ENCODE_PLAN_REGISTER_RANGE_H
#define CUELIGHT_ENGINE_ENCODE_PLAN_REGISTER_RANGE_H

#include <string.h>

#include "engine/encode/plan/chip_layout.h"

struct register_range {
    union bank low, high;
    union bank best;   /* within the range: the value that stays right for longest */
    uint32_t unneeded; /* registers of which no coming frame asks anything */

    /* Sets of channels. */
    uint16_t changed;   /* from the frame before, in the nearest level */
    uint16_t full;      /* near enough to fully on */
    uint16_t blinking;  /* on one of the chip's blinkers */
    uint16_t breathing; /* on one of its breathers */
    uint16_t early;     /* loaded ahead of their time */

    bool group_taken; /* the group dimmer is needed as a blinker */
    uint8_t notes;    /* the tactics behind its control registers */
};

/* The wanted duty of each channel in one frame. */
struct duties {
    float of[LANE_COUNT];
};

static inline bool duties_equal(const struct duties *a, const struct duties *b)
{
    return memcmp((const uint8_t *)a, (const uint8_t *)b, sizeof *a) == 0;
}

/* Some frames of one chip. */
struct frame_run {
    struct register_range *ranges;
    size_t count;
    union bank held;      /* the registers before the first */
    bool starts_in_setup; /* the first is the set-up, whose bytes cost nothing */
};

static inline uint32_t range_unmet(const struct register_range *range, const union bank *bank)
{
    return vec16_outside(bank->half[CONTROL], range->low.half[CONTROL], range->high.half[CONTROL]) |
           vec16_outside(bank->half[LEVELS], range->low.half[LEVELS], range->high.half[LEVELS])
               << LANE_COUNT;
}

static inline vec16 range_free_lanes(const struct register_range *range, enum half half)
{
    return (vec16)(range->high.half[half] - range->low.half[half] == vec16_all(UINT8_MAX));
}

static inline uint32_t range_free(const struct register_range *range)
{
    return vec16_mask(range_free_lanes(range, CONTROL)) |
           vec16_mask(range_free_lanes(range, LEVELS)) << LANE_COUNT;
}

/* The channels whose level leaps, rather than fades, from this frame to the next. */
static inline uint32_t range_jumps(const struct register_range *range)
{
    enum { JUMP_STEPS = 24 };
    vec16 now = range[0].low.half[LEVELS];
    vec16 next = range[1].low.half[LEVELS];
    return vec16_mask((vec16)(vec16_max(now, next) - vec16_min(now, next) > vec16_all(JUMP_STEPS)));
}

/* Registers that could be overwritten unseen, but hold what a coming frame needs. */
static inline uint32_t range_worth_keeping(const struct register_range *range,
                                           const union bank *held)
{
    return range_free(range) & ~range->unneeded & ~bank_differs(held, &range->best);
}

/* The nearest value of each level, and nothing else: what a plain player would write. */
void ranges_set_plain(struct register_range *ranges, const struct chip_layout *layout,
                      const struct duties *duties, size_t count);

/* The levels alone: the nearest ones, or all within the format's margin. */
void range_set_nearest_levels(struct register_range *range, const struct chip_layout *layout,
                              const struct duties *duties);
void range_set_level_ranges(struct register_range *range, const struct chip_layout *layout,
                            const struct duties *duties);

/* The level ranges of channels that the group dimmer scales by `group_level` / 256. */
void range_set_dimmed_ranges(struct register_range *range, const struct chip_layout *layout,
                             const struct duties *duties, uint32_t channels, unsigned group_level);

/* The lowest group level at which these channels can still reach their duties. */
unsigned range_min_group_level(const struct duties *duties, uint32_t channels);

void range_free_levels(struct register_range *range, uint32_t channels);
void range_select(struct register_range *range, const struct chip_layout *layout, uint32_t channels,
                  unsigned selector);
void range_pin(struct register_range *range, const struct chip_layout *layout, uint8_t reg,
               uint8_t value);

/* Works out `best` and `unneeded`, once the ranges are set. */
void frame_run_choose_values(const struct frame_run *frame_run);

#endif
