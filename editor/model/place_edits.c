#include "editor/model/place_edits.h"

#include <math.h>

#include "engine/rig/layout.h"

#define DEFAULT_PITCH 10.0
#define PITCH_IN_SIZES 2.0
#define DEGREES (180 / M_PI)

double stage_rounded(const struct rig *rig, double distance)
{
    struct area area = rig_area(rig);
    double size = fmax(area.max.x - area.min.x, area.max.y - area.min.y);
    double precision = pow(10, floor(log10(fmax(size, 1) / 200)));
    return round(distance / precision) * precision;
}

struct point stage_rounded_point(const struct rig *rig, struct point point)
{
    return (struct point){stage_rounded(rig, point.x), stage_rounded(rig, point.y)};
}

static void edit_coordinate(const struct edit_context *context, struct node *place,
                            const char *name, double value)
{
    edit_number(context->document, place, name, stage_rounded(&context->show->rig, value));
}

static struct node *place_in_row(struct document *document, struct node *fixture,
                                 struct point first, struct point last)
{
    struct node *place = edit_container(document, fixture, "place");
    bool is_row = first.x != last.x || first.y != last.y;
    edit_field(document, place, "shape", is_row ? "line" : "point");
    edit_number(document, place, "x", first.x);
    edit_number(document, place, "y", first.y);
    if (is_row) {
        edit_number(document, place, "x2", last.x);
        edit_number(document, place, "y2", last.y);
    }
    return place;
}

void edit_fix_places(const struct edit_context *context)
{
    const struct rig *rig = &context->show->rig;
    for (size_t i = 0; i < rig->fixtures.count; i++) {
        const struct fixture *fixture = &rig->fixtures.items[i];
        if (fixture->points && !node_find(fixture->node, "place")) {
            struct node *place =
                place_in_row(context->document, editable(fixture->node), fixture->points[0],
                             fixture->points[fixture->count - 1]);
            edit_number(context->document, place, "size", fixture->led_size);
        }
    }
}

/* New LEDs are as large as the last ones, and a fixed multiple of that apart. */
static double led_pitch(const struct rig *rig)
{
    double size =
        rig->fixtures.count > 0 ? rig->fixtures.items[rig->fixtures.count - 1].led_size : 0;
    return size > 0 ? size * PITCH_IN_SIZES : DEFAULT_PITCH;
}

void edit_place_below(const struct edit_context *context, struct node *fixture,
                      struct grid_cells cells)
{
    const struct area area = rig_area(&context->show->rig);
    const double pitch = led_pitch(&context->show->rig);
    const struct point first = {(area.min.x + area.max.x) / 2 +
                                    pitch * (cells.first_column - (cells.row_length - 1) / 2.0),
                                area.max.y + 2 * pitch};
    const struct point last = {first.x + pitch * (cells.columns - 1),
                               first.y + pitch * (cells.rows - 1)};
    struct node *place = place_in_row(context->document, fixture, first, last);
    if (cells.rows > 1) {
        edit_field(context->document, place, "shape", "grid");
        edit_number(context->document, place, "columns", cells.columns);
    }
    edit_number(context->document, place, "size", pitch / PITCH_IN_SIZES);
}

void edit_place_between(const struct edit_context *context, struct node *fixture,
                        struct point first, struct point last)
{
    struct node *place = node_find(fixture, "place");
    edit_coordinate(context, place, "x", first.x);
    edit_coordinate(context, place, "y", first.y);
    if (node_field(place, "x2")) {
        edit_coordinate(context, place, "x2", last.x);
        edit_coordinate(context, place, "y2", last.y);
        double steps = fmax(1, (node_field(place, "columns") ? field_number(place, "columns")
                                                             : field_number(fixture, "count")) -
                                   1);
        double spacing =
            (node_field(place, "columns") ? fabs(last.x - first.x)
                                          : hypot(last.x - first.x, last.y - first.y)) /
            steps;
        edit_limit_led_size(context->document, place, spacing);
    }
}

