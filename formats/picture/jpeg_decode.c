#include <setjmp.h>
#include <stdio.h> /* jpeglib.h needs it first */

#include <jerror.h>
#include <jpeglib.h>

#include "base/array.h"
#include "formats/picture/decoders.h"

enum { MAX_SCANS = 100 }; /* each one is a pass over the picture; cameras write about ten */

/* libjpeg reports an error by a call that must not return. */
struct decoder {
    struct jpeg_decompress_struct jpeg;
    struct jpeg_error_mgr errors;
    struct jpeg_progress_mgr progress;
    jmp_buf on_error;
    char reason[JMSG_LENGTH_MAX];
};

static void fail(j_common_ptr jpeg)
{
    struct decoder *decoder = (struct decoder *)jpeg;
    jpeg->err->format_message(jpeg, decoder->reason);
    longjmp(decoder->on_error, 1);
}

static void fail_if_truncated(j_common_ptr jpeg, int level)
{
    if (level < 0 && jpeg->err->msg_code == JWRN_JPEG_EOF) {
        fail(jpeg);
    }
}

static void limit_scans(j_common_ptr jpeg)
{
    struct decoder *decoder = (struct decoder *)jpeg;
    if (decoder->jpeg.input_scan_number > MAX_SCANS) {
        snprintf(decoder->reason, sizeof decoder->reason, "more than %d scans", MAX_SCANS);
        longjmp(decoder->on_error, 1);
    }
}

/* Files for print store their four inks inverted. */
static void convert_inks(uint8_t *pixel, int count)
{
    for (; count > 0; count--, pixel += BITMAP_PARTS) {
        for (int part = 0; part < BITMAP_ALPHA; part++) {
            pixel[part] = (uint8_t)(pixel[part] * pixel[BITMAP_ALPHA] / 255);
        }
        pixel[BITMAP_ALPHA] = 255;
    }
}

static bool read_picture(struct jpeg_decompress_struct *jpeg, int max_side, struct bitmap *bitmap,
                         struct error *error)
{
    jpeg_read_header(jpeg, TRUE);
    if (!bitmap_check_size(jpeg->image_width, jpeg->image_height, 1, error)) {
        return false;
    }
    const bool has_inks = jpeg->num_components == 4;
    jpeg->out_color_space = has_inks ? JCS_CMYK : JCS_EXT_RGBA;
    while (jpeg->scale_denom < 8 &&
           MAX(jpeg->image_width, jpeg->image_height) > (unsigned)max_side * jpeg->scale_denom) {
        jpeg->scale_denom *= 2;
    }
    jpeg_start_decompress(jpeg);
    if (!bitmap_init(bitmap, jpeg->output_width, jpeg->output_height, 1, error)) {
        return false;
    }
    for (int y = 0; y < bitmap->height; y++) {
        uint8_t *row = bitmap_pixel(bitmap, 0, 0, y);
        jpeg_read_scanlines(jpeg, &row, 1);
        convert_inks(row, has_inks ? bitmap->width : 0);
    }
    return true;
}

static bool run(struct decoder *decoder, const struct bytes *file, int max_side,
                struct bitmap *bitmap, struct error *error)
{
    if (setjmp(decoder->on_error) != 0) {
        return FAIL_DAMAGED(error, decoder->reason);
    }
    jpeg_create_decompress(&decoder->jpeg);
    decoder->jpeg.progress = &decoder->progress;
    jpeg_mem_src(&decoder->jpeg, file->data, file->size);
    return read_picture(&decoder->jpeg, max_side, bitmap, error);
}

bool jpeg_decode(const struct bytes *file, int max_side, struct bitmap *bitmap, struct error *error)
{
    struct decoder decoder = {.progress.progress_monitor = limit_scans};
    decoder.jpeg.err = jpeg_std_error(&decoder.errors);
    decoder.errors.error_exit = fail;
    decoder.errors.emit_message = fail_if_truncated;
    bool ok = run(&decoder, file, max_side, bitmap, error);
    jpeg_destroy_decompress(&decoder.jpeg);
    return ok;
}
