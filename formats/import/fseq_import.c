/* Imports an FSEQ file as `frames` cues that refer to it. The data is not copied. */
#include "base/path.h"
#include "formats/fseq/fseq.h"
#include "formats/import/readers.h"

enum { MAX_LAMPS = 64 };

/* FSEQ does not describe its channels. Assume lamps if there are few, and otherwise RGB pixels. */
static void make_props(struct import_model *model, const struct fseq_range *range)
{
    size_t pixels = range->count > MAX_LAMPS ? range->count / 3 : 0;
    if (pixels > 0) {
        import_add_prop(model, "pixels", "rgb", pixels, range->first_channel);
    }
    if (range->count > 3 * pixels) {
        import_add_prop(model, "lamps", "mono", range->count - 3 * pixels,
                        range->first_channel + 3 * pixels);
    }
}

static void add_tracks(struct import_model *model, const char *path,
                       const struct fseq_header *header)
{
    int64_t length_us = MIN((int64_t)header->frame_count * header->step_ms * 1000, MAX_TIME_US);
    import_count(model, OUTCOME_LEFT_OUT, "frames past 24 hours",
                 header->frame_count - (size_t)(length_us / 1000 / header->step_ms));
    size_t channels = 0;
    for (size_t i = 0; i < header->ranges.count; i++) {
        channels =
            MAX(channels, header->ranges.items[i].first_channel + header->ranges.items[i].count);
    }
    for (size_t i = 0; i < model->props.count; i++) {
        const struct prop *prop = model->props.items[i];
        if (prop->first_channel >= channels) {
            import_count(model, OUTCOME_LEFT_OUT, "models with no channels in the recording",
                         !prop->members);
            continue;
        }
        struct node *cue =
            import_add_cue(model, import_add_track(model, prop, NULL), "frames", 0, length_us);
        build_text(&model->builder, cue, "file", path_name(path));
        build_decimal(&model->builder, cue, "first_channel", (double)prop->first_channel + 1);
        import_count(model, OUTCOME_EXACT, "recorded channels",
                     MIN(prop_channels(prop), channels - prop->first_channel));
    }
}

bool import_add_fseq_tracks(struct import_model *model, const char *path, bool create_props,
                            struct error *error)
{
    struct fseq_header header = {0};
    bool read = fseq_verify(path, &header, error);
    for (size_t i = 0; read && create_props && i < header.ranges.count; i++) {
        make_props(model, &header.ranges.items[i]);
    }
    if (read && create_props) {
        import_set_frame_rate(model, header.step_ms);
        import_set_audio(model, header.media.text);
    }
    if (read) {
        add_tracks(model, path, &header);
    }
    fseq_header_free(&header);
    return read;
}

bool read_fseq(struct import_model *model, struct error *error)
{
    return import_add_fseq_tracks(model, model->path, true, error);
}
