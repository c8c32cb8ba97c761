#include <string.h>

#include "engine/timeline/effect.h"

struct frames {
    const char *file;
    int first_channel;
};

static const struct field fields[] = {
    {FIELD("file", FIELD_PATH, struct frames, file), .required = true, .help = "an FSEQ file"},
    {FIELD("first_channel", FIELD_INTEGER, struct frames, first_channel), .fallback = "1",
     .least = 1, .most = 1 << 25, .help = "the file's channel for the target's first, from 1"},
    {0},
};

static const char *recording_of(const struct cue *cue, size_t *first_channel)
{
    const struct frames *frames = cue->type.fields;
    *first_channel = (size_t)frames->first_channel - 1;
    return frames->file;
}

static void put_levels(struct strip *strip, size_t frame, const struct fixture *fixture,
                       const uint8_t *bytes)
{
    for (unsigned part = 0; part < fixture->width; part++) {
        double level = bytes[part] / 255.0;
        if (fixture->emitters[part] == MONO) {
            strip->level[RED][frame] = strip->level[GREEN][frame] = strip->level[BLUE][frame] =
                level;
        } else {
            strip->level[fixture->emitters[part]][frame] = level;
        }
    }
}

static enum paint paint(const struct brush *brush, struct strip *strip)
{
    const struct frames *frames = brush->fields;
    const struct recording *recording = brush->cue->recording;
    size_t column = (size_t)frames->first_channel - 1 + brush->channel - recording->first_channel;
    bool in_file = column + brush->fixture->width <= recording->width;
    for (int part = 0; part < EMITTER_COUNT; part++) {
        memset(strip->level[part], 0, brush->count * sizeof(double));
    }
    for (size_t i = 0; i < brush->count; i++) {
        size_t row = (size_t)(brush_elapsed_us(brush, i) / recording->step_us);
        strip->marked[i] = in_file && row < recording->frame_count;
        if (strip->marked[i]) {
            put_levels(strip, i, brush->fixture,
                       &recording->levels[row * recording->width + column]);
        }
    }
    return PAINT_RECORDED;
}

const struct effect effect_frames = {
    .schema = {.name = "frames", .size = sizeof(struct frames), .fields = fields},
    .paint = paint,
    .recording = recording_of,
};
