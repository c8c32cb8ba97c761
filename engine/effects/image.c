/* A picture or an animation, laid over the target. */
#include "engine/effects/placement.h"

enum fit { FIT_CONTAIN, FIT_COVER, FIT_STRETCH };

struct image {
    const char *file;
    int fit;
    struct placement placement;
};

static const struct field fields[] = {
    {FIELD("file", FIELD_PATH, struct image, file), .required = true,
     .help = "a PNG, JPEG or GIF file"},
    {FIELD("fit", FIELD_CHOICE, struct image, fit), .fallback = "contain",
     .words = (const char *const[]){"contain", "cover", "stretch", NULL},
     .help = "contain shows all of it, cover crops it, and stretch distorts it"},
    PLACEMENT_FIELDS(struct image, "none"),
    {0},
};

static struct bitmap_source source_of(const struct cue *cue)
{
    const struct image *image = cue->type.fields;
    return (struct bitmap_source){.path = image->file};
}

static enum paint paint(const struct effect_context *context, struct sample_block *block)
{
    const struct image *image = context->fields;
    const struct bitmap *bitmap = context->cue->bitmap;
    if (!bitmap) {
        return PAINT_NOTHING;
    }
    struct point size = context->target->extent.cells;
    if (image->fit != FIT_STRETCH) {
        double scale = (image->fit == FIT_COVER ? fmax : fmin)(size.x / bitmap->width,
                                                               size.y / bitmap->height);
        size = (struct point){bitmap->width * scale, bitmap->height * scale};
    }
    size = (struct point){size.x * image->placement.size, size.y * image->placement.size};
    placement_paint(context, &image->placement, size, block);
    return PAINT_ALPHA;
}

const struct effect effect_image = {
    .schema = {.name = "image", .size = sizeof(struct image), .fields = fields},
    .paint = paint,
    .fills_cue = true,
    .bitmap = source_of,
};
