/*
 * The encoder's input: the duty of each channel of a device, for any window of frames. A source is
 * a pure function of time, so windows may be read in any order. One thread uses a source at a time.
 */
#ifndef CUELIGHT_ENGINE_MIX_CHANNEL_SOURCE_H
#define CUELIGHT_ENGINE_MIX_CHANNEL_SOURCE_H

#include "engine/effects/effect.h"
#include "engine/show/track.h"

/* A blinker may stall after it is programmed, and starts anywhere in its cycle. */
enum { MIN_BLINK_PERIODS = 3 };

/* Identifies a hint within its source. Only the source reads the members. */
struct hint_id {
    const void *item;
    size_t layer;
};

/* A blink or a breath on some of a device's channels, which the chip might run by itself. */
struct hint {
    enum hint_kind { HINT_BLINK, HINT_BREATH } kind;
    struct hint_id id;
    int64_t start_us, end_us; /* on the source's time line, and within its duration */
    struct blink_timing blink;
    struct breath_timing breath;
    bool is_worthwhile; /* the source knows that it should run on the chip, so it is not priced */

    /* For the report. NULL where the source has no cues. */
    const struct cue *cue;
    const struct track *track;
};

static inline bool blink_is_long_enough(const struct hint *hint)
{
    return hint->end_us - hint->start_us >= MIN_BLINK_PERIODS * hint->blink.period_us;
}

struct hint_list {
    ARRAY_OF(struct hint) list;
};

struct channel_request {
    const struct device *device;
    int64_t first_frame; /* frames before 0, and from `frame_count` on, are dark */
    size_t count;

    /* Holds one hint lit or dark. The channels that differ between the two are those it covers. */
    struct hint_id held_id;
    enum hold hold;
};

struct channel_source {
    const struct channel_source_ops *ops;
    struct frame_rate rate;
    int64_t frame_count; /* the frame with this number is the blackout */
};

struct channel_source_ops {
    /* Writes `stride` duties for each frame, by channel. Channels without a fixture are 0. */
    void (*read)(struct channel_source *source, const struct channel_request *request,
                 float *duties, size_t stride);

    /*
     * Appends the device's hints that overlap frames `first_frame` to `end_frame - 1`, from the
     * bottom of the mix to the top. Returns false when memory runs out.
     */
    bool (*find_hints)(struct channel_source *source, const struct device *device,
                       int64_t first_frame, int64_t end_frame, struct hint_list *hints);

    /* Optional. Returns false if an earlier read failed; such a read gives darkness. */
    bool (*check)(struct channel_source *source, struct error *error);

    void (*free)(struct channel_source *source);
};

static inline void channel_source_read(struct channel_source *source,
                                       const struct channel_request *request, float *duties,
                                       size_t stride)
{
    source->ops->read(source, request, duties, stride);
}

/* Accepts NULL. */
static inline void channel_source_free(struct channel_source *source)
{
    if (source) {
        source->ops->free(source);
    }
}

/*
 * Widens `wanted` to the sets of channels that must stay in step, and drops each set that has an
 * `excluded` channel or continues on another chip. Sets are bit masks of the first 32 channels.
 */
uint32_t channels_in_step(const struct device *device, uint32_t wanted, uint32_t excluded);

#endif
