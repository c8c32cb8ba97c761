#include "editor/model/shape_edits.h"

#include <string.h>

#include "editor/model/place_edits.h"

static void put_point(struct document *document, struct node *object, const char *x, const char *y,
                      struct point at)
{
    edit_number(document, object, x, round(at.x * 1000) / 1000);
    edit_number(document, object, y, round(at.y * 1000) / 1000);
}

static struct point offset_in(const struct node *place, struct point at)
{
    return (struct point){at.x - field_number(place, "x"), at.y - field_number(place, "y")};
}

void edit_set_points(const struct edit_context *context, const struct fixture *fixture,
                     const struct point *points)
{
    struct document *document = context->document;
    edit_fix_places(context);
    struct node *place = node_find(fixture->node, "place");
    if (fixture->count == 1 && strcasecmp(field_text(place, "shape"), "point") == 0) {
        put_point(document, place, "x", "y", points[0]);
        return;
    }
    edit_variant(document, place, "shape", "points");
    if (!node_find(place, "size")) { /* it would otherwise shrink as two pixels come close */
        edit_field(document, place, "size", format_text("%.2g", fixture->led_size).text);
    }
    const struct node *list = edit_container(document, place, "points");
    struct node *item = list ? list->first_child : NULL;
    for (int i = 0; list && i < fixture->count; i++) {
        item = item ? item : edit_add_item(document, place, "points", NULL);
        put_point(document, item, "x", "y", offset_in(place, points[i]));
        item = item ? item->next : NULL;
    }
}

void edit_change_shape(const struct edit_context *context, const struct fixture *fixture,
                       const char *shape)
{
    struct document *document = context->document;
    struct node *place = node_find(fixture->node, "place");
    const struct extent *extent = &fixture->target.extent;
    const bool had_ends = node_field(place, "x2");
    const bool had_radius = node_field(place, "radius");
    const bool had_columns = node_field(place, "columns");
    edit_variant(document, place, "shape", shape);
    if (!had_columns) {
        edit_number(document, place, "columns", ceil(sqrt(fixture->count)));
    }
    if (node_field(place, "points")) {
        edit_set_points(context, fixture, fixture->points);
    } else if (extent->radius == 0 || (had_radius && node_field(place, "radius"))) {
        return; /* it stays on its point, or on its circle */
    } else if (!node_field(place, "x2")) {
        put_point(document, place, "x", "y", extent->centre);
        edit_number(document, place, "radius", stage_rounded(&context->show->rig, extent->radius));
    } else if (!had_ends) {
        put_point(document, place, "x", "y", extent->area.min);
        put_point(document, place, "x2", "y2", extent->area.max);
    }
    for (int axis = 0; node_field(place, "columns") && axis < 2;
         axis++) { /* a grid needs both sides */
        double start = field_number(place, axis ? "y" : "x");
        if (field_number(place, axis ? "y2" : "x2") == start) {
            edit_number(document, place, axis ? "y2" : "x2",
                        start + stage_rounded(&context->show->rig, extent->radius));
        }
    }
}

/* Further points go on in the direction of the last two. */
static void extend_points(struct document *document, const struct fixture *fixture,
                          struct node *place, int count)
{
    const struct point last = fixture->points[fixture->count - 1];
    const struct point before = fixture->count > 1
                                    ? fixture->points[fixture->count - 2]
                                    : (struct point){last.x - 2 * fixture->led_size, last.y};
    const struct node *list = node_find(place, "points");
    for (int i = list ? (int)node_count(list) : 0; i < count; i++) {
        double steps = MAX(0, i + 1 - fixture->count);
        struct point at = {last.x + steps * (last.x - before.x),
                           last.y + steps * (last.y - before.y)};
        put_point(document, edit_add_item(document, place, "points", NULL), "x", "y",
                  offset_in(place, at));
    }
}

void edit_fit_shape_to_count(const struct edit_context *context, const struct fixture *fixture,
                             int count)
{
    struct document *document = context->document;
    struct node *place = node_find(fixture->node, "place");
    const struct point *points = fixture->points;
    if (!place || count <= fixture->count) {
        return;
    }
    if (node_field(place, "points")) {
        extend_points(document, fixture, place, count);
    } else if (strcasecmp(field_text(place, "shape"), "point") == 0) {
        edit_variant(document, place, "shape", "line");
        put_point(document, place, "x2", "y2",
                  (struct point){points[0].x + 2 * fixture->led_size * (count - 1), points[0].y});
    } else if (count > 1 && fixture->count > 1) {
        double spacing = hypot(points[1].x - points[0].x, points[1].y - points[0].y);
        edit_limit_led_size(document, place, spacing * (fixture->count - 1) / (count - 1));
    }
}
