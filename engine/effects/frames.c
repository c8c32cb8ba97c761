#include <string.h>

#include "engine/effects/effect.h"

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

static size_t row_at(const struct brush *brush, size_t frame)
{
    return (size_t)(brush_elapsed_us(brush, frame) / brush->cue->recording->step_us);
}

static void paint_channel(const struct brush *brush, size_t column, const struct strip *strip,
                          double *levels)
{
    const struct recording *recording = brush->cue->recording;
    uint8_t held[STRIP_FRAMES] = {0};
    for (size_t i = 0, first = 0, end = 0; i < brush->count && strip->marked[i]; i++) {
        size_t row = row_at(brush, i);
        if (row >= end) {
            first = row;
            end = MIN(row + sizeof held, recording->frame_count);
            recording_get(recording, column, first, end - first, held);
        }
        levels[i] = held[row - first] / 255.0;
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
        strip->marked[i] = in_file && row_at(brush, i) < recording->frame_count;
    }
    for (unsigned part = 0; part < brush->fixture->width; part++) {
        enum emitter emitter = brush->fixture->emitters[part];
        paint_channel(brush, column + part, strip, strip->level[emitter == MONO ? RED : emitter]);
        if (emitter == MONO) {
            memcpy(strip->level[GREEN], strip->level[RED], brush->count * sizeof(double));
            memcpy(strip->level[BLUE], strip->level[RED], brush->count * sizeof(double));
        }
    }
    return PAINT_RECORDED;
}

const struct effect effect_frames = {
    .schema = {.name = "frames", .size = sizeof(struct frames), .fields = fields},
    .paint = paint,
    .recording = recording_of,
};
