#include <string.h>

#include "devices/base/bytes.h"
#include "formats/fseq.h"
#include "formats/fseq_header.h"

#define MOST_HELD_BYTES (UINT64_C(1) << 30)

struct decoding {
    const char *path;
    const struct fseq_header *header;
    struct unpacker *unpacker;
    uint8_t *stored;     /* one frame, as the file has it */
    struct bytes levels; /* grows with what is really there, not with what the header claims */
};

static void choose_part(const struct fseq_header *header, struct recording_part part,
                        struct recording *recording)
{
    *recording =
        (struct recording){.step_us = header->step_ms * 1000, .first_channel = part.first_channel};
    for (size_t i = 0; i < header->ranges.count; i++) {
        const struct fseq_range *range = &header->ranges.items[i];
        recording->channels_in_file =
            MAX(recording->channels_in_file, range->first_channel + range->count);
    }
    size_t end = MIN(part.end_channel, recording->channels_in_file);
    recording->width = end > part.first_channel ? end - part.first_channel : 0;
    int64_t frames = (part.length_us + recording->step_us - 1) / recording->step_us;
    recording->frame_count = (size_t)MIN(frames, (int64_t)header->frame_count);
}

static void spread_ranges(const struct decoding *decoding, const struct recording *recording,
                          uint8_t *row)
{
    memset(row, 0, recording->width);
    const uint8_t *stored = decoding->stored;
    for (size_t i = 0; i < decoding->header->ranges.count; i++) {
        const struct fseq_range *range = &decoding->header->ranges.items[i];
        size_t first = MAX(range->first_channel, recording->first_channel);
        size_t end =
            MIN(range->first_channel + range->count, recording->first_channel + recording->width);
        if (first < end) {
            memcpy(row + first - recording->first_channel, stored + first - range->first_channel,
                   end - first);
        }
        stored += range->count;
    }
}

static bool decode_frames(struct decoding *decoding, const struct recording *recording,
                          struct error *error)
{
    const struct fseq_header *header = decoding->header;
    uint64_t offset = header->data_offset;
    size_t next_block = 0;
    for (size_t frame = 0; frame < recording->frame_count; frame++) {
        bool read = true;
        if (next_block < header->blocks.count &&
            header->blocks.items[next_block].first_frame == frame) {
            uint64_t size = header->blocks.items[next_block++].size;
            read = unpacker_start(decoding->unpacker, offset, size);
            offset += size;
        }
        if (!read || !unpacker_read(decoding->unpacker, decoding->stored, header->frame_size)) {
            return FSEQ_DAMAGED(error, decoding->path, "damaged in its frames");
        }
        uint8_t *row = bytes_extend(&decoding->levels, recording->width);
        if (!row) {
            return FAIL_NO_MEMORY(error);
        }
        spread_ranges(decoding, recording, row);
    }
    return true;
}

static bool read_frames(FILE *file, const char *path, const struct fseq_header *header,
                        struct recording *recording, struct error *error)
{
    if ((uint64_t)recording->width * recording->frame_count > MOST_HELD_BYTES) {
        return FAIL(error, "%s: the part that is played is over 1 GB; play less of it", path);
    }
    struct decoding decoding = {.path = path,
                                .header = header,
                                .unpacker = unpacker_new(fileno(file), header->packing),
                                .stored = malloc(header->frame_size)};
    bool read = decoding.unpacker && decoding.stored ? decode_frames(&decoding, recording, error)
                                                     : FAIL_NO_MEMORY(error);
    if (!read) {
        bytes_free(&decoding.levels);
    }
    recording->levels = decoding.levels.data;
    free(decoding.stored);
    unpacker_free(decoding.unpacker);
    return read;
}

bool fseq_read(const char *path, struct recording_part part, struct recording *recording,
               struct error *error)
{
    FILE *file = fopen(path, "rbe");
    if (!file) {
        return FAIL_ERRNO(error, path, "open");
    }
    struct fseq_header header = {0};
    bool read = fseq_header_read(file, path, &header, error);
    if (read) {
        choose_part(&header, part, recording);
        read = read_frames(file, path, &header, recording, error);
    }
    fseq_header_free(&header);
    fclose(file);
    return read;
}
