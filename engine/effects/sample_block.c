#include "engine/effects/sample_block.h"

#include <string.h>

void samples_repeat(double *samples, size_t frame_count, size_t count)
{
    for (size_t done = frame_count; done < count; done *= 2) {
        memcpy(samples + done, samples, MIN(done, count - done) * sizeof *samples);
    }
}

void block_repeat_colors(struct sample_block *block, size_t frame_count, size_t count)
{
    for (int emitter = 0; emitter < COLOR_LEVELS; emitter++) {
        samples_repeat(block->level[emitter], frame_count, count);
    }
}

bool block_is_transparent(const struct sample_block *block, size_t count)
{
    uint64_t any_bits = 0;
    for (size_t i = 0; i < count; i++) {
        uint64_t bits;
        memcpy(&bits, &block->opacity[i], sizeof bits);
        any_bits |= bits;
    }
    return any_bits == 0;
}

void paint_bytes(struct sample_block *block, size_t count, const struct fixture *fixture,
                 const struct byte_block *bytes)
{
    for (int emitter = 0; emitter < EMITTER_COUNT; emitter++) {
        const uint8_t *source = NULL;
        for (unsigned part = 0; part < fixture->width; part++) {
            int wired = (int)fixture->emitters[part];
            if (wired == emitter || (wired == MONO && emitter < COLOR_LEVELS)) {
                source = bytes->part[part];
            }
        }
        if (!source) {
            samples_fill(block->level[emitter], count, 0);
            continue;
        }
        for (size_t i = 0; i < count; i++) {
            block->level[emitter][i] = source[i] / 255.0;
        }
    }
}
