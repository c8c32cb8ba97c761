#include "engine/effects/placement.h"

const char *const scroll_words[] = {"auto", "none", "left", "right", "up", "down", NULL};

/* Returns the bitmap's top left corner in cells. A pass starts and ends just outside the target. */
static struct point corner_at(const struct placement *placement, struct point cells,
                              struct point size, double cycles)
{
    struct point corner = {placement->centre.x * cells.x - size.x / 2,
                           placement->centre.y * cells.y - size.y / 2};
    struct point moved = {fraction_of(cycles) * (cells.x + size.x),
                          fraction_of(cycles) * (cells.y + size.y)};
    if (placement->scroll == SCROLL_LEFT ||
        (placement->scroll == SCROLL_AUTO && size.x > cells.x + 1e-6)) {
        corner.x = cells.x - moved.x;
    } else if (placement->scroll == SCROLL_RIGHT) {
        corner.x = moved.x - size.x;
    } else if (placement->scroll == SCROLL_UP) {
        corner.y = cells.y - moved.y;
    } else if (placement->scroll == SCROLL_DOWN) {
        corner.y = moved.y - size.y;
    }
    /* The margin makes a bitmap that is centred between two cells always choose the first. */
    return placement->smooth ? corner
                             : (struct point){floor(corner.x + 0.499), floor(corner.y + 0.499)};
}

static double cell_along(double at, double min, double max, double cells)
{
    return max > min ? (at - min) / (max - min) * (cells - 1) : 0;
}

static void store(const double rgba[BITMAP_PARTS], size_t sample, struct sample_block *block)
{
    double alpha = rgba[BITMAP_ALPHA];
    for (int part = 0; part < COLOR_LEVELS; part++) {
        block->level[part][sample] = alpha > 0 ? clamp_unit(rgba[part] / alpha) : 0;
    }
    block->opacity[sample] = clamp_unit(alpha);
}

void placement_paint(const struct effect_context *context, const struct placement *placement,
                     struct point size, struct sample_block *block)
{
    const struct bitmap *bitmap = context->cue->bitmap;
    const struct area *area = &context->target->extent.area;
    const struct point cells = context->target->extent.cells;
    double cycles[SAMPLE_BLOCK_SIZE];
    effect_cycles_or_progress(context, &placement->period, cycles);
    for (size_t frame = 0; frame < context->frame_count; frame++) {
        struct point corner = corner_at(placement, cells, size, cycles[frame]);
        size_t shown = bitmap_frame_at(bitmap, effect_elapsed_us(context, frame));
        for (int pixel = 0; pixel < context->pixels.count; pixel++) {
            struct point at = effect_point(context, pixel);
            double x = cell_along(at.x, area->min.x, area->max.x, cells.x) - corner.x;
            double y = cell_along(at.y, area->min.y, area->max.y, cells.y) - corner.y;
            struct area cell = {{x / size.x, y / size.y}, {(x + 1) / size.x, (y + 1) / size.y}};
            double rgba[BITMAP_PARTS];
            bitmap_average(bitmap, shown, cell, rgba);
            store(rgba, (size_t)pixel * context->frame_count + frame, block);
        }
    }
}
