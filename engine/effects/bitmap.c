#include "engine/effects/bitmap.h"

#include <math.h>
#include <string.h>

#include "base/array.h"
#include "base/text.h"

enum { MAX_AVERAGED_PIXELS = 16 }; /* a larger area is taken from a smaller copy */

bool bitmap_check_size(int64_t width, int64_t height, size_t frame_count, struct error *error)
{
    if (width < 1 || height < 1 || frame_count < 1) {
        return FAIL(error, "there is nothing in it; choose another file");
    }
    if (MAX(width, height) > MAX_BITMAP_SIDE ||
        (double)(width * height) * (double)frame_count > MAX_BITMAP_MEGAPIXELS * 1e6) {
        return FAIL(error,
                    "it has %s frame%s of %s by %s pixels, and the limits are %s a side and %d "
                    "million in all; make it smaller",
                    format_count(frame_count).text, plural(frame_count),
                    format_count((uint64_t)width).text, format_count((uint64_t)height).text,
                    format_count(MAX_BITMAP_SIDE).text, MAX_BITMAP_MEGAPIXELS);
    }
    return true;
}

bool bitmap_init(struct bitmap *bitmap, int64_t width, int64_t height, size_t frame_count,
                 struct error *error)
{
    if (!bitmap_check_size(width, height, frame_count, error)) {
        return false;
    }
    *bitmap =
        (struct bitmap){.width = (int)width, .height = (int)height, .frame_count = frame_count};
    bitmap->rgba = array_new(bitmap_bytes(bitmap), 1);
    bitmap->frame_end_us = array_new(frame_count, sizeof *bitmap->frame_end_us);
    return (bitmap->rgba && bitmap->frame_end_us) || FAIL_NO_MEMORY(error);
}

void bitmap_free(struct bitmap *bitmap)
{
    if (bitmap->half) {
        bitmap_free(bitmap->half);
    }
    free(bitmap->half);
    free(bitmap->rgba);
    free(bitmap->frame_end_us);
    *bitmap = (struct bitmap){0};
}

static void halve_row(const struct bitmap *whole, size_t frame, int y, struct bitmap *half)
{
    const uint8_t *upper = bitmap_pixel(whole, frame, 0, 2 * y);
    const uint8_t *lower = bitmap_pixel(whole, frame, 0, MIN(2 * y + 1, whole->height - 1));
    uint8_t *out = bitmap_pixel(half, frame, 0, y);
    for (int x = 0; x < half->width; x++) {
        int left = 2 * x * BITMAP_PARTS;
        int right = MIN(2 * x + 1, whole->width - 1) * BITMAP_PARTS;
        for (int part = 0; part < BITMAP_PARTS; part++) {
            *out++ = (uint8_t)((upper[left + part] + upper[right + part] + lower[left + part] +
                                lower[right + part] + 2) /
                               4);
        }
    }
}

static bool halve(const struct bitmap *whole, struct bitmap *half, struct error *error)
{
    if (!bitmap_init(half, (whole->width + 1) / 2, (whole->height + 1) / 2, whole->frame_count,
                     error)) {
        return false;
    }
    memcpy(half->frame_end_us, whole->frame_end_us, whole->frame_count * sizeof(int64_t));
    for (size_t frame = 0; frame < half->frame_count; frame++) {
        for (int y = 0; y < half->height; y++) {
            halve_row(whole, frame, y, half);
        }
    }
    return true;
}

bool bitmap_shrink(struct bitmap *bitmap, int max_side, struct error *error)
{
    while (MAX(bitmap->width, bitmap->height) > max_side) {
        struct bitmap whole = *bitmap;
        *bitmap = (struct bitmap){0};
        const bool is_halved = halve(&whole, bitmap, error);
        bitmap_free(&whole);
        if (!is_halved) {
            return false;
        }
    }
    return true;
}

bool bitmap_add_halves(struct bitmap *bitmap, struct error *error)
{
    for (; bitmap->width * bitmap->height > 1; bitmap = bitmap->half) {
        bitmap->half = calloc(1, sizeof *bitmap->half);
        if (!bitmap->half) {
            return FAIL_NO_MEMORY(error);
        }
        if (!halve(bitmap, bitmap->half, error)) {
            return false;
        }
    }
    return true;
}

size_t bitmap_frame_at(const struct bitmap *bitmap, int64_t time_us)
{
    size_t first = 0;
    size_t last = bitmap->frame_count - 1;
    time_us %= MAX(1, bitmap->frame_end_us[last]);
    while (first < last) {
        size_t middle = (first + last) / 2;
        if (time_us < bitmap->frame_end_us[middle]) {
            last = middle;
        } else {
            first = middle + 1;
        }
    }
    return first;
}

/* Converts a coordinate to pixels. One that misses a pixel's edge only by rounding is moved to it.
 */
static double in_pixels(double fraction, int side)
{
    double pixels = fmin(fmax(fraction, 0), 1) * side;
    return fabs(pixels - round(pixels)) < 1e-6 ? round(pixels) : pixels;
}

void bitmap_average(const struct bitmap *bitmap, size_t frame, struct area area,
                    double rgba[BITMAP_PARTS])
{
    const struct point size = {area.max.x - area.min.x, area.max.y - area.min.y};
    while (bitmap->half && fmax(1, size.x * bitmap->width) * fmax(1, size.y * bitmap->height) >
                               MAX_AVERAGED_PIXELS) {
        bitmap = bitmap->half;
    }
    const double left = in_pixels(area.min.x, bitmap->width);
    const double right = in_pixels(area.max.x, bitmap->width);
    const double top = in_pixels(area.min.y, bitmap->height);
    const double bottom = in_pixels(area.max.y, bitmap->height);
    const double scale = 1 / (255 * size.x * bitmap->width * size.y * bitmap->height);
    memset(rgba, 0, BITMAP_PARTS * sizeof *rgba);
    for (int y = (int)top; y < bottom; y++) {
        double row_weight = scale * (fmin(y + 1, bottom) - fmax(y, top));
        for (int x = (int)left; x < right; x++) {
            double weight = row_weight * (fmin(x + 1, right) - fmax(x, left));
            const uint8_t *pixel = bitmap_pixel(bitmap, frame, x, y);
            for (int part = 0; part < BITMAP_PARTS; part++) {
                rgba[part] += weight * pixel[part];
            }
        }
    }
}
