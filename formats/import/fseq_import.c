/* An FSEQ file stays where it is, and `frames` cues play it. */
#include "base/path.h"
#include "formats/fseq/fseq.h"
#include "formats/import/readers.h"

enum { MAX_LAMPS = 64 };

/* The file does not say what its channels are. A few are taken for lamps, and many for RGB
 * pixels. */
static void make_props(struct draft_show *draft, const struct fseq_range *range)
{
    size_t pixels = range->count > MAX_LAMPS ? range->count / 3 : 0;
    if (pixels > 0) {
        draft_add_prop(draft, "pixels", "rgb", pixels, range->first_channel);
    }
    if (range->count > 3 * pixels) {
        draft_add_prop(draft, "lamps", "mono", range->count - 3 * pixels,
                       range->first_channel + 3 * pixels);
    }
}

static void add_tracks(struct draft_show *draft, const char *path, const struct fseq_header *header)
{
    int64_t length_us = MIN((int64_t)header->frame_count * header->step_ms * 1000, MAX_TIME_US);
    draft_count(draft, FATE_LEFT_OUT, "frames past 24 hours",
                header->frame_count - (size_t)(length_us / 1000 / header->step_ms));
    size_t channels = 0;
    for (size_t i = 0; i < header->ranges.count; i++) {
        channels =
            MAX(channels, header->ranges.items[i].first_channel + header->ranges.items[i].count);
    }
    for (size_t i = 0; i < draft->props.count; i++) {
        const struct prop *prop = draft->props.items[i];
        if (prop->first_channel >= channels) {
            draft_count(draft, FATE_LEFT_OUT, "models with no channels in the recording",
                        !prop->members);
            continue;
        }
        struct node *cue =
            draft_add_cue(draft, draft_add_track(draft, prop, NULL), "frames", 0, length_us);
        build_text(&draft->builder, cue, "file", path_name(path));
        build_decimal(&draft->builder, cue, "first_channel", (double)prop->first_channel + 1);
        draft_count(draft, FATE_EXACT, "recorded channels",
                    MIN(prop_channels(prop), channels - prop->first_channel));
    }
}

bool draft_play_fseq(struct draft_show *draft, const char *path, bool makes_props,
                     struct error *error)
{
    struct fseq_header header = {0};
    bool read = fseq_verify(path, &header, error);
    for (size_t i = 0; read && makes_props && i < header.ranges.count; i++) {
        make_props(draft, &header.ranges.items[i]);
    }
    if (read && makes_props) {
        draft_add_frame_rate(draft, header.step_ms);
        draft_add_audio(draft, header.media.text);
    }
    if (read) {
        add_tracks(draft, path, &header);
    }
    fseq_header_free(&header);
    return read;
}

bool read_fseq(struct draft_show *draft, struct error *error)
{
    return draft_play_fseq(draft, draft->path, true, error);
}
