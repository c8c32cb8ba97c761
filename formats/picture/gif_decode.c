/* Composes each frame of a GIF in full, as GIF89a's disposal methods say. */
#include <gif_lib.h>
#include <string.h>

#include "base/array.h"
#include "formats/picture/decoders.h"

enum { MAX_FRAMES = 10000, US_PER_DELAY_UNIT = 10000 };
enum { MIN_DELAY = 2, DEFAULT_DELAY = 10 }; /* as in browsers, for which GIFs are made */

struct decoder {
    const struct bytes *file;
    size_t offset;
    GifFileType *gif;
    GraphicsControlBlock control; /* for the next frame */
    size_t frame_count;
    struct bitmap *bitmap; /* NULL while the frames are only counted */
    struct error *error;
};

static const GraphicsControlBlock no_control = {.TransparentColor = NO_TRANSPARENT_COLOR};

static int read_bytes(GifFileType *gif, GifByteType *bytes, int wanted)
{
    struct decoder *decoder = gif->UserData;
    size_t count = MIN((size_t)wanted, decoder->file->size - decoder->offset);
    memcpy(bytes, decoder->file->data + decoder->offset, count);
    decoder->offset += count;
    return (int)count;
}

static bool succeeds(const struct decoder *decoder, int result)
{
    const char *reason = GifErrorString(decoder->gif->Error);
    return result != GIF_ERROR || FAIL_DAMAGED(decoder->error, reason ? reason : "invalid block");
}

static bool read_extension(struct decoder *decoder)
{
    int code;
    GifByteType *block;
    int result = DGifGetExtension(decoder->gif, &code, &block);
    if (result != GIF_ERROR && block && code == GRAPHICS_EXT_FUNC_CODE) {
        result = DGifExtensionToGCB(block[0], block + 1, &decoder->control);
    }
    while (result != GIF_ERROR && block) {
        result = DGifGetExtensionNext(decoder->gif, &block);
    }
    return succeeds(decoder, result);
}

static bool skip_pixels(const struct decoder *decoder)
{
    int code_size;
    GifByteType *block;
    int result = DGifGetCode(decoder->gif, &code_size, &block);
    while (result != GIF_ERROR && block) {
        result = DGifGetCodeNext(decoder->gif, &block);
    }
    return succeeds(decoder, result);
}

/* Reads one row into the frame. `indices` has room for it. */
static bool read_row(const struct decoder *decoder, int row, GifPixelType *indices)
{
    const GifImageDesc *image = &decoder->gif->Image;
    const ColorMapObject *colors = image->ColorMap ? image->ColorMap : decoder->gif->SColorMap;
    if (!succeeds(decoder, DGifGetLine(decoder->gif, indices, image->Width))) {
        return false;
    }
    uint8_t *pixel =
        bitmap_pixel(decoder->bitmap, decoder->frame_count, image->Left, image->Top + row);
    for (int x = 0; colors && x < image->Width; x++, pixel += BITMAP_PARTS) {
        if (indices[x] != decoder->control.TransparentColor && indices[x] < colors->ColorCount) {
            GifColorType color = colors->Colors[indices[x]];
            memcpy(pixel, (uint8_t[]){color.Red, color.Green, color.Blue, 255}, BITMAP_PARTS);
        }
    }
    return true;
}

static bool read_pixels(const struct decoder *decoder)
{
    static const struct pass {
        int first, step;
    } interlaced[] = {{0, 8}, {4, 8}, {2, 4}, {1, 2}, {0, 0}}, in_order[] = {{0, 1}, {0, 0}};
    const GifImageDesc *image = &decoder->gif->Image;
    GifPixelType *indices = array_new((size_t)image->Width, 1);
    bool ok = indices || FAIL_NO_MEMORY(decoder->error);
    for (const struct pass *pass = image->Interlace ? interlaced : in_order; pass->step > 0;
         pass++) {
        for (int row = pass->first; ok && row < image->Height; row += pass->step) {
            ok = read_row(decoder, row, indices);
        }
    }
    free(indices);
    return ok;
}

