/* libsndfile reports a WAV's channel mask, but not the layout of a FLAC, Vorbis or Opus file. */
#include "engine/audio/channel_layout.h"

#include <string.h>
#include <strings.h>

#include "base/array.h"
#include "base/file.h"

enum {
    FL = SF_CHANNEL_MAP_LEFT,
    FR = SF_CHANNEL_MAP_RIGHT,
    FC = SF_CHANNEL_MAP_CENTER,
    LFE = SF_CHANNEL_MAP_LFE,
    BL = SF_CHANNEL_MAP_REAR_LEFT,
    BR = SF_CHANNEL_MAP_REAR_RIGHT,
    BC = SF_CHANNEL_MAP_REAR_CENTER,
    SL = SF_CHANNEL_MAP_SIDE_LEFT,
    SR = SF_CHANNEL_MAP_SIDE_RIGHT
};

enum { MAX_ORDERED_CHANNELS = 8, MAX_FLAC_BLOCKS = 256, MAX_FLAC_COMMENTS = 1024 };

/* Vorbis I, section 4.3.9; and Opus's mapping family 1 (RFC 7845, section 5.1.1.2). */
static const int vorbis_orders[MAX_ORDERED_CHANNELS + 1][MAX_ORDERED_CHANNELS] = {
    [3] = {FL, FC, FR},
    [4] = {FL, FR, BL, BR},
    [5] = {FL, FC, FR, BL, BR},
    [6] = {FL, FC, FR, BL, BR, LFE},
    [7] = {FL, FC, FR, SL, SR, BC, LFE},
    [8] = {FL, FC, FR, SL, SR, BL, BR, LFE},
};

/* FLAC (RFC 9639, section 9.1.3). A WAV without a mask is taken to have the same order. */
static const int flac_orders[MAX_ORDERED_CHANNELS + 1][MAX_ORDERED_CHANNELS] = {
    [3] = {FL, FR, FC},
    [4] = {FL, FR, BL, BR},
    [5] = {FL, FR, FC, BL, BR},
    [6] = {FL, FR, FC, LFE, BL, BR},
    [7] = {FL, FR, FC, LFE, BC, SL, SR},
    [8] = {FL, FR, FC, LFE, BL, BR, SL, SR},
};

/* The bits of WAVEFORMATEXTENSIBLE's dwChannelMask, from the lowest. */
static const int mask_bits[] = {
    FL,
    FR,
    FC,
    LFE,
    BL,
    BR,
    SF_CHANNEL_MAP_FRONT_LEFT_OF_CENTER,
    SF_CHANNEL_MAP_FRONT_RIGHT_OF_CENTER,
    BC,
    SL,
    SR,
    SF_CHANNEL_MAP_TOP_CENTER,
    SF_CHANNEL_MAP_TOP_FRONT_LEFT,
    SF_CHANNEL_MAP_TOP_FRONT_CENTER,
    SF_CHANNEL_MAP_TOP_FRONT_RIGHT,
    SF_CHANNEL_MAP_TOP_REAR_LEFT,
    SF_CHANNEL_MAP_TOP_REAR_CENTER,
    SF_CHANNEL_MAP_TOP_REAR_RIGHT,
};

/* Reads a Vorbis comment block's little-endian number, and moves `offset` past it. */
static bool read_number(const struct sound_file *file, uint64_t *offset, uint32_t *number)
{
    uint8_t bytes[4] = {0};
    bool is_read = file_read_at(file->descriptor, *offset, bytes, sizeof bytes);
    *number = (uint32_t)bytes[3] << 24 | (uint32_t)(bytes[2] << 16 | bytes[1] << 8 | bytes[0]);
    *offset += sizeof bytes;
    return is_read;
}

/* RFC 9639, section 8.6.2. The block has a vendor's name, a count, and that many comments. */
static unsigned long mask_in_comments(const struct sound_file *file, uint64_t offset)
{
    static const char name[] = "WAVEFORMATEXTENSIBLE_CHANNEL_MASK=0x";
    uint32_t length;
    uint32_t count;
    if (!read_number(file, &offset, &length)) {
        return 0;
    }
    offset += length;
    if (!read_number(file, &offset, &count)) {
        return 0;
    }
    for (uint32_t i = 0; i < MIN(count, MAX_FLAC_COMMENTS) && read_number(file, &offset, &length);
         i++, offset += length) {
        char text[64] = "";
        if (length < sizeof text && file_read_at(file->descriptor, offset, text, length) &&
            strncasecmp(text, name, strlen(name)) == 0) {
            return strtoul(text + strlen(name), NULL, 16);
        }
    }
    return 0;
}

/* Returns 0 if there is none. A metadata block starts with its type, and 24 bits of size. */
static unsigned long flac_mask(const struct sound_file *file)
{
    const unsigned last_block = 0x80;
    const unsigned vorbis_comment = 4;
    uint64_t offset = sound_file_skip_id3(file) + strlen("fLaC");
    uint8_t header[4] = {0};
    for (int i = 0; i < MAX_FLAC_BLOCKS && !(header[0] & last_block) &&
                    file_read_at(file->descriptor, offset, header, sizeof header);
         i++) {
        offset += sizeof header;
        if ((header[0] & ~last_block) == vorbis_comment) {
            return mask_in_comments(file, offset);
        }
        offset += (uint64_t)(header[1] << 16 | header[2] << 8 | header[3]);
    }
    return 0;
}

/* The header is alone on the first page, after 27 bytes and a table of segments (RFC 7845). */
static bool opus_has_vorbis_order(const struct sound_file *file)
{
    const unsigned family_offset = 18;
    uint8_t segments;
    uint8_t family;
    return file_read_at(file->descriptor, 26, &segments, 1) &&
           file_read_at(file->descriptor, 27 + segments + family_offset, &family, 1) && family == 1;
}

/* Returns false if the file has no mask, or one that names no loudspeaker. */
static bool read_mask(const struct sound_file *file, int *positions)
{
    int type = file->info.format & SF_FORMAT_TYPEMASK;
    int channels = file->info.channels;
    if (type == SF_FORMAT_WAVEX || type == SF_FORMAT_RF64 || type == SF_FORMAT_W64) {
        sf_command(file->handle, SFC_GET_CHANNEL_MAP_INFO, positions,
                   channels * (int)sizeof *positions);
    }
    unsigned long mask = type == SF_FORMAT_FLAC ? flac_mask(file) : 0;
    for (int bit = 0, count = 0; bit < (int)COUNT_OF(mask_bits) && count < channels; bit++) {
        if (mask >> bit & 1) {
            positions[count++] = mask_bits[bit];
        }
    }
    return positions[0] != SF_CHANNEL_MAP_INVALID;
}

bool channel_layout_find(const struct sound_file *file, int positions[MAX_AUDIO_CHANNELS])
{
    int channels = file->info.channels;
    bool is_ogg = (file->info.format & SF_FORMAT_TYPEMASK) == SF_FORMAT_OGG;
    bool is_opus = (file->info.format & SF_FORMAT_SUBMASK) == SF_FORMAT_OPUS;
    memset(positions, 0, MAX_AUDIO_CHANNELS * sizeof *positions);
    if (channels < 3) {
        return false;
    }
    if (read_mask(file, positions)) {
        return true;
    }
    if (channels > MAX_ORDERED_CHANNELS || (is_opus && !opus_has_vorbis_order(file))) {
        return false;
    }
    memcpy(positions, is_ogg ? vorbis_orders[channels] : flac_orders[channels],
           sizeof flac_orders[channels]);
    return true;
}
