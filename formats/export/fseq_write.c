/* Writes FSEQ 2.0 with zstd. Its step is whole milliseconds, so the show's frames are resampled. */
#include <string.h>
#include <zstd.h>

#include "base/path.h"
#include "formats/export/level_rows.h"
#include "formats/export/writers.h"

/* Falcon Player starts sooner on a short first block. */
enum { MAX_BLOCKS = 255, FIRST_BLOCK_FRAMES = 10, BLOCK_BYTES = 1 << 16, HEADER_SIZE = 32 };

struct encoder {
    const struct show *show;
    struct level_rows rows;
    ZSTD_CCtx *zstd;
    uint8_t *frame;
    int64_t step_us, frame_count, block_frames;
    struct bytes table;
};

static void add_record(struct bytes *head, const char *tag, const char *text)
{
    bytes_append_uint(head, strlen(text) + 5, 2);
    bytes_append_text(head, tag);
    bytes_append(head, text, strlen(text) + 1);
}

/* The header has a fixed size, so that it can be rewritten once the block table is known. */
static bool write_header(FILE *file, const struct encoder *encoder)
{
    size_t blocks = (size_t)(2 + encoder->frame_count / encoder->block_frames);
    struct bytes rest = {0};
    struct bytes head = {0};
    bytes_append(&rest, encoder->table.data, encoder->table.size);
    while (!rest.failed && rest.size < 8 * blocks) {
        bytes_append_uint(&rest, 0, 8);
    }
    if (encoder->show->audio.path) {
        add_record(&rest, "mf", format_text("%s", path_name(encoder->show->audio.path)).text);
    }
    add_record(&rest, "sp", "Cuelight " CUELIGHT_VERSION);
    bytes_append_uint(&rest, 0, (unsigned)(-rest.size % 4));
    bytes_append_text(&head, "PSEQ");
    const uint64_t fields[][2] = {{HEADER_SIZE + rest.size, 2},
                                  {0, 1},
                                  {2, 1},
                                  {HEADER_SIZE + 8 * blocks, 2},
                                  {encoder->rows.width, 4},
                                  {(uint64_t)encoder->frame_count, 4},
                                  {(uint64_t)encoder->step_us / 1000, 2},
                                  {1, 1},
                                  {blocks, 3},
                                  {0, 8}};
    for (size_t i = 0; i < COUNT_OF(fields); i++) {
        bytes_append_uint(&head, fields[i][0], (unsigned)fields[i][1]);
    }
    bytes_append(&head, rest.data, rest.size);
    bool has_memory = !head.failed && !rest.failed && !encoder->table.failed;
    if (has_memory) {
        fwrite(head.data, 1, head.size, file);
    }
    bytes_free(&head);
    bytes_free(&rest);
    return has_memory;
}

static void levels_to_bytes(const float *levels, size_t count, uint8_t *restrict bytes)
{
    for (size_t i = 0; i < count; i++) {
        bytes[i] = (uint8_t)(((int)(levels[i] * 510) + 1) / 2); /* lroundf(), but it vectorises */
    }
}

static bool write_frame(FILE *file, struct encoder *encoder, int64_t frame, bool ends_block,
                        uint64_t *size)
{
    const float *levels =
        level_rows_at(&encoder->rows, frame_showing(encoder->show->rate, frame * encoder->step_us));
    levels_to_bytes(levels, encoder->rows.width, encoder->frame);
    ZSTD_inBuffer in = {encoder->frame, encoder->rows.width, 0};
    size_t left;
    do {
        uint8_t piece[1 << 14];
        ZSTD_outBuffer out = {piece, sizeof piece, 0};
        left = ZSTD_compressStream2(encoder->zstd, &out, &in,
                                    ends_block ? ZSTD_e_end : ZSTD_e_continue);
        fwrite(piece, 1, out.pos, file);
        *size += out.pos;
    } while (!ZSTD_isError(left) && (ends_block ? left > 0 : in.pos < in.size));
    return !ZSTD_isError(left);
}

static bool write_blocks(FILE *file, struct encoder *encoder)
{
    bool ok = true;
    for (int64_t first = 0, end; ok && first < encoder->frame_count && !ferror(file); first = end) {
        uint64_t size = 0;
        end = MIN(encoder->frame_count,
                  first + (first == 0 ? FIRST_BLOCK_FRAMES : encoder->block_frames));
        for (int64_t frame = first; ok && frame < end; frame++) {
            ok = write_frame(file, encoder, frame, frame == end - 1, &size);
        }
        bytes_append_uint(&encoder->table, (uint64_t)first, 4);
        bytes_append_uint(&encoder->table, size, 4);
    }
    return ok;
}

bool write_fseq(FILE *file, const void *context, struct error *error)
{
    const struct export_context *export_context = context;
    const struct show *show = export_context->playable->show;
    if (show->rig.fixtures.count == 0 || show->frame_count == 0) {
        return FAIL(error, "%s: the show is empty; give it a fixture and a cue",
                    export_context->path);
    }
    struct encoder encoder = {.show = show,
                              .zstd = ZSTD_createCCtx(),
                              .step_us = 1000 * llround(fmin(1000 / show->fps, 250))};
    bool written = level_rows_init(&encoder.rows, show) && encoder.zstd &&
                   (encoder.frame = malloc(encoder.rows.width + 1));
    encoder.frame_count = (show->duration_us + encoder.step_us - 1) / encoder.step_us;
    encoder.block_frames = MAX(encoder.frame_count / (MAX_BLOCKS - 2),
                               BLOCK_BYTES / (int64_t)(encoder.rows.width + 1)) +
                           1;
    written = (written && write_header(file, &encoder) && write_blocks(file, &encoder)) ||
              FAIL_NO_MEMORY(error);
    written = written && renderer_check(encoder.rows.renderer, error) &&
              (fseek(file, 0, SEEK_SET) == 0 || FAIL_ERRNO(error, export_context->path, "write")) &&
              (write_header(file, &encoder) || FAIL_NO_MEMORY(error));
    level_rows_free(&encoder.rows);
    ZSTD_freeCCtx(encoder.zstd);
    free(encoder.frame);
    bytes_free(&encoder.table);
    return written;
}
