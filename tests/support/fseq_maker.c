#include "tests/support/fseq_maker.h"

#include <zlib.h>
#include <zstd.h>

#include "tests/support/scratch.h"
#include "tests/support/test.h"

static void pack(struct bytes *out, enum compression compression, const uint8_t *data, size_t size)
{
    if (compression == COMPRESSION_NONE) {
        bytes_append(out, data, size);
        return;
    }
    uLongf packed = 2 * size + 256;
    uint8_t *room = malloc(packed);
    require(room);
    if (compression == COMPRESSION_ZLIB) {
        require(compress(room, &packed, data, size) == Z_OK);
    } else { /* two zstd frames in one block, which the format allows */
        size_t first = ZSTD_compress(room, packed, data, size / 2, 1);
        packed = first +
                 ZSTD_compress(room + first, packed - first, data + size / 2, size - size / 2, 1);
    }
    bytes_append(out, room, packed);
    free(room);
}

static void make_body(const struct fseq_recipe *recipe, struct bytes *tables, struct bytes *body)
{
    size_t step = recipe->frames_per_block ? recipe->frames_per_block : recipe->frame_count;
    for (size_t first = 0; first < recipe->frame_count; first += step) {
        size_t before = body->size;
        pack(body, recipe->compression, recipe->frames + first * recipe->frame_size,
             MIN(step, recipe->frame_count - first) * recipe->frame_size);
        if (recipe->frames_per_block) {
            bytes_append_uint(tables, first, 4);
            bytes_append_uint(tables, body->size - before, 4);
        }
    }
    for (size_t i = 0; i < recipe->spare_blocks; i++) {
        bytes_append_uint(tables, 0, 8);
    }
}

struct bytes fseq_make(const struct fseq_recipe *recipe)
{
    static const char record[] = "\x0c\x00spCuelight";
    struct bytes tables = {0};
    struct bytes body = {0};
    make_body(recipe, &tables, &body);
    size_t blocks = tables.size / 8;
    for (size_t i = 0; i < recipe->range_count; i++) {
        bytes_append_uint(&tables, recipe->ranges[i].first, 3);
        bytes_append_uint(&tables, recipe->ranges[i].count, 3);
    }
    size_t records_at = (recipe->version == 1 ? 28 : 32) + tables.size;
    struct bytes file = {0};
    bytes_append_text(&file, "PSEQ");
    bytes_append_uint(&file, records_at + sizeof record, 2);
    bytes_append(&file, (uint8_t[]){blocks > 255, (uint8_t)recipe->version}, 2);
    bytes_append_uint(&file, records_at, 2);
    bytes_append_uint(&file, recipe->frame_size, 4);
    bytes_append_uint(&file, recipe->frame_count, 4);
    bytes_append_uint(&file, recipe->step_ms, 2);
    if (recipe->version == 1) {
        bytes_append(&file, (uint8_t[]){0, 0, 0, 0, 1, 2, 0, 0}, 8);
    } else {
        bytes_append(&file,
                     (uint8_t[12]){(uint8_t)(blocks >> 8 << 4 | recipe->compression),
                                   (uint8_t)blocks, (uint8_t)recipe->range_count},
                     12);
    }
    bytes_append(&file, tables.data, tables.size);
    bytes_append(&file, record, sizeof record);
    bytes_append(&file, body.data, body.size);
    bytes_free(&tables);
    bytes_free(&body);
    require(!file.failed);
    return file;
}

void fseq_make_file(const char *scratch_name, const struct fseq_recipe *recipe)
{
    struct bytes file = fseq_make(recipe);
    scratch_write_bytes(scratch_name, file.data, file.size);
    bytes_free(&file);
}
