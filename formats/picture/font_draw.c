/* Draws text with FreeType, one letter after another. Scripts whose letters join are not shaped. */
#include <ft2build.h>
#include <limits.h>
#include <string.h>
#include FT_FREETYPE_H

#include "base/array.h"
#include "base/text.h"
#include "formats/picture/decoders.h"

enum { OUTLINE_PIXELS = 48, UNITS_PER_PIXEL = 64 }; /* a bitmap font keeps its own size */

/* The text is laid out twice: to find the bounds of its ink, and then to draw it. */
struct writer {
    FT_Face face;
    int left, top, right, bottom;
    struct bitmap *bitmap; /* NULL the first time */
    struct error *error;
};

static uint8_t coverage(const FT_Bitmap *glyph, int x, int y)
{
    const uint8_t *row = glyph->buffer + (ptrdiff_t)y * glyph->pitch;
    if (glyph->pixel_mode == FT_PIXEL_MODE_GRAY) {
        return row[x];
    }
    return row[x / 8] & 0x80 >> x % 8 ? 255 : 0;
}

static void put_glyph(struct writer *writer, const FT_Bitmap *glyph, int left, int top)
{
    for (int y = 0; y < (int)glyph->rows; y++) {
        for (int x = 0; x < (int)glyph->width; x++) {
            uint8_t level = coverage(glyph, x, y);
            if (level > 0 && writer->bitmap) {
                uint8_t *pixel =
                    bitmap_pixel(writer->bitmap, 0, left + x - writer->left, top + y - writer->top);
                memset(pixel, MAX(pixel[0], level), BITMAP_PARTS);
            } else if (level > 0) {
                writer->left = MIN(writer->left, left + x);
                writer->right = MAX(writer->right, left + x + 1);
                writer->top = MIN(writer->top, top + y);
                writer->bottom = MAX(writer->bottom, top + y + 1);
            }
        }
    }
}

static bool is_usable(const FT_GlyphSlotRec *slot)
{
    enum { MAX_GLYPH_PIXELS = 512 };
    const FT_Bitmap *glyph = &slot->bitmap;
    return MAX(glyph->rows, glyph->width) <= MAX_GLYPH_PIXELS && glyph->pitch >= 0 &&
           labs(slot->advance.x) <= (long)MAX_GLYPH_PIXELS * UNITS_PER_PIXEL &&
           (glyph->pixel_mode == FT_PIXEL_MODE_GRAY || glyph->pixel_mode == FT_PIXEL_MODE_MONO);
}

/* Moves `*pen`, which is in 64ths of a pixel, to the line's end. */
static bool walk_line(struct writer *writer, const char *text, int baseline, bool has_ink,
                      long *pen)
{
    while (*text && *text != '\n') {
        const char *start = text;
        const uint32_t letter = text_next_character(&text);
        FT_UInt index = FT_Get_Char_Index(writer->face, MAX(letter, ' ')); /* a tab is a space */
        FT_GlyphSlot slot = writer->face->glyph;
        if (index == 0 ||
            FT_Load_Glyph(writer->face, index, FT_LOAD_RENDER | FT_LOAD_NO_HINTING) != 0 ||
            !is_usable(slot)) {
            return FAIL(writer->error, "this font has no usable \"%.*s\"; choose another font",
                        (int)(text - start), start);
        }
        if (has_ink) {
            put_glyph(writer, &slot->bitmap, (int)(*pen / UNITS_PER_PIXEL) + slot->bitmap_left,
                      baseline - slot->bitmap_top);
        }
        *pen += slot->advance.x;
    }
    return true;
}

static bool walk_lines(struct writer *writer, const char *text)
{
    int baseline = 0;
    for (const char *line = text; line; line = text_next_line(line)) {
        long width = 0;
        if (!walk_line(writer, line, baseline, false, &width) ||
            !walk_line(writer, line, baseline, true,
                       &(long){-width / 2 / UNITS_PER_PIXEL * UNITS_PER_PIXEL})) {
            return false;
        }
        baseline += (int)(writer->face->size->metrics.height / UNITS_PER_PIXEL);
    }
    return true;
}

static bool draw(FT_Face face, const char *text, struct bitmap *bitmap, struct error *error)
{
    if ((FT_IS_SCALABLE(face) ? FT_Set_Pixel_Sizes(face, 0, OUTLINE_PIXELS)
                              : FT_Select_Size(face, 0)) != 0) {
        return FAIL_DAMAGED(error, "it has no size");
    }
    struct writer writer = {face, INT_MAX, INT_MAX, INT_MIN, INT_MIN, NULL, error};
    if (!walk_lines(&writer, text)) {
        return false;
    }
    if (writer.left > writer.right) {
        return bitmap_init(bitmap, 1, 1, 1, error);
    }
    writer.bitmap = bitmap;
    return bitmap_init(bitmap, writer.right - writer.left, writer.bottom - writer.top, 1, error) &&
           walk_lines(&writer, text);
}

bool font_draw(const struct bytes *file, const char *text, struct bitmap *bitmap,
               struct error *error)
{
    FT_Library library;
    if (FT_Init_FreeType(&library) != 0) {
        return FAIL_NO_MEMORY(error);
    }
    FT_Face face;
    bool ok = FT_New_Memory_Face(library, file->data, (FT_Long)file->size, 0, &face) == 0
                  ? draw(face, text, bitmap, error)
                  : FAIL(error, "it is not a font; choose a TTF, OTF, BDF or PCF file");
    FT_Done_FreeType(library); /* it frees the face too */
    return ok;
}
