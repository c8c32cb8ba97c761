#include "engine/effects/effect.h"

struct frames {
    const char *file;
    int first_channel;
};

static const struct field fields[] = {
    {FIELD("file", FIELD_PATH, struct frames, file), .required = true, .help = "an FSEQ file"},
    {FIELD("first_channel", FIELD_INTEGER, struct frames, first_channel), .fallback = "1", .min = 1,
     .max = 1 << 25, .is_constant = true,
     .help = "the file's channel for the target's first, from 1"},
    {0},
};

static const char *recording_of(const struct cue *cue, size_t *first_channel)
{
    const struct frames *frames = cue->type.fields;
    *first_channel = (size_t)frames->first_channel - 1;
    return frames->file;
}

/* Locates each frame in the recording. Returns how many of them come before its end. */
static size_t find_rows(const struct effect_context *context, uint64_t *rows)
{
    const struct recording *recording = context->cue->recording;
    for (size_t i = 0; i < context->frame_count; i++) {
        size_t row = (size_t)(effect_elapsed_us(context, i) / recording->step_us);
        if (row >= recording->frame_count) {
            return i;
        }
        rows[i] = recording_row_offset(recording, row);
    }
    return context->frame_count;
}

static enum paint paint(const struct effect_context *context, struct sample_block *block)
{
    const struct frames *frames = context->fields;
    const struct recording *recording = context->cue->recording;
    const unsigned width = context->pixels.fixture->width;
    uint64_t rows[SAMPLE_BLOCK_FRAMES];
    size_t row_count = find_rows(context, rows);
    size_t column = (size_t)frames->first_channel - 1 + context->pixels.target_channel -
                    recording->first_channel;
    struct byte_block bytes = {0};
    samples_fill(block->opacity, context->count, 0);
    for (size_t first = 0; first < context->count && column + width <= recording->width;
         first += context->frame_count) {
        samples_fill(block->opacity + first, row_count, 1);
        for (unsigned part = 0; part < width; part++) {
            recording_read(context->recording_cache, recording, column++, rows, row_count,
                           &bytes.part[part][first]);
        }
    }
    paint_bytes(block, context->count, context->pixels.fixture, &bytes);
    return PAINT_RECORDED;
}

const struct effect effect_frames = {
    .schema = {.name = "frames", .size = sizeof(struct frames), .fields = fields},
    .paint = paint,
    .recording = recording_of,
};
