#include "formats/fseq/fseq_header.h"

#include <string.h>
#include <sys/stat.h>

#include "base/bytes.h"
#include "formats/document/text_file.h"

enum {
    VERSION_1_SIZE = 28,
    VERSION_2_SIZE = 32,
    MAX_HEADER_SIZE = UINT16_MAX,
    MAX_FRAME_SIZE = 1 << 25,
};

/* Writers allocate more block table entries than they need. The unused ones have size 0. */
static bool read_tables(struct fseq_header *header, const uint8_t *fixed,
                        struct byte_reader *tables)
{
    size_t block_count = fixed[21] | (fixed[20] >> 4) << 8;
    for (size_t i = 0; i < block_count; i++) {
        struct fseq_block block = {(uint32_t)reader_uint(tables, 4), 0};
        block.size = reader_uint(tables, 4);
        if (block.size > 0 && header->compression != COMPRESSION_NONE &&
            !ARRAY_PUSH(&header->blocks, block)) {
            return false;
        }
    }
    size_t left = header->frame_size;
    for (size_t i = 0; i < fixed[22]; i++) {
        struct fseq_range range = {(size_t)reader_uint(tables, 3), 0};
        size_t count = (size_t)reader_uint(tables, 3);
        range.count = MIN(count, left);
        left -= range.count;
        if (!ARRAY_PUSH(&header->ranges, range)) {
            return false;
        }
    }
    return true;
}

/*
 * A record's length includes its four-byte header. The path is from the author's machine, so only
 * its file name is kept.
 */
static struct short_string find_media(struct byte_reader records)
{
    while (records.left > 4) {
        size_t length = (size_t)reader_uint(&records, 2);
        const uint8_t *tag = reader_take(&records, 2);
        length = MIN(MAX(length, 4) - 4, records.left);
        const char *text = (const char *)reader_take(&records, length);
        if (memcmp(tag, "mf", 2) == 0) {
            const char *end = text + strnlen(text, length);
            const char *name = end;
            while (name > text && name[-1] != '/' && name[-1] != '\\') {
                name--;
            }
            return decode_utf8_or_latin1(name, (size_t)(end - name));
        }
    }
    return (struct short_string){0};
}

static bool check_blocks(const struct fseq_header *header, uint64_t data_size, const char *path,
                         struct error *error)
{
    uint64_t needed = 0;
    for (size_t i = 0; i < header->blocks.count; i++) {
        const struct fseq_block *block = &header->blocks.items[i];
        if (i == 0 ? block->first_frame != 0 : block->first_frame <= block[-1].first_frame) {
            return FSEQ_DAMAGED(error, path, "damaged in its table of blocks");
        }
        needed += block->size;
    }
    if (header->compression == COMPRESSION_NONE) {
        needed = (uint64_t)header->frame_size * header->frame_count;
    }
    return needed <= data_size || FSEQ_DAMAGED(error, path, "cut short");
}

static bool check_format(const uint8_t *fixed, size_t size, const char *path, struct error *error)
{
    if (size >= 4 && memcmp(fixed, "ESEQ", 4) == 0) {
        return FAIL(error, "%s: this is an ESEQ effect clip; export the whole sequence as FSEQ",
                    path);
    }
    if (size < 4 || (memcmp(fixed, "PSEQ", 4) != 0 && memcmp(fixed, "FSEQ", 4) != 0)) {
        return FAIL(error, "%s: not an FSEQ file; give the .fseq that the sequencer rendered",
                    path);
    }
    if (size < VERSION_1_SIZE || (fixed[7] == 2 && size < VERSION_2_SIZE)) {
        return FSEQ_DAMAGED(error, path, "cut short");
    }
    if (fixed[7] != 1 && fixed[7] != 2) {
        return FAIL(error, "%s: FSEQ version %u is not supported; save it as version 2", path,
                    fixed[7]);
    }
    if (fixed[7] == 2 && (fixed[20] & 0x0f) > COMPRESSION_ZLIB) {
        return FAIL(error, "%s: its compression is not supported; save it with zstd, zlib or none",
                    path);
    }
    return true;
}

static bool parse(const uint8_t *fixed, size_t size, uint64_t file_size, const char *path,
                  struct fseq_header *header, struct error *error)
{
    bool has_tables = fixed[7] == 2;
    size_t fixed_size = has_tables ? VERSION_2_SIZE : VERSION_1_SIZE;
    header->compression = has_tables ? (enum compression)(fixed[20] & 0x0f) : COMPRESSION_NONE;
    header->data_offset = uint_at(fixed + 4, 2);
    header->frame_size = (uint32_t)uint_at(fixed + 10, 4);
    header->frame_count = (uint32_t)uint_at(fixed + 14, 4);
    header->step_ms = fixed[18];
    if (header->data_offset > size) {
        return FSEQ_DAMAGED(error, path, "cut short");
    }
    if (header->data_offset < fixed_size || header->step_ms == 0 || header->frame_size == 0 ||
        header->frame_size > MAX_FRAME_SIZE) {
        return FSEQ_DAMAGED(error, path, "damaged in its header");
    }
    struct byte_reader tables = {fixed + fixed_size, (size_t)header->data_offset - fixed_size,
                                 false};
    size_t records_at = (size_t)MIN(uint_at(fixed + 8, 2), header->data_offset);
    header->media = find_media(
        (struct byte_reader){fixed + records_at, (size_t)header->data_offset - records_at, false});
    struct fseq_block all_frames = {0, file_size - header->data_offset};
    struct fseq_range all_channels = {0, header->frame_size};
    if ((has_tables && !read_tables(header, fixed, &tables)) ||
        (header->blocks.count == 0 && !ARRAY_PUSH(&header->blocks, all_frames)) ||
        (header->ranges.count == 0 && !ARRAY_PUSH(&header->ranges, all_channels))) {
        return FAIL_NO_MEMORY(error);
    }
    return tables.failed ? FSEQ_DAMAGED(error, path, "damaged in its header")
                         : check_blocks(header, all_frames.size, path, error);
}

bool fseq_header_read(FILE *file, const char *path, struct fseq_header *header, struct error *error)
{
    uint8_t bytes[MAX_HEADER_SIZE];
    size_t size = fread(bytes, 1, sizeof bytes, file);
    struct stat status;
    if (ferror(file) || fstat(fileno(file), &status) != 0) {
        return FAIL_ERRNO(error, path, "read");
    }
    return check_format(bytes, size, path, error) &&
           parse(bytes, size, MAX((uint64_t)status.st_size, size), path, header, error);
}

void fseq_header_free(struct fseq_header *header)
{
    free(header->blocks.items);
    free(header->ranges.items);
}