/* Sets the next frame, if there is one, to what remains of this one. */
static void pass_on(const struct decoder *decoder, bool clears)
{
    const struct bitmap *bitmap = decoder->bitmap;
    const GifImageDesc *image = &decoder->gif->Image;
    const size_t next = decoder->frame_count + 1;
    if (next < bitmap->frame_count) {
        memcpy(bitmap_pixel(bitmap, next, 0, 0), bitmap_pixel(bitmap, next - 1, 0, 0),
               bitmap_bytes(bitmap) / bitmap->frame_count);
        for (int row = 0; clears && row < image->Height; row++) {
            memset(bitmap_pixel(bitmap, next, image->Left, image->Top + row), 0,
                   (size_t)image->Width * BITMAP_PARTS);
        }
    }
}

static bool compose_frame(const struct decoder *decoder)
{
    const int disposal = decoder->control.DisposalMode;
    const int delay =
        decoder->control.DelayTime < MIN_DELAY ? DEFAULT_DELAY : decoder->control.DelayTime;
    int64_t *end_us = &decoder->bitmap->frame_end_us[decoder->frame_count];
    *end_us = (decoder->frame_count > 0 ? end_us[-1] : 0) + (int64_t)delay * US_PER_DELAY_UNIT;
    if (disposal == DISPOSE_PREVIOUS) {
        pass_on(decoder, false);
    }
    bool ok = read_pixels(decoder);
    if (disposal != DISPOSE_PREVIOUS) {
        pass_on(decoder, disposal == DISPOSE_BACKGROUND);
    }
    return ok;
}

static bool read_frame(struct decoder *decoder)
{
    const GifFileType *gif = decoder->gif;
    const GifImageDesc *image = &gif->Image;
    if (!succeeds(decoder, DGifGetImageHeader(decoder->gif))) {
        return false;
    }
    if (image->Width < 1 || image->Height < 1 || image->Left + image->Width > gif->SWidth ||
        image->Top + image->Height > gif->SHeight) {
        return FAIL_DAMAGED(decoder->error, "a frame is empty or outside the picture");
    }
    if (decoder->frame_count == MAX_FRAMES) {
        return FAIL(decoder->error, "it has more than %d frames; shorten it", MAX_FRAMES);
    }
    if (decoder->bitmap && decoder->frame_count == decoder->bitmap->frame_count) {
        return FAIL_DAMAGED(decoder->error, "a frame's data has the wrong length");
    }
    bool ok = decoder->bitmap ? compose_frame(decoder) : skip_pixels(decoder);
    decoder->frame_count++;
    decoder->control = no_control;
    return ok;
}

static bool read_records(struct decoder *decoder)
{
    GifRecordType type = UNDEFINED_RECORD_TYPE;
    bool ok = true;
    while (ok && type != TERMINATE_RECORD_TYPE) {
        ok = succeeds(decoder, DGifGetRecordType(decoder->gif, &type)) &&
             (type != IMAGE_DESC_RECORD_TYPE || read_frame(decoder)) &&
             (type != EXTENSION_RECORD_TYPE || read_extension(decoder));
    }
    return ok;
}

/* Allocates an empty bitmap, or composes the frames of one that is allocated. */
static bool read_file(const struct bytes *file, struct bitmap *bitmap, struct error *error)
{
    struct decoder decoder = {.file = file,
                              .control = no_control,
                              .bitmap = bitmap->rgba ? bitmap : NULL,
                              .error = error};
    int code = 0;
    decoder.gif = DGifOpen(&decoder, read_bytes, &code);
    if (!decoder.gif) {
        return FAIL_DAMAGED(error, "invalid header");
    }
    bool ok = read_records(&decoder) &&
              (decoder.bitmap || bitmap_init(bitmap, decoder.gif->SWidth, decoder.gif->SHeight,
                                             decoder.frame_count, error));
    DGifCloseFile(decoder.gif, &code);
    return ok;
}

/* The first pass counts the frames, so that the limits are checked before any is decompressed. */
bool gif_decode(const struct bytes *file, struct bitmap *bitmap, struct error *error)
{
    bool is_allocated = read_file(file, bitmap, error);
    return is_allocated && read_file(file, bitmap, error);
}
