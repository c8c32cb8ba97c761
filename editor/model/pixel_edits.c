#include "editor/model/pixel_edits.h"

#include <string.h>

#include "editor/model/pixel_numbers.h"
#include "editor/model/rig_edits.h"
#include "editor/model/shape_edits.h"

static size_t index_of(const struct picked_pixels *picked, size_t fixture, int pixel)
{
    size_t i = 0;
    while (i < picked->list.count &&
           (picked->list.items[i].fixture != fixture || picked->list.items[i].pixel != pixel)) {
        i++;
    }
    return i;
}

bool picked_pixels_has(const struct picked_pixels *picked, const struct fixture *fixture, int pixel)
{
    return index_of(picked, fixture->index, pixel) < picked->list.count;
}

bool picked_pixels_toggle(struct picked_pixels *picked, const struct fixture *fixture, int pixel)
{
    size_t index = index_of(picked, fixture->index, pixel);
    if (index < picked->list.count) {
        struct picked_pixel *item = &picked->list.items[index];
        memmove(item, item + 1, (--picked->list.count - index) * sizeof *item);
        return true;
    }
    return picked->list.count < MAX_PICKED_PIXELS &&
           ARRAY_PUSH(&picked->list, ((struct picked_pixel){fixture->node, fixture->index, pixel}));
}

void picked_pixels_prune(struct picked_pixels *picked, const struct rig *rig)
{
    size_t kept = 0;
    for (size_t i = 0; i < picked->list.count; i++) {
        const struct picked_pixel item = picked->list.items[i];
        picked->list.items[kept] = item;
        kept += item.fixture < rig->fixtures.count &&
                rig->fixtures.items[item.fixture].node == item.node &&
                item.pixel < rig->fixtures.items[item.fixture].count;
    }
    picked->list.count = kept;
}

static bool is_first_of_fixture(const struct picked_pixels *picked, size_t index)
{
    size_t first = 0;
    while (picked->list.items[first].fixture != picked->list.items[index].fixture) {
        first++;
    }
    return first == index;
}

void edit_move_pixels(const struct edit_context *context, const struct picked_pixels *picked,
                      const struct point *moves, size_t stride)
{
    for (size_t first = 0; first < picked->list.count; first++) {
        if (!is_first_of_fixture(picked, first)) {
            continue;
        }
        const struct fixture *fixture =
            &context->show->rig.fixtures.items[picked->list.items[first].fixture];
        struct point *points = array_new((size_t)fixture->count, sizeof *points);
        if (!points) {
            context->document->builder.failed = true;
            return;
        }
        memcpy(points, fixture->points, (size_t)fixture->count * sizeof *points);
        for (size_t i = first; i < picked->list.count; i++) {
            if (picked->list.items[i].fixture == fixture->index) {
                points[picked->list.items[i].pixel].x += moves[i * stride].x;
                points[picked->list.items[i].pixel].y += moves[i * stride].y;
            }
        }
        edit_set_points(context, fixture, points);
        free(points);
    }
}

/* Pixels are numbered through the fixtures in order of their first pick. A group lists those. */
static void fill_in(const struct edit_context *context, const struct picked_pixels *picked,
                    struct node *object)
{
    size_t *numbers = array_new(picked->list.count, sizeof *numbers);
    size_t earlier_pixels = 0;
    for (size_t first = 0; numbers && first < picked->list.count; first++) {
        const struct fixture *fixture =
            &context->show->rig.fixtures.items[picked->list.items[first].fixture];
        if (numbers[first] > 0) {
            continue;
        }
        for (size_t i = first; i < picked->list.count; i++) {
            if (picked->list.items[i].fixture == fixture->index) {
                numbers[i] = earlier_pixels + (size_t)picked->list.items[i].pixel + 1;
            }
        }
        earlier_pixels += (size_t)fixture->count;
        if (node_is_a(object, "group")) {
            edit_add_item(context->document, object, "members", fixture->name);
        }
    }
    context->document->builder.failed |= !numbers;
    edit_pixel_numbers(context->document, object, numbers, numbers ? picked->list.count : 0);
    free(numbers);
}

void edit_group_pixels(const struct edit_context *context, const struct picked_pixels *picked)
{
    fill_in(context, picked, edit_add_to_rig(context, "groups", REFERS_TARGET, "group"));
}

void edit_track_pixels(const struct edit_context *context, const struct picked_pixels *picked)
{
    bool is_one_fixture = true;
    for (size_t i = 1; i < picked->list.count; i++) {
        is_one_fixture &= picked->list.items[i].fixture == picked->list.items[0].fixture;
    }
    if (is_one_fixture) {
        edit_add_track(context, field_text(picked->list.items[0].node, "name"));
        fill_in(context, picked, context->selection->primary);
    } else {
        edit_group_pixels(context, picked);
        edit_add_track(context, field_text(context->selection->primary, "name"));
    }
}
