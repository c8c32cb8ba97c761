#include "engine/encode/tactics/group_dimming.h"

#include <math.h>

#include "engine/encode/tactics/envelope.h"

enum { LONG_FADE_FRAMES = 64, EDGE_WEIGHT = 8 };

struct group_dimming {
    struct switching *switching;
    struct envelope *envelopes; /* one for each chip */
    struct register_range trial[WINDOW_FRAMES];
};

/* The number of chips on the bus, including this one, that could share a broadcast. */
struct sharing {
    double for_levels, for_control;
};

struct group_dimming *group_dimming_new(struct arena *arena, size_t chip_count,
                                        struct switching *switching)
{
    struct group_dimming *dimming = arena_new(arena, 1, sizeof *dimming);
    struct envelope *envelopes = arena_new(arena, chip_count, sizeof *envelopes);
    if (!dimming || !envelopes) {
        return NULL;
    }
    dimming->switching = switching;
    dimming->envelopes = envelopes;
    return dimming;
}

void group_dimming_restart(struct group_dimming *dimming, size_t chip_count)
{
    for (size_t i = 0; i < chip_count; i++) {
        dimming->envelopes[i].carried_height = 0;
    }
}

/*
 * If each level is rounded once, the margin allows any group level from 0.998 x - 0.5 to 1.004 x +
 * 0.5, where x = 256 * height, whatever the colours. Above 170 that range is wider than two steps,
 * so only odd values are used. Chips in the same fade thus get the same value, and can share a
 * broadcast.
 */
static unsigned group_level_for(float height)
{
    float level = ceilf(height * CHIP_DIMMER_STEPS * 0.998F - 0.5F);
    unsigned whole = (unsigned)MAX(0, MIN(level, UINT8_MAX));
    return whole > 170 ? whole | 1 : whole;
}

/* Puts the span's channels on the group dimmer. `ranges` covers the whole window. */
static void dim_span(struct register_range *ranges, const struct chip_plan *chip,
                     const struct span *span, const float *height)
{
    const struct chip_layout *layout = &chip->layout;
    const struct group_dimmer *group = layout->map->group_dimmer;
    for (size_t i = span->first; i < span->end; i++) {
        unsigned level = MAX(group_level_for(height[i]),
                             range_min_group_level(&chip->duties[i], span->channels));
        range_set_dimmed_ranges(&ranges[i], layout, &chip->duties[i], span->channels, level);
        range_select(&ranges[i], layout, span->channels, group->selector);
        range_pin(&ranges[i], layout, group->level_register, (uint8_t)level);
        range_pin(&ranges[i], layout, group->mode_register, group->mode_dim);
        ranges[i].notes |= tactic_note(TACTIC_GROUP_DIMMING);
    }
}

static bool shares_envelope(const struct envelope *other, const struct span *span,
                            const float *height)
{
    size_t matching_frames = 0;
    for (size_t i = 0; i < other->span_count; i++) {
        size_t end = MIN(span->end, other->spans[i].end);
        for (size_t at = MAX(span->first, other->spans[i].first); at < end; at++) {
            matching_frames += fabsf(height[at] - other->height[at]) < 0.1F / CHIP_DIMMER_STEPS;
        }
    }
    return 4 * matching_frames >= 3 * (size_t)(span->end - span->first);
}

static bool has_same_duties(const struct chip_plan *a, const struct chip_plan *b,
                            const struct span *span)
{
    size_t at = span->first;
    while (at < span->end && duties_equal(&a->duties[at], &b->duties[at])) {
        at++;
    }
    return at == span->end;
}

static struct sharing sharing_of(const struct group_dimming *dimming, const struct plan *plan,
                                 size_t chip, const struct span *span)
{
    struct sharing sharing = {1, 1};
    for (size_t i = 0; tactic_in(plan->tactics, TACTIC_BROADCAST) && i < plan->chips.count; i++) {
        if (i != chip &&
            shares_envelope(&dimming->envelopes[i], span, dimming->envelopes[chip].height)) {
            sharing.for_control++;
            sharing.for_levels +=
                has_same_duties(&plan->chips.items[i], &plan->chips.items[chip], span);
        }
    }
    return sharing;
}

