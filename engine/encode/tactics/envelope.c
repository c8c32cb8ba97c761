#include "engine/encode/tactics/envelope.h"

enum { ENTRY_BYTES = 10, NO_CHORUS = MOST_CHORUSES };

/* The most that can be saved up to a frame, and the span that this ends with. */
struct tally {
    int gain;
    uint16_t chorus, first;
};

struct singer {
    struct tally tally; /* with the dimmer given to this chorus in the present frame */
    float height;
};

static int gain_in_frame(struct singer *singer, const struct chorus *chorus,
                         const struct chip_plan *chip, size_t at)
{
    uint32_t changed = chip->wishes[at].changed;
    if (!(changed & chorus->channels)) {
        return 0;
    }
    float before = singer->height;
    singer->height = chorus_height(chorus, &chip->duties[at]);
    if (singer->height == before) {
        return 0; /* a channel went dark or lit on its own */
    }
    return (int)plain_run_bytes(changed) - (int)plain_run_bytes(changed & ~chorus->channels) -
           SHORTEST_MESSAGE;
}

/* Dynamic programming over the frames. Ties go to the longer span, which can preload and hold. */
static void tally_frames(struct tally *best, const struct choruses *choruses,
                         const struct chip_plan *chip, size_t count)
{
    struct singer singers[MOST_CHORUSES];
    best[0] = (struct tally){0, NO_CHORUS, 0};
    for (size_t at = 0; at < count; at++) {
        best[at + 1] = (struct tally){best[at].gain, NO_CHORUS, (uint16_t)at};
        for (size_t i = 0; i < choruses->count; i++) {
            const struct chorus *chorus = &choruses->items[i];
            struct singer *singer = &singers[i];
            if (at < chorus->first || at >= chorus->end) {
                continue;
            }
            if (at == chorus->first || best[at].gain - ENTRY_BYTES > singer->tally.gain) {
                *singer = (struct singer){{best[at].gain - ENTRY_BYTES, (uint16_t)i, (uint16_t)at},
                                          chorus_height(chorus, &chip->duties[at])};
            } else {
                singer->tally.gain += gain_in_frame(singer, chorus, chip, at);
            }
            best[at + 1] = singer->tally.gain >= best[at + 1].gain ? singer->tally : best[at + 1];
        }
    }
}

static void add_span(struct envelope *envelope, const struct chorus *chorus,
                     const struct chip_plan *chip, size_t first, size_t end)
{
    float peak = 1e-30F;
    for (size_t i = first; i < end; i++) {
        envelope->height[i] = chorus_height(chorus, &chip->duties[i]);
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
        (struct span){(uint16_t)first, (uint16_t)end, chorus->channels};
}

void envelope_plan(struct envelope *envelope, const struct plan *plan, const struct chip_plan *chip)
{
    struct choruses choruses;
    struct tally best[WINDOW_FRAMES + 1];
    envelope->span_count = 0;
    choruses_find(&choruses, plan, chip);
    if (choruses.count == 0) {
        return;
    }
    tally_frames(best, &choruses, chip, plan->count);
    for (size_t end = plan->count; end > 0 && envelope->span_count < MOST_CHORUSES;
         end = best[end].first) {
        if (best[end].chorus != NO_CHORUS) {
            add_span(envelope, &choruses.items[best[end].chorus], chip, best[end].first, end);
        }
    }
}
