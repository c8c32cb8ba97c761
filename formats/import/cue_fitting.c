#include "formats/import/cue_fitting.h"

#include <math.h>

#include "engine/show/show_nodes.h"

#define MARGIN (1.001 / 255) /* the source rounds down, so its ramps are uneven */

enum { MAX_RAMP_FRAMES = 4096 }; /* keeps the search linear */

static bool is_same(struct color a, struct color b)
{
    return a.level[RED] == b.level[RED] && a.level[GREEN] == b.level[GREEN] &&
           a.level[BLUE] == b.level[BLUE];
}

static int64_t time_of(const struct frame_source *source, int64_t frame)
{
    return (source->first_frame + frame) * source->step_us;
}

/*
 * Returns the last frame that a linear ramp from `from` can reach. Each frame narrows the range of
 * possible slopes.
 */
static int64_t find_ramp_end(const struct frame_source *source, int64_t from, int64_t end)
{
    struct color start;
    struct color color;
    double min[COLOR_LEVELS] = {-INFINITY, -INFINITY, -INFINITY};
    double max[COLOR_LEVELS] = {INFINITY, INFINITY, INFINITY};
    int64_t best = from + 1;
    source->paint(source->context, from, &start);
    for (int64_t frame = from + 1, is_feasible = true;
         is_feasible && frame < MIN(end, from + MAX_RAMP_FRAMES); frame++) {
        bool fits = true;
        source->paint(source->context, frame, &color);
        for (int part = 0; part < COLOR_LEVELS; part++) {
            double slope = (color.level[part] - start.level[part]) / (double)(frame - from);
            double tolerance = (color.level[part] > 0 ? MARGIN : 0) / (double)(frame - from);
            fits &= slope >= min[part] && slope <= max[part];
            min[part] = MAX(min[part], slope - tolerance);
            max[part] = MIN(max[part], slope + tolerance);
            is_feasible &= min[part] <= max[part];
        }
        best = fits ? frame : best;
    }
    return best;
}

static void add_keys(struct import_model *model, struct node *cue,
                     const struct frame_source *source, int64_t first, int64_t end)
{
    struct node *keys = build_list(&model->builder, cue, "keys");
    for (int64_t frame = first; frame < end && import_charge(model, NODE_COST);
         frame = find_ramp_end(source, frame, end)) {
        struct node *key = build_object(&model->builder, keys, NULL);
        struct color color;
        source->paint(source->context, frame, &color);
        build_decimal(&model->builder, key, "at",
                      (double)((frame - first) * source->step_us) / 1e6);
        import_add_color(model, key, "color", color);
    }
}

/* Returns whether the source shows one colour on every second frame, and nothing in between. */
static bool is_blink(const struct frame_source *source, struct color *first)
{
    bool blinks = source->count > 3 && source->paint(source->context, 0, first);
    for (int64_t frame = 1; blinks && frame < source->count; frame++) {
        struct color color;
        bool is_drawn = source->paint(source->context, frame, &color);
        blinks = frame % 2 ? !is_drawn : is_drawn && is_same(color, *first);
    }
    return blinks;
}

void cue_fitting_add(struct import_model *model, struct node *cues,
                     const struct frame_source *source)
{
    struct color color;
    struct color later;
    if (!import_charge(model, (uint64_t)source->count)) {
        return;
    }
    if (is_blink(source, &color)) {
        struct node *cue = import_add_cue(model, cues, "blink", time_of(source, 0),
                                          time_of(source, source->count));
        build_seconds(&model->builder, cue, "period", 2 * source->step_us);
        import_add_color(model, cue, "color", color);
        build_text(&model->builder, cue, "sync", "locked");
        return;
    }
    for (int64_t first = 0, end = 1; first < source->count && !model->builder.failed;
         first = end++) {
        bool is_flat = true;
        if (!source->paint(source->context, first, &color)) {
            continue;
        }
        for (; end < source->count && source->paint(source->context, end, &later); end++) {
            is_flat &= is_same(color, later);
        }
        struct node *cue = import_add_cue(model, cues, is_flat ? "set" : "keys",
                                          time_of(source, first), time_of(source, end));
        if (is_flat) {
            import_add_color(model, cue, "color", color);
        } else {
            add_keys(model, cue, source, first, end);
        }
    }
}