/* Switching saves a few bytes at each hard edge, which cannot outweigh a long, smooth fade. */
static bool switching_may_be_cheaper(const struct chip_plan *chip, const struct span *span)
{
    int smooth_frames = 0;
    for (size_t i = span->first + 1U; i < span->end; i++) {
        const struct register_range *range = &chip->ranges[i];
        smooth_frames += range->changed ? (range_jumps(range - 1) ? -EDGE_WEIGHT : 1) : 0;
    }
    return smooth_frames < LONG_FADE_FRAMES;
}

/* Returns the cost of the span and the frame after it, allowing for the tactics that follow. */
static double span_cost(struct group_dimming *dimming, const struct plan *plan, size_t index,
                        const struct span *span, struct sharing sharing, bool dimmed)
{
    const struct chip_plan *chip = &plan->chips.items[index];
    struct frame_run trial = plan_frame_run(plan, chip);
    trial.ranges = dimming->trial + span->first;
    trial.count = MIN(span->end + 1U, plan->count) - span->first;
    if (span->first > 0) {
        const struct register_range *before = &chip->ranges[span->first - 1];
        trial.starts_in_setup = false;
        bank_copy(&trial.held, &before->low, ~range_dont_care(before));
    }
    memcpy(trial.ranges, chip->ranges + span->first, trial.count * sizeof *trial.ranges);
    if (dimmed) {
        dim_span(dimming->trial, chip, span, dimming->envelopes[index].height);
    }
    frame_run_choose_values(&trial);
    if (tactic_in(plan->tactics, TACTIC_SWITCHING) && switching_may_be_cheaper(chip, span)) {
        switching_improve(dimming->switching, &trial, &chip->layout, false);
    }
    struct byte_cost cost = frame_run_cost(&trial, &chip->layout);
    return (double)cost.control_bytes / sharing.for_control +
           (double)(cost.bytes - cost.control_bytes) / sharing.for_levels;
}

static void dim_chip(struct group_dimming *dimming, struct plan *plan, size_t index)
{
    struct chip_plan *chip = &plan->chips.items[index];
    struct envelope *envelope = &dimming->envelopes[index];
    envelope->carried_height = 0;
    for (size_t i = envelope->span_count; i-- > 0;) {
        const struct span *span = &envelope->spans[i];
        struct sharing sharing = sharing_of(dimming, plan, index, span);
        if (span_cost(dimming, plan, index, span, sharing, true) <
            span_cost(dimming, plan, index, span, sharing, false)) {
            dim_span(chip->ranges, chip, span, envelope->height);
            chip->changed = true;
            if (span->first <= plan->committed && plan->committed < span->end) {
                envelope->carried_height = envelope->height[plan->committed];
            }
        }
    }
}

void group_dimming_apply(struct group_dimming *dimming, struct plan *plan)
{
    for (size_t i = 0; i < plan->chips.count; i++) {
        const struct chip_plan *chip = &plan->chips.items[i];
        if (chip->duplicate_of) {
            dimming->envelopes[i] = dimming->envelopes[chip->duplicate_of - plan->chips.items];
        } else if (chip->layout.map->group_dimmer && chip->device->group_dimming) {
            envelope_plan(&dimming->envelopes[i], plan, chip);
        }
    }
    for (size_t i = 0; i < plan->chips.count; i++) {
        const struct chip_plan *duplicate_of = plan->chips.items[i].duplicate_of;
        if (duplicate_of) {
            dimming->envelopes[i].carried_height =
                dimming->envelopes[duplicate_of - plan->chips.items].carried_height;
        } else if (plan->chips.items[i].layout.map->group_dimmer) {
            dim_chip(dimming, plan, i);
        }
    }
}
