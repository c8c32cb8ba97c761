#include "formats/import/frame_runs.h"

#include <math.h>

#define MARGIN (1.001 / 255) /* the source rounds down, so its ramps are a little ragged */

enum { LONGEST_LINE = 4096 }; /* frames; it keeps the search linear */

static bool is_same(struct color a, struct color b)
{
    return a.level[RED] == b.level[RED] && a.level[GREEN] == b.level[GREEN] &&
           a.level[BLUE] == b.level[BLUE];
}

static int64_t time_of(const struct frame_source *source, int64_t frame)
{
    return (source->first_frame + frame) * source->step_us;
}

/* The farthest frame that a straight line from `from` reaches. Each frame narrows the slopes
 * left. */
static int64_t line_end(const struct frame_source *source, int64_t from, int64_t end)
{
    struct color start;
    struct color color;
    double min[COLOR_LEVELS] = {-INFINITY, -INFINITY, -INFINITY};
    double max[COLOR_LEVELS] = {INFINITY, INFINITY, INFINITY};
    int64_t best = from + 1;
    source->paint(source->context, from, &start);
    for (int64_t frame = from + 1, is_open = true; is_open && frame < MIN(end, from + LONGEST_LINE);
         frame++) {
        bool fits = true;
        source->paint(source->context, frame, &color);
        for (int part = 0; part < COLOR_LEVELS; part++) {
            double slope = (color.level[part] - start.level[part]) / (double)(frame - from);
            double leeway = (color.level[part] > 0 ? MARGIN : 0) / (double)(frame - from);
            fits &= slope >= min[part] && slope <= max[part];
            min[part] = MAX(min[part], slope - leeway);
            max[part] = MIN(max[part], slope + leeway);
            is_open &= min[part] <= max[part];
        }
        best = fits ? frame : best;
    }
    return best;
}

static void add_keys(struct draft_show *draft, struct node *cue, const struct frame_source *source,
                     int64_t first, int64_t end)
{
    struct node *keys = build_list(&draft->builder, cue, "keys");
    for (int64_t frame = first; frame < end && draft_spend(draft, PART_COST);
         frame = line_end(source, frame, end)) {
        struct node *key = build_object(&draft->builder, keys, NULL);
        struct color color;
        source->paint(source->context, frame, &color);
        build_decimal(&draft->builder, key, "at",
                      (double)((frame - first) * source->step_us) / 1e6);
        draft_add_color(draft, key, "color", color);
    }
}

/* One colour on every second frame. */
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

void frame_runs_add(struct draft_show *draft, struct node *cues, const struct frame_source *source)
{
    struct color color;
    struct color later;
    if (!draft_spend(draft, (uint64_t)source->count)) {
        return;
    }
    if (is_blink(source, &color)) {
        struct node *cue =
            draft_add_cue(draft, cues, "blink", time_of(source, 0), time_of(source, source->count));
        build_decimal(&draft->builder, cue, "period", (double)(2 * source->step_us) / 1e6);
        draft_add_color(draft, cue, "color", color);
        build_text(&draft->builder, cue, "sync", "locked");
        return;
    }
    for (int64_t first = 0, end = 1; first < source->count && !draft->builder.failed;
         first = end++) {
        bool is_flat = true;
        if (!source->paint(source->context, first, &color)) {
            continue;
        }
        for (; end < source->count && source->paint(source->context, end, &later); end++) {
            is_flat &= is_same(color, later);
        }
        struct node *cue = draft_add_cue(draft, cues, is_flat ? "set" : "keys",
                                         time_of(source, first), time_of(source, end));
        if (is_flat) {
            draft_add_color(draft, cue, "color", color);
        } else {
            add_keys(draft, cue, source, first, end);
        }
    }
}
