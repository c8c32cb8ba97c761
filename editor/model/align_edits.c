#include "editor/model/align_edits.h"

#include "editor/model/place_edits.h"

/* What a fixture or a pixel covers along the axis. */
struct item {
    double start, end;
    size_t index;
};

static int compare_centres(const void *left, const void *right)
{
    const struct item *a = left;
    const struct item *b = right;
    int order = COMPARE(a->start + a->end, b->start + b->end);
    return order != 0 ? order : COMPARE(a->index, b->index);
}

static struct item item_of(struct area area, bool is_vertical, size_t index)
{
    return is_vertical ? (struct item){area.min.y, area.max.y, index}
                       : (struct item){area.min.x, area.max.x, index};
}

/* Sets `moves[item.index]` for each item. Even spacing is of the centres, and keeps the outer two.
 */
static void find_moves(struct item *items, size_t count, struct arrangement arrangement,
                       struct point *moves)
{
    array_sort(items, count, sizeof *items, compare_centres);
    struct item all = {INFINITY, -INFINITY, 0};
    for (size_t i = 0; i < count; i++) {
        all = (struct item){fmin(all.start, items[i].start), fmax(all.end, items[i].end), 0};
    }
    for (size_t i = 0; count > 1 && i < count; i++) {
        const double first = (items[0].start + items[0].end) / 2;
        const double last = (items[count - 1].start + items[count - 1].end) / 2;
        const double centre = (items[i].start + items[i].end) / 2;
        const double distances[] = {
            [ARRANGE_START] = all.start - items[i].start,
            [ARRANGE_CENTRE] = (all.start + all.end) / 2 - centre,
            [ARRANGE_END] = all.end - items[i].end,
            [ARRANGE_EVENLY] = first + (last - first) * (double)i / (double)(count - 1) - centre,
        };
        const double by = distances[arrangement.how];
        moves[items[i].index] =
            arrangement.is_vertical ? (struct point){0, by} : (struct point){by, 0};
    }
}

static void arrange_pixels(const struct edit_context *context, const struct picked_pixels *picked,
                           struct arrangement arrangement, struct item *items, struct point *moves)
{
    for (size_t i = 0; i < picked->list.count; i++) {
        const struct picked_pixel *pixel = &picked->list.items[i];
        struct point at = context->show->rig.fixtures.items[pixel->fixture].points[pixel->pixel];
        items[i] = item_of((struct area){at, at}, arrangement.is_vertical, i);
    }
    find_moves(items, picked->list.count, arrangement, moves);
    edit_move_pixels(context, picked, moves, 1);
}

static void arrange_fixtures(const struct edit_context *context, struct arrangement arrangement,
                             struct item *items, struct point *moves)
{
    const struct rig *rig = &context->show->rig;
    size_t count = 0;
    for (size_t i = 0; i < rig->fixtures.count; i++) {
        if (selection_has(context->selection, rig->fixtures.items[i].node)) {
            items[count++] =
                item_of(rig->fixtures.items[i].target.extent.area, arrangement.is_vertical, i);
        }
    }
    find_moves(items, count, arrangement, moves);
    edit_fix_places(context);
    for (size_t i = 0; i < count; i++) {
        edit_move_place(context, rig->fixtures.items[items[i].index].node, moves[items[i].index]);
    }
}

void edit_arrange(const struct edit_context *context, const struct picked_pixels *picked,
                  struct arrangement arrangement)
{
    const size_t room = MAX(picked->list.count, context->show->rig.fixtures.count);
    struct item *items = array_new(room, sizeof *items);
    struct point *moves = array_new(room, sizeof *moves);
    if (!items || !moves) {
        context->document->builder.failed = true;
    } else if (picked->list.count > 0) {
        arrange_pixels(context, picked, arrangement, items, moves);
    } else {
        arrange_fixtures(context, arrangement, items, moves);
    }
    free(items);
    free(moves);
}
