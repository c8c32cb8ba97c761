/* Lines of text, still or scrolling, in the colours of a palette. */
#include "engine/effects/palette.h"
#include "engine/effects/placement.h"

struct text {
    const char *text;
    struct palette palette;
    const char *font;
    struct placement placement;
};

static const struct field fields[] = {
    {FIELD("text", FIELD_TEXT, struct text, text), .required = true, .sample = "HELLO",
     .help = "the words to show"},
    PALETTE_FIELD(struct text, "white"),
    {FIELD("font", FIELD_PATH, struct text, font),
     .help = "a TTF, OTF, BDF or PCF file; without one, the built-in font of 5 by 7 dots"},
    PLACEMENT_FIELDS(struct text, "auto"),
    {0},
};

static struct bitmap_source source_of(const struct cue *cue)
{
    const struct text *text = cue->type.fields;
    return (struct bitmap_source){text->font, text->text};
}

static enum paint paint(const struct effect_context *context, struct sample_block *block)
{
    const struct text *text = context->fields;
    const struct bitmap *bitmap = context->cue->bitmap;
    if (!bitmap) {
        return PAINT_NOTHING;
    }
    double scale = context->target->extent.cells.y * text->placement.size / bitmap->height;
    if (scale > 1 && !text->placement.smooth) {
        scale = floor(scale + 1e-6); /* each dot covers whole LEDs, and so stays sharp */
    }
    placement_paint(context, &text->placement,
                    (struct point){bitmap->width * scale, bitmap->height * scale}, block);
    double across[SAMPLE_BLOCK_SIZE];
    effect_along(context, DIRECTION_RIGHT, across);
    palette_paint_gradient(&text->palette, across, context->count, block);
    return PAINT_ALPHA;
}

const struct effect effect_text = {
    .schema = {.name = "text", .size = sizeof(struct text), .fields = fields},
    .paint = paint,
    .fills_cue = true,
    .bitmap = source_of,
};
