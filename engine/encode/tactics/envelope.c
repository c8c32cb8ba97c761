#include "engine/encode/tactics/envelope.h"

enum { ENTRY_BYTES = 10, NO_DIMMING_GROUP = MAX_DIMMING_GROUPS };

/* The most that can be saved up to a frame, and the span that this ends with. */
struct tally {
    int gain;
    uint16_t group, first;
};

struct group_state {
    struct tally tally; /* with the dimmer given to this chorus in the present frame */
    float height;
};

static int gain_in_frame(struct group_state *state, const struct dimming_group *group,
                         const struct chip_plan *chip, size_t at)
{
    uint32_t changed = chip->ranges[at].changed;
    if (!(changed & group->channels)) {
        return 0;
    }
    float before = state->height;
    state->height = dimming_group_height(group, &chip->duties[at]);
    if (state->height == before) {
        return 0; /* a channel went dark or lit on its own */
    }
    return (int)plain_run_bytes(changed) - (int)plain_run_bytes(changed & ~group->channels) -
           SHORTEST_MESSAGE;
}

/* Dynamic programming over the frames. Ties go to the longer span, which can preload and hold. */
static void tally_frames(struct tally *best, const struct dimming_groups *groups,
                         const struct chip_plan *chip, size_t count)
{
    struct group_state states[MAX_DIMMING_GROUPS];
    best[0] = (struct tally){0, NO_DIMMING_GROUP, 0};
    for (size_t at = 0; at < count; at++) {
        best[at + 1] = (struct tally){best[at].gain, NO_DIMMING_GROUP, (uint16_t)at};
        for (size_t i = 0; i < groups->count; i++) {
            const struct dimming_group *group = &groups->items[i];
            struct group_state *state = &states[i];
            if (at < group->first || at >= group->end) {
                continue;
            }
            if (at == group->first || best[at].gain - ENTRY_BYTES > state->tally.gain) {
                *state =
                    (struct group_state){{best[at].gain - ENTRY_BYTES, (uint16_t)i, (uint16_t)at},
                                         dimming_group_height(group, &chip->duties[at])};
            } else {
                state->tally.gain += gain_in_frame(state, group, chip, at);
            }
            best[at + 1] = state->tally.gain >= best[at + 1].gain ? state->tally : best[at + 1];
        }
    }
}

static void add_span(struct envelope *envelope, const struct dimming_group *group,
                     const struct chip_plan *chip, size_t first, size_t end)
{
    float peak = 1e-30F;
    for (size_t i = first; i < end; i++) {
        envelope->height[i] = dimming_group_height(group, &chip->duties[i]);
        peak = MAX(peak, envelope->height[i]);
    }
    /* A fade that goes on from the last window keeps its scale, and so its levels. */
    if (first == 0 && envelope->carried > 0) {
        peak = MAX(peak, envelope->height[0] / envelope->carried);
    }
    for (size_t i = first; i < end; i++) {
        envelope->height[i] /= peak;
    }
    envelope->spans[envelope->span_count++] =
        (struct span){(uint16_t)first, (uint16_t)end, group->channels};
}

void envelope_plan(struct envelope *envelope, const struct plan *plan, const struct chip_plan *chip)
{
    struct dimming_groups groups;
    struct tally best[WINDOW_FRAMES + 1];
    envelope->span_count = 0;
    dimming_groups_find(&groups, plan, chip);
    if (groups.count == 0) {
        return;
    }
    tally_frames(best, &groups, chip, plan->count);
    for (size_t end = plan->count; end > 0 && envelope->span_count < MAX_DIMMING_GROUPS;
         end = best[end].first) {
        if (best[end].group != NO_DIMMING_GROUP) {
            add_span(envelope, &groups.items[best[end].group], chip, best[end].first, end);
        }
    }
}