void edit_limit_led_size(struct document *document, struct node *place, double spacing)
{
    if (spacing > 0 && field_number(place, "size") > 0.8 * spacing) {
        edit_field(document, place, "size", format_text("%.2g", spacing / PITCH_IN_SIZES).text);
    }
}

struct point selection_copy_offset(const struct edit_context *context)
{
    const struct rig *rig = &context->show->rig;
    struct area area = {{INFINITY, INFINITY}, {-INFINITY, -INFINITY}};
    for (size_t i = 0; i < rig->fixtures.count; i++) {
        const struct fixture *fixture = &rig->fixtures.items[i];
        if (selection_has(context->selection, fixture->node) ||
            selection_has(context->selection, fixture->spans.items[0].device->node)) {
            area = area_union(area, fixture->target.extent.area);
        }
    }
    const struct point size = {fmax(0, area.max.x - area.min.x), fmax(0, area.max.y - area.min.y)};
    return size.x > size.y ? (struct point){0, size.y + led_pitch(rig)}
                           : (struct point){size.x + led_pitch(rig), 0};
}

static void move_point(const struct edit_context *context, struct node *place, const char *x,
                       const char *y, struct point by)
{
    if (node_field(place, x)) {
        edit_number(context->document, place, x, field_number(place, x) + by.x);
        edit_number(context->document, place, y, field_number(place, y) + by.y);
    }
}

void edit_move_place(const struct edit_context *context, const struct node *fixture,
                     struct point by)
{
    struct node *place = node_find(fixture, "place");
    move_point(context, place, "x", "y", by);
    move_point(context, place, "x2", "y2", by);
}

void edit_move_fixtures(const struct edit_context *context, struct point by)
{
    by = stage_rounded_point(&context->show->rig, by);
    edit_fix_places(context);
    for (size_t i = 0; i < context->selection->nodes.count; i++) {
        edit_move_place(context, context->selection->nodes.items[i], by);
    }
}

static const char *angle_of(enum handle handle)
{
    return handle == HANDLE_START ? "from" : "to";
}

bool fixture_handle(const struct fixture *fixture, enum handle handle, struct point *point)
{
    const struct node *place = node_find(fixture->node, "place");
    *point = (struct point){field_number(place, "x"), field_number(place, "y")};
    if (!place && fixture->points) {
        *point = fixture->points[handle == HANDLE_START ? 0 : fixture->count - 1];
        return fixture->count > 1;
    }
    if (node_field(place, angle_of(handle))) {
        double angle = field_number(place, angle_of(handle)) / DEGREES;
        point->x += field_number(place, "radius") * cos(angle);
        point->y -= field_number(place, "radius") * sin(angle);
        return true;
    }
    if (handle == HANDLE_END) {
        *point = (struct point){field_number(place, "x2"), field_number(place, "y2")};
    }
    return node_field(place, "x2");
}

void edit_move_handle(const struct edit_context *context, const struct fixture *fixture,
                      enum handle handle, struct point by)
{
    struct point to;
    edit_fix_places(context);
    struct node *place = node_find(fixture->node, "place");
    if (!place || !fixture_handle(fixture, handle, &to)) {
        return;
    }
    if (!node_field(place, angle_of(handle))) {
        by = stage_rounded_point(&context->show->rig, by);
        move_point(context, place, handle == HANDLE_START ? "x" : "x2",
                   handle == HANDLE_START ? "y" : "y2", by);
        return;
    }
    double x = to.x + by.x - field_number(place, "x");
    double y = to.y + by.y - field_number(place, "y");
    double old = field_number(place, angle_of(handle));
    double turned = remainder(atan2(-y, x) * DEGREES - old,
                              360); /* the shorter way round, so that an arc does not flip */
    edit_coordinate(context, place, "radius", hypot(x, y));
    edit_number(context->document, place, angle_of(handle), fmod(round(old + turned), 720));
}
