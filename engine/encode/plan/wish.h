/*
 * What one frame asks of one chip: a range of values for each register. Tactics save bytes by
 * widening ranges and by moving the work to other registers; a register is written only when the
 * value that it holds falls outside its range. A register that cannot be seen has the full range.
 */
#ifndef CUELIGHT_ENGINE_ENCODE_PLAN_WISH_H
#define CUELIGHT_ENGINE_ENCODE_PLAN_WISH_H

#include <string.h>

#include "engine/encode/plan/chip_layout.h"

struct wish {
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
struct stretch {
    struct wish *wishes;
    size_t count;
    union bank held;      /* the registers before the first */
    bool starts_in_setup; /* the first is the set-up, whose bytes cost nothing */
};

static inline uint32_t wish_unmet(const struct wish *wish, const union bank *bank)
{
    return lanes_outside(bank->half[CONTROL], wish->low.half[CONTROL], wish->high.half[CONTROL]) |
           lanes_outside(bank->half[LEVELS], wish->low.half[LEVELS], wish->high.half[LEVELS])
               << LANE_COUNT;
}

static inline lanes wish_free_lanes(const struct wish *wish, enum half half)
{
    return (lanes)(wish->high.half[half] - wish->low.half[half] == lanes_all(UINT8_MAX));
}

static inline uint32_t wish_free(const struct wish *wish)
{
    return lanes_mask(wish_free_lanes(wish, CONTROL)) | lanes_mask(wish_free_lanes(wish, LEVELS))
                                                            << LANE_COUNT;
}

/* The channels whose level leaps, rather than fades, from this frame to the next. */
static inline uint32_t wish_jumps(const struct wish *wish)
{
    enum { JUMP_STEPS = 24 };
    lanes now = wish[0].low.half[LEVELS];
    lanes next = wish[1].low.half[LEVELS];
    return lanes_mask((lanes)(lanes_max(now, next) - lanes_min(now, next) > lanes_all(JUMP_STEPS)));
}

/* Registers that could be overwritten unseen, but hold what a coming frame needs. */
static inline uint32_t wish_worth_keeping(const struct wish *wish, const union bank *held)
{
    return wish_free(wish) & ~wish->unneeded & ~bank_differs(held, &wish->best);
}

/* The nearest value of each level, and nothing else: what a plain player would write. */
void wishes_set_plain(struct wish *wishes, const struct chip_layout *layout,
                      const struct duties *duties, size_t count);

/* The levels alone: the nearest ones, or all within the format's margin. */
void wish_set_nearest_levels(struct wish *wish, const struct chip_layout *layout,
                             const struct duties *duties);
void wish_set_level_ranges(struct wish *wish, const struct chip_layout *layout,
                           const struct duties *duties);

/* The level ranges of channels that the group dimmer scales by `group_level` / 256. */
void wish_set_dimmed_ranges(struct wish *wish, const struct chip_layout *layout,
                            const struct duties *duties, uint32_t channels, unsigned group_level);

/* The lowest group level at which these channels can still reach their duties. */
unsigned wish_least_group_level(const struct duties *duties, uint32_t channels);

void wish_free_levels(struct wish *wish, uint32_t channels);
void wish_select(struct wish *wish, const struct chip_layout *layout, uint32_t channels,
                 unsigned selector);
void wish_pin(struct wish *wish, const struct chip_layout *layout, uint8_t reg, uint8_t value);

/* Works out `best` and `unneeded`, once the ranges are set. */
void stretch_choose_values(const struct stretch *stretch);

#endif
