#include <libexif/exif-data.h>
#include <string.h>

#include "formats/picture/decoders.h"

enum { UPRIGHT = 1, LAST_ORIENTATION = 8 };

/* A PNG file has its Exif data in a chunk, without the prefix that libexif looks for. */
static void copy_png_exif(const struct bytes *file, struct bytes *exif)
{
    enum { SIGNATURE_SIZE = 8, HEADER_SIZE = 8, CRC_SIZE = 4 };
    for (size_t at = SIGNATURE_SIZE; at + HEADER_SIZE <= file->size;) {
        size_t size = exif_get_long(file->data + at, EXIF_BYTE_ORDER_MOTOROLA);
        if (size > file->size - at - HEADER_SIZE) {
            return;
        }
        if (memcmp(file->data + at + 4, "eXIf", 4) == 0) {
            bytes_append(exif, "Exif\0", sizeof "Exif\0");
            bytes_append(exif, file->data + at + HEADER_SIZE, size);
            return;
        }
        at += HEADER_SIZE + size + CRC_SIZE;
    }
}

static int read_orientation(const struct bytes *file)
{
    ExifData *exif = exif_data_new_from_data(file->data, (unsigned)file->size);
    ExifEntry *entry =
        exif ? exif_content_get_entry(exif->ifd[EXIF_IFD_0], EXIF_TAG_ORIENTATION) : NULL;
    int orientation = entry && entry->format == EXIF_FORMAT_SHORT && entry->size >= 2
                          ? exif_get_short(entry->data, exif_data_get_byte_order(exif))
                          : UPRIGHT;
    exif_data_unref(exif);
    return orientation;
}

static bool turn_upright(struct bitmap *bitmap, int orientation, struct error *error)
{
    /* By Exif 2.3, tag 274: the stored columns and rows that run backwards, and if they swap. */
    static const struct turn {
        bool reverses_x, reverses_y, swaps;
    } turns[LAST_ORIENTATION + 1] = {
        [2] = {true, false, false}, [3] = {true, true, false}, [4] = {false, true, false},
        [5] = {false, false, true}, [6] = {false, true, true}, [7] = {true, true, true},
        [8] = {true, false, true},
    };
    const struct turn turn = turns[orientation];
    struct bitmap upright = {0};
    if (!bitmap_init(&upright, turn.swaps ? bitmap->height : bitmap->width,
                     turn.swaps ? bitmap->width : bitmap->height, 1, error)) {
        bitmap_free(&upright);
        return false;
    }
    for (int y = 0; y < bitmap->height; y++) {
        for (int x = 0; x < bitmap->width; x++) {
            const uint8_t *stored =
                bitmap_pixel(bitmap, 0, turn.reverses_x ? bitmap->width - 1 - x : x,
                             turn.reverses_y ? bitmap->height - 1 - y : y);
            memcpy(bitmap_pixel(&upright, 0, turn.swaps ? y : x, turn.swaps ? x : y), stored,
                   BITMAP_PARTS);
        }
    }
    bitmap_free(bitmap);
    *bitmap = upright;
    return true;
}

bool exif_orient(const struct bytes *file, struct bitmap *bitmap, struct error *error)
{
    struct bytes png_exif = {0};
    if (file->data[1] == 'P') {
        copy_png_exif(file, &png_exif);
    }
    const bool has_memory = !png_exif.failed;
    int orientation = read_orientation(has_memory && png_exif.size > 0 ? &png_exif : file);
    bytes_free(&png_exif);
    if (!has_memory) {
        return FAIL_NO_MEMORY(error);
    }
    return orientation <= UPRIGHT || orientation > LAST_ORIENTATION ||
           turn_upright(bitmap, orientation, error);
}
