#include "engine/encode/plan/register_range.h"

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

void range_free_levels(struct register_range *range, uint32_t channels)
{
    vec16 truth = vec16_truth(channels);
    range->low.half[LEVELS] &= ~truth;
    range->high.half[LEVELS] |= truth;
}

void range_set_nearest_levels(struct register_range *range, const struct chip_layout *layout,
                              const struct duties *duties)
{
    union bank nearest;
    for (int channel = 0; channel < LANE_COUNT; channel++) {
        nearest.at[channel] = rounded_down(duties->of[channel] * STEPS + 0.5F);
    }
    range->low.half[LEVELS] = range->high.half[LEVELS] = nearest.half[0];
    range->full = (uint16_t)vec16_mask((vec16)(nearest.half[0] == vec16_all(UINT8_MAX)));
    range_free_levels(range, ~layout->used);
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

void range_set_level_ranges(struct register_range *range, const struct chip_layout *layout,
                            const struct duties *duties)
{
    union bank ranges = ranges_of(layout, duties, 1);
    range->low.half[LEVELS] = ranges.half[0];
    range->high.half[LEVELS] = ranges.half[1];
    range_free_levels(range, ~layout->used);
}

void range_set_dimmed_ranges(struct register_range *range, const struct chip_layout *layout,
                             const struct duties *duties, uint32_t channels, unsigned group_level)
{
    if (group_level == 0) {
        range_free_levels(range, channels);
        return;
    }
    union bank ranges = ranges_of(layout, duties, STEPS / (float)group_level);
    vec16 truth = vec16_truth(channels);
    range->low.half[LEVELS] = vec16_select(truth, ranges.half[0], range->low.half[LEVELS]);
    range->high.half[LEVELS] = vec16_select(truth, ranges.half[1], range->high.half[LEVELS]);
}

unsigned range_min_group_level(const struct duties *duties, uint32_t channels)
{
    union bank min;
    for (int channel = 0; channel < LANE_COUNT; channel++) {
        float steps = duties->of[channel] * STEPS;
        min.at[channel] = rounded_up((steps - margin_of(steps)) * (STEPS / TOP));
    }
    return vec16_largest(min.half[0] & vec16_truth(channels));
}

void range_select(struct register_range *range, const struct chip_layout *layout, uint32_t channels,
                  unsigned selector)
{
    uint32_t word = selectors_with(layout_selectors(layout, &range->low), channels, selector);
    layout_set_selectors(layout, &range->low, word);
    layout_set_selectors(layout, &range->high, word);
}

void range_pin(struct register_range *range, const struct chip_layout *layout, uint8_t reg,
               uint8_t value)
{
    range->low.at[reg + layout->shift] = range->high.at[reg + layout->shift] = value;
}

static uint32_t at_least_half(const struct duties *duties)
{
    uint32_t channels = 0;
    for (int channel = 0; channel < LANE_COUNT; channel++) {
        channels |= (uint32_t)(duties->of[channel] >= 0.5F) << channel;
    }
    return channels;
}

void ranges_set_plain(struct register_range *ranges, const struct chip_layout *layout,
                      const struct duties *duties, size_t count)
{
    union bank dark_state = layout_from_state(layout, &layout->map->dark_state);
    uint32_t selectors = selectors_with(layout_selectors(layout, &dark_state),
                                        ~layout->used & 0xffff, layout->map->select_off);
    struct register_range dark = {.high.half = {vec16_all(UINT8_MAX), vec16_all(UINT8_MAX)}};
    layout_set_selectors(layout, &dark.low, selectors);
    layout_set_selectors(layout, &dark.high, selectors);
    for (size_t i = 0; i < count; i++) {
        if (i > 0 && duties_equal(&duties[i], &duties[i - 1])) {
            ranges[i] = ranges[i - 1];
            ranges[i].changed = 0;
            continue;
        }
        ranges[i] = dark;
        if (layout->dims) {
            range_set_nearest_levels(&ranges[i], layout, &duties[i]);
            ranges[i].changed = (uint16_t)vec16_differ(ranges[i].low.half[LEVELS],
                                                       ranges[i - (i > 0)].low.half[LEVELS]);
        } else {
            range_select(&ranges[i], layout, at_least_half(&duties[i]), layout->map->select_on);
        }
    }
}

static inline vec16 middle_of(vec16 low, vec16 high)
{
    return high - ((high - low) >> 1);
}

/*
 * From the last frame back. How long a value lasts falls off steadily on both sides of the value
 * that lasts longest, so the best one for a frame is the nearest to the next frame's best. Where
 * no value serves both frames, the middle of the range is the most exact.
 */
void frame_run_choose_values(const struct frame_run *frame_run)
{
    for (size_t i = frame_run->count; i-- > 0;) {
        struct register_range *range = &frame_run->ranges[i];
        const struct register_range *next = i + 1 < frame_run->count ? range + 1 : NULL;
        for (enum half half = 0; half < HALF_COUNT; half++) {
            vec16 low = range->low.half[half];
            vec16 high = range->high.half[half];
            if (next) {
                vec16 shared_low = vec16_max(low, next->low.half[half]);
                vec16 goes_on = (vec16)(shared_low <= vec16_min(high, next->high.half[half])) &
                                ~(vec16_truth(next->unneeded >> half * LANE_COUNT) &
                                  ~range_free_lanes(range, half));
                range->best.half[half] = vec16_select(
                    goes_on, vec16_clamp(next->best.half[half], low, high), middle_of(low, high));
            } else {
                range->best.half[half] =
                    vec16_select(range_free_lanes(range, half), frame_run->held.half[half],
                                 middle_of(low, high));
            }
        }
        range->unneeded = range_free(range) & (next ? next->unneeded : UINT32_MAX);
    }
}
