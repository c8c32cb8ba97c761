#include <png.h>

#include "formats/picture/decoders.h"

static void premultiply(struct bitmap *bitmap)
{
    const uint8_t *end = bitmap->rgba + bitmap_bytes(bitmap);
    for (uint8_t *pixel = bitmap->rgba; pixel < end; pixel += BITMAP_PARTS) {
        for (int part = 0; part < BITMAP_ALPHA; part++) {
            pixel[part] = (uint8_t)((pixel[part] * pixel[BITMAP_ALPHA] + 127) / 255);
        }
    }
}

bool png_decode(const struct bytes *file, struct bitmap *bitmap, struct error *error)
{
    png_image image = {.version = PNG_IMAGE_VERSION};
    if (!png_image_begin_read_from_memory(&image, file->data, file->size)) {
        return FAIL_DAMAGED(error, image.message);
    }
    image.format = PNG_FORMAT_RGBA;
    image.flags |= PNG_IMAGE_FLAG_16BIT_sRGB;
    bool ok = bitmap_init(bitmap, image.width, image.height, 1, error) &&
              (png_image_finish_read(&image, NULL, bitmap->rgba, 0, NULL) ||
               FAIL_DAMAGED(error, image.message));
    png_image_free(&image);
    if (ok) {
        premultiply(bitmap);
    }
    return ok;
}
