#include "formats/picture/picture_file.h"

#include <string.h>

#include "base/file.h"
#include "formats/picture/decoders.h"

static bool starts_with(const struct bytes *file, const char *signature)
{
    return file->size >= strlen(signature) && memcmp(file->data, signature, strlen(signature)) == 0;
}

static bool decode(const struct bytes *file, int max_side, struct bitmap *bitmap,
                   struct error *error)
{
    if (starts_with(file, "\x89PNG")) {
        return png_decode(file, bitmap, error);
    }
    if (starts_with(file, "\xff\xd8")) {
        return jpeg_decode(file, max_side, bitmap, error);
    }
    if (starts_with(file, "GIF8")) {
        return gif_decode(file, bitmap, error);
    }
    return FAIL(error, "it is not a PNG, JPEG or GIF file; convert it to one of those");
}

static bool read_source(struct bitmap_source source, int max_side, struct bitmap *bitmap,
                        struct error *error)
{
    struct bytes file = {0};
    bool ok = file_read(source.path, (size_t)MAX_PICTURE_FILE_MB << 20, &file, error);
    if (ok) {
        ok = source.text
                 ? font_draw(&file, source.text, bitmap, error)
                 : decode(&file, max_side, bitmap, error) &&
                       bitmap_shrink(bitmap, max_side, error) && exif_orient(&file, bitmap, error);
        ok = ok || FAIL(error, "%s: %s", source.path, error->message);
    }
    bytes_free(&file);
    return ok;
}

bool picture_file_read(const char *path, int max_side, struct bitmap *bitmap, struct error *error)
{
    return read_source((struct bitmap_source){.path = path}, max_side, bitmap, error);
}

bool cue_bitmap_read(struct bitmap_source source, struct bitmap *bitmap, struct error *error)
{
    return read_source(source, MAX_CUE_PICTURE_SIDE, bitmap, error);
}
