#include "engine/encode/plan/wish.h"

#include "base/bits.h"

#define STEPS ((float)CHIP_DIMMER_STEPS)
#define TOP (STEPS - 1)

/* The format allows half a step and 0.6 %. The rest of the 0.6 % covers our own rounding. */
static inline float margin_of(float steps)
{
    return 0.5F + 0.00598F * steps;
}

/* Both keep to the register's range. They go through int, which vectorises where ceilf cannot. */
static inline uint8_t rounded_down(float steps)
{
    return (uint8_t)(int)MIN(steps, TOP);
}

static inline uint8_t rounded_up(float steps)
{
    return (uint8_t)(UINT8_MAX - (int)(TOP - MAX(0, MIN(steps, TOP))));
}

void wish_free_levels(struct wish *wish, uint32_t channels)
{
    lanes truth = lanes_truth(channels);
    wish->low.half[LEVELS] &= ~truth;
    wish->high.half[LEVELS] |= truth;
}

void wish_set_nearest_levels(struct wish *wish, const struct chip_layout *layout,
                             const struct duties *duties)
{
    union bank nearest;
    for (int channel = 0; channel < LANE_COUNT; channel++) {
        nearest.at[channel] = rounded_down(duties->of[channel] * STEPS + 0.5F);
    }
    wish->low.half[LEVELS] = wish->high.half[LEVELS] = nearest.half[0];
    wish->full = (uint16_t)lanes_mask((lanes)(nearest.half[0] == lanes_all(UINT8_MAX)));
    wish_free_levels(wish, ~layout->used);
}

/* The lows in the first half and the highs in the second. Black stays black. */
static inline union bank ranges_of(const struct chip_layout *layout, const struct duties *duties,
                                   float scale)
{
    float for_top = layout->map->top_is_full ? STEPS : TOP; /* what the top level gives */
    union bank ranges;
    for (int channel = 0; channel < LANE_COUNT; channel++) {
        float steps = duties->of[channel] * STEPS;
        float margin = steps > 0 ? margin_of(steps) : 0;
        ranges.at[channel] = rounded_up((steps - margin) * scale);
        float high = (steps + margin) * scale;
        ranges.at[LANE_COUNT + channel] =
            (uint8_t)(int)(high >= for_top ? TOP : MIN(high, TOP - 1));
    }
    return ranges;
}

void wish_set_level_ranges(struct wish *wish, const struct chip_layout *layout,
                           const struct duties *duties)
{
    union bank ranges = ranges_of(layout, duties, 1);
    wish->low.half[LEVELS] = ranges.half[0];
    wish->high.half[LEVELS] = ranges.half[1];
    wish_free_levels(wish, ~layout->used);
}

void wish_set_dimmed_ranges(struct wish *wish, const struct chip_layout *layout,
                            const struct duties *duties, uint32_t channels, unsigned group_level)
{
    if (group_level == 0) {
        wish_free_levels(wish, channels);
        return;
    }
    union bank ranges = ranges_of(layout, duties, STEPS / (float)group_level);
    lanes truth = lanes_truth(channels);
    wish->low.half[LEVELS] = lanes_select(truth, ranges.half[0], wish->low.half[LEVELS]);
    wish->high.half[LEVELS] = lanes_select(truth, ranges.half[1], wish->high.half[LEVELS]);
}

unsigned wish_least_group_level(const struct duties *duties, uint32_t channels)
{
    union bank least;
    for (int channel = 0; channel < LANE_COUNT; channel++) {
        float steps = duties->of[channel] * STEPS;
        least.at[channel] = rounded_up((steps - margin_of(steps)) * (STEPS / TOP));
    }
    return lanes_largest(least.half[0] & lanes_truth(channels));
}

void wish_select(struct wish *wish, const struct chip_layout *layout, uint32_t channels,
                 unsigned selector)
{
    uint32_t word = selectors_with(layout_selectors(layout, &wish->low), channels, selector);
    layout_set_selectors(layout, &wish->low, word);
    layout_set_selectors(layout, &wish->high, word);
}

void wish_pin(struct wish *wish, const struct chip_layout *layout, uint8_t reg, uint8_t value)
{
    wish->low.at[reg + layout->shift] = wish->high.at[reg + layout->shift] = value;
}

static uint32_t at_least_half(const struct duties *duties)
{
    uint32_t channels = 0;
    for (int channel = 0; channel < LANE_COUNT; channel++) {
        channels |= (uint32_t)(duties->of[channel] >= 0.5F) << channel;
    }
    return channels;
}

void wishes_set_plain(struct wish *wishes, const struct chip_layout *layout,
                      const struct duties *duties, size_t count)
{
    union bank resting = layout_resting(layout);
    struct wish dark = {.high.half = {lanes_all(UINT8_MAX), lanes_all(UINT8_MAX)}};
    layout_set_selectors(layout, &dark.low, layout_selectors(layout, &resting));
    layout_set_selectors(layout, &dark.high, layout_selectors(layout, &resting));
    for (size_t i = 0; i < count; i++) {
        if (i > 0 && duties_equal(&duties[i], &duties[i - 1])) {
            wishes[i] = wishes[i - 1];
            wishes[i].changed = 0;
            continue;
        }
        wishes[i] = dark;
        if (layout->dims) {
            wish_set_nearest_levels(&wishes[i], layout, &duties[i]);
            wishes[i].changed = (uint16_t)lanes_differ(wishes[i].low.half[LEVELS],
                                                       wishes[i - (i > 0)].low.half[LEVELS]);
        } else {
            wish_select(&wishes[i], layout, at_least_half(&duties[i]), layout->map->select_on);
        }
    }
}

static inline lanes middle_of(lanes low, lanes high)
{
    return high - ((high - low) >> 1);
}

/*
 * From the last frame back. How long a value lasts falls off steadily on both sides of the value
 * that lasts longest, so the best one for a frame is the nearest to the next frame's best. Where
 * no value serves both frames, the middle of the range is the most exact.
 */
void stretch_choose_values(const struct stretch *stretch)
{
    for (size_t i = stretch->count; i-- > 0;) {
        struct wish *wish = &stretch->wishes[i];
        const struct wish *next = i + 1 < stretch->count ? wish + 1 : NULL;
        for (enum half half = 0; half < HALF_COUNT; half++) {
            lanes low = wish->low.half[half];
            lanes high = wish->high.half[half];
            if (next) {
                lanes shared_low = lanes_max(low, next->low.half[half]);
                lanes goes_on = (lanes)(shared_low <= lanes_min(high, next->high.half[half])) &
                                ~(lanes_truth(next->unneeded >> half * LANE_COUNT) &
                                  ~wish_free_lanes(wish, half));
                wish->best.half[half] = lanes_select(
                    goes_on, lanes_clamp(next->best.half[half], low, high), middle_of(low, high));
            } else {
                wish->best.half[half] = lanes_select(
                    wish_free_lanes(wish, half), stretch->held.half[half], middle_of(low, high));
            }
        }
        wish->unneeded = wish_free(wish) & (next ? next->unneeded : UINT32_MAX);
    }
}
