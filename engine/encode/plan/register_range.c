#include "engine/encode/plan/register_range.h"

#include "base/bits.h"

#define STEPS ((float)CHIP_DIMMER_STEPS)
#define MAX_LEVEL (STEPS - 1)

/*
 * The show format allows an error of half a step plus 0.6 %. A little is kept for rounding errors.
 */
static inline float margin_of(float steps)
{
    return 0.5F + 0.00598F * steps;
}

/* Both clamp to the register's range. They convert through int, which vectorises, unlike ceilf. */
static inline uint8_t rounded_down(float steps)
{
    return (uint8_t)(int)MIN(steps, MAX_LEVEL);
}

static inline uint8_t rounded_up(float steps)
{
    return (uint8_t)(UINT8_MAX - (int)(MAX_LEVEL - MAX(0, MIN(steps, MAX_LEVEL))));
}

void range_set_dont_care(struct register_range *range, uint32_t channels)
{
    vec16 selection = vec16_from_mask(channels);
    range->low.half[LEVELS] &= ~selection;
    range->high.half[LEVELS] |= selection;
}

void range_set_nearest_levels(struct register_range *range, const struct chip_layout *layout,
                              const struct duties *duties)
{
    union bank nearest;
    for (int channel = 0; channel < VEC16_SIZE; channel++) {
        nearest.at[channel] = rounded_down(duties->of[channel] * STEPS + 0.5F);
    }
    range->low.half[LEVELS] = range->high.half[LEVELS] = nearest.half[0];
    range->full = (uint16_t)vec16_mask((vec16)(nearest.half[0] == vec16_splat(UINT8_MAX)));
    range_set_dont_care(range, ~layout->used);
}

/*
 * Returns the lower bounds in the first half, and the upper bounds in the second. Zero stays exact.
 */
static inline union bank level_bounds(const struct chip_layout *layout, const struct duties *duties,
                                      float scale)
{
    float top_steps =
        layout->map->top_is_full ? STEPS : MAX_LEVEL; /* the output at level FFh, in steps */
    union bank ranges;
    for (int channel = 0; channel < VEC16_SIZE; channel++) {
        float steps = duties->of[channel] * STEPS;
        float margin = steps > 0 ? margin_of(steps) : 0;
        ranges.at[channel] = rounded_up((steps - margin) * scale);
        float high = (steps + margin) * scale;
        ranges.at[VEC16_SIZE + channel] =
            (uint8_t)(int)(high >= top_steps ? MAX_LEVEL : MIN(high, MAX_LEVEL - 1));
    }
    return ranges;
}

void range_set_level_ranges(struct register_range *range, const struct chip_layout *layout,
                            const struct duties *duties)
{
    union bank ranges = level_bounds(layout, duties, 1);
    range->low.half[LEVELS] = ranges.half[0];
    range->high.half[LEVELS] = ranges.half[1];
    range_set_dont_care(range, ~layout->used);
}

void range_set_dimmed_ranges(struct register_range *range, const struct chip_layout *layout,
                             const struct duties *duties, uint32_t channels, unsigned group_level)
{
    if (group_level == 0) {
        range_set_dont_care(range, channels);
        return;
    }
    union bank ranges = level_bounds(layout, duties, STEPS / (float)group_level);
    vec16 selection = vec16_from_mask(channels);
    range->low.half[LEVELS] = vec16_select(selection, ranges.half[0], range->low.half[LEVELS]);
    range->high.half[LEVELS] = vec16_select(selection, ranges.half[1], range->high.half[LEVELS]);
}

unsigned range_min_group_level(const struct duties *duties, uint32_t channels)
{
    union bank min;
    for (int channel = 0; channel < VEC16_SIZE; channel++) {
        float steps = duties->of[channel] * STEPS;
        min.at[channel] = rounded_up((steps - margin_of(steps)) * (STEPS / MAX_LEVEL));
    }
    return vec16_largest(min.half[0] & vec16_from_mask(channels));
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
    for (int channel = 0; channel < VEC16_SIZE; channel++) {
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
    struct register_range dark = {.high.half = {vec16_splat(UINT8_MAX), vec16_splat(UINT8_MAX)}};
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
 * Works backwards from the last frame. The further a value is from the one that stays valid
 * longest, the sooner it expires, so a frame's best value is the one nearest to the next frame's
 * best. If no value suits both frames, the middle of the range is the most accurate.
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
                vec16 carries_over = (vec16)(shared_low <= vec16_min(high, next->high.half[half])) &
                                     ~(vec16_from_mask(next->unneeded >> half * VEC16_SIZE) &
                                       ~range_dont_care_vector(range, half));
                range->best.half[half] =
                    vec16_select(carries_over, vec16_clamp(next->best.half[half], low, high),
                                 middle_of(low, high));
            } else {
                range->best.half[half] =
                    vec16_select(range_dont_care_vector(range, half), frame_run->held.half[half],
                                 middle_of(low, high));
            }
        }
        range->unneeded = range_dont_care(range) & (next ? next->unneeded : UINT32_MAX);
    }
}
