/* Fuzz targets for picture and font files. */
#include "formats/picture/picture_file.h"
#include "tests/fuzz/targets.h"
#include "tests/support/scratch.h"
#include "tests/support/test.h"

static void read_and_sample(const uint8_t *data, size_t size, const char *text)
{
    struct short_string path = scratch_write_bytes("input", data, size);
    struct bitmap bitmap = {0};
    struct error error = {""};
    if (cue_bitmap_read((struct bitmap_source){path.text, text}, &bitmap, &error) &&
        bitmap_add_halves(&bitmap, &error)) {
        double rgba[BITMAP_PARTS];
        bitmap_average(&bitmap, bitmap_frame_at(&bitmap, 123456), (struct area){{0, 0}, {1, 1}},
                       rgba);
        require(rgba[0] <= rgba[BITMAP_ALPHA] && rgba[BITMAP_ALPHA] < 1.001);
    } else {
        require(error.message[0]);
    }
    bitmap_free(&bitmap);
}

void fuzz_picture(const uint8_t *data, size_t size)
{
    read_and_sample(data, size, NULL);
}

void fuzz_font(const uint8_t *data, size_t size)
{
    read_and_sample(data, size, "光光\n光");
}
