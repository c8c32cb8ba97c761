/*
 * The decoders behind picture_file.h. Each fills an empty bitmap from a file's bytes, and leaves
 * the file's name out of its errors. The caller frees the bitmap, even after a failure.
 */
#ifndef CUELIGHT_FORMATS_PICTURE_DECODERS_H
#define CUELIGHT_FORMATS_PICTURE_DECODERS_H

#include "base/bytes.h"
#include "engine/effects/bitmap.h"

#define FAIL_DAMAGED(error, reason) FAIL(error, "it is damaged (%s); save it again", reason)

bool png_decode(const struct bytes *file, struct bitmap *bitmap, struct error *error);
bool gif_decode(const struct bytes *file, struct bitmap *bitmap, struct error *error);

/* Saves time by halving the picture, up to three times, while a side exceeds `max_side`. */
bool jpeg_decode(const struct bytes *file, int max_side, struct bitmap *bitmap,
                 struct error *error);

/* Draws `text` in white, with each line centred. */
bool font_draw(const struct bytes *file, const char *text, struct bitmap *bitmap,
               struct error *error);

/* Turns and flips the picture as the Exif data in its JPEG or PNG file says. */
bool exif_orient(const struct bytes *file, struct bitmap *bitmap, struct error *error);

#endif
