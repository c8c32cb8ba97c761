#include <string.h>

#include "base/bytes.h"
#include "engine/document/timing.h"
#include "formats/fseq/fseq.h"

#define MAX_PLAYED_BYTES (UINT64_C(16) << 30)

struct decoding {
    const char *path;
    const struct fseq_header *header;
    struct decompressor *decompressor;
    uint8_t *stored; /* one frame, as stored in the file */
    uint8_t *tile;
};

static void select_part(const struct fseq_header *header, struct recording_part part,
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
    recording->tile_rows = MAX(1, MIN(MIN(MAX_TILE_ROWS, recording->frame_count),
                                      MAX_TILE_BYTES / (recording->width + 1)));
}

static void copy_to_tile(const struct decoding *decoding, const struct recording *recording,
                         size_t row)
{
    const uint8_t *stored = decoding->stored;
    for (size_t i = 0; i < decoding->header->ranges.count; i++) {
        const struct fseq_range *range = &decoding->header->ranges.items[i];
        size_t first = MAX(range->first_channel, recording->first_channel);
        size_t end =
            MIN(range->first_channel + range->count, recording->first_channel + recording->width);
        for (size_t channel = first; channel < end; channel++) {
            decoding->tile[(channel - recording->first_channel) * recording->tile_rows + row] =
                stored[channel - range->first_channel];
        }
        stored += range->count;
    }
}

static bool decode_frames(struct decoding *decoding, struct recording *recording,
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
            read = decompressor_start(decoding->decompressor, offset, size);
            offset += size;
        }
        if (!read ||
            !decompressor_read(decoding->decompressor, decoding->stored, header->frame_size)) {
            return FSEQ_DAMAGED(error, decoding->path, "damaged in its frames");
        }
        copy_to_tile(decoding, recording, frame % recording->tile_rows);
        bool ends_tile =
            (frame + 1) % recording->tile_rows == 0 || frame + 1 == recording->frame_count;
        if (ends_tile && !spool_append(&recording->tiles, decoding->tile,
                                       recording->tile_rows * recording->width, error)) {
            return false;
        }
    }
    return true;
}

static bool read_frames(FILE *file, const char *path, const struct fseq_header *header,
                        struct recording *recording, struct error *error)
{
    if ((uint64_t)MAX(recording->width, header->frame_size) * recording->frame_count >
        MAX_PLAYED_BYTES) {
        return FAIL(error, "%s: unpacked, this is over the limit of 16 GB; split the sequence",
                    path);
    }
    struct decoding decoding = {.path = path,
                                .header = header,
                                .decompressor = decompressor_new(fileno(file), header->compression),
                                .stored = malloc(header->frame_size),
                                .tile = array_new(recording->tile_rows, recording->width + 1)};
    bool read = decoding.decompressor && decoding.stored && decoding.tile
                    ? decode_frames(&decoding, recording, error)
                    : FAIL_NO_MEMORY(error);
    if (!read) {
        spool_free(&recording->tiles);
    }
    free(decoding.tile);
    free(decoding.stored);
    decompressor_free(decoding.decompressor);
    return read;
}

static bool read_file(const char *path, struct recording_part part, struct fseq_header *header,
                      struct recording *recording, struct error *error)
{
    FILE *file = fopen(path, "rbe");
    if (!file) {
        return FAIL_ERRNO(error, path, "open");
    }
    bool read = fseq_header_read(file, path, header, error);
    if (read) {
        select_part(header, part, recording);
        read = read_frames(file, path, header, recording, error);
    }
    fclose(file);
    return read;
}

bool fseq_read(const char *path, struct recording_part part, struct recording *recording,
               struct error *error)
{
    struct fseq_header header = {0};
    bool read = read_file(path, part, &header, recording, error);
    fseq_header_free(&header);
    return read;
}

bool fseq_verify(const char *path, struct fseq_header *header, struct error *error)
{
    struct recording empty = {0};
    bool read =
        read_file(path, (struct recording_part){.length_us = MAX_TIME_US}, header, &empty, error);
    spool_free(&empty.tiles);
    return read;
}
