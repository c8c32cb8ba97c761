#include <string.h>

#include "engine/effects/effect.h"

struct frames {
    const char *file;
    int first_channel;
};

static const struct field fields[] = {
    {FIELD("file", FIELD_PATH, struct frames, file), .required = true, .help = "an FSEQ file"},
    {FIELD("first_channel", FIELD_INTEGER, struct frames, first_channel), .fallback = "1", .min = 1,
     .max = 1 << 25, .help = "the file's channel for the target's first, from 1"},
    {0},
};

static const char *recording_of(const struct cue *cue, size_t *first_channel)
{
    const struct frames *frames = cue->type.fields;
    *first_channel = (size_t)frames->first_channel - 1;
    return frames->file;
}

static size_t row_at(const struct effect_context *context, size_t frame)
{
    return (size_t)(effect_elapsed_us(context, frame) / context->cue->recording->step_us);
}

static void paint_channel(const struct effect_context *context, size_t column,
                          const struct sample_block *block, double *levels)
{
    const struct recording *recording = context->cue->recording;
    uint8_t held[SAMPLE_BLOCK_FRAMES] = {0};
    for (size_t i = 0, first = 0, end = 0; i < context->count && block->marked[i]; i++) {
        size_t row = row_at(context, i);
        if (row >= end) {
            first = row;
            end = MIN(row + sizeof held, recording->frame_count);
            recording_get(recording, column, first, end - first, held);
        }
        levels[i] = held[row - first] / 255.0;
    }
}

static enum paint paint(const struct effect_context *context, struct sample_block *block)
{
    const struct frames *frames = context->fields;
    const struct recording *recording = context->cue->recording;
    size_t column = (size_t)frames->first_channel - 1 + context->channel - recording->first_channel;
    bool in_file = column + context->fixture->width <= recording->width;
    for (int part = 0; part < EMITTER_COUNT; part++) {
        memset(block->level[part], 0, context->count * sizeof(double));
    }
    for (size_t i = 0; i < context->count; i++) {
        block->marked[i] = in_file && row_at(context, i) < recording->frame_count;
    }
    for (unsigned part = 0; part < context->fixture->width; part++) {
        enum emitter emitter = context->fixture->emitters[part];
        paint_channel(context, column + part, block, block->level[emitter == MONO ? RED : emitter]);
        if (emitter == MONO) {
            memcpy(block->level[GREEN], block->level[RED], context->count * sizeof(double));
            memcpy(block->level[BLUE], block->level[RED], context->count * sizeof(double));
        }
    }
    return PAINT_RECORDED;
}

const struct effect effect_frames = {
    .schema = {.name = "frames", .size = sizeof(struct frames), .fields = fields},
    .paint = paint,
    .recording = recording_of,
};
