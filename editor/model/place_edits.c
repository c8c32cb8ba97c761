#include "editor/model/place_edits.h"

#include <math.h>

#include "engine/rig/layout.h"

#define DEFAULT_PITCH 10.0
#define DEGREES (180 / M_PI)

/* Sets a coordinate, rounded to a power of ten near 1/200 of the stage's size. */
static void edit_coordinate(const struct edit_context *context, struct node *place,
                            const char *name, double value)
{
    struct area area = rig_area(&context->show->rig);
    double size = fmax(area.max.x - area.min.x, area.max.y - area.min.y);
    double precision = pow(10, floor(log10(fmax(size, 1) / 50)));
    edit_number(context->document, place, name, round(value / precision) * precision);
}

static struct node *place_in_row(struct document *document, struct node *fixture,
                                 struct point first, struct point last)
{
    struct node *place = edit_container(document, fixture, "place");
    bool is_row = first.x != last.x;
    edit_field(document, place, "shape", is_row ? "line" : "point");
    edit_number(document, place, "x", first.x);
    edit_number(document, place, "y", first.y);
    if (is_row) {
        edit_number(document, place, "x2", last.x);
        edit_number(document, place, "y2", last.y);
    }
    return place;
}

static void make_places_explicit(const struct edit_context *context)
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

void edit_place_below(const struct edit_context *context, struct node *fixture, unsigned count)
{
    const struct rig *rig = &context->show->rig;
    const struct fixture *last =
        rig->fixtures.count > 0 ? &rig->fixtures.items[rig->fixtures.count - 1] : NULL;
    double size = last && last->led_size > 0 ? last->led_size : DEFAULT_PITCH * 0.4;
    double pitch = size / 0.4;
    struct area area = rig_area(rig);
    struct point middle = {(area.min.x + area.max.x) / 2, area.max.y + pitch};
    double reach = pitch * (count - 1) / 2;
    make_places_explicit(context);
    struct node *place =
        place_in_row(context->document, fixture, (struct point){middle.x - reach, middle.y},
                     (struct point){middle.x + reach, middle.y});
    edit_number(context->document, place, "size", size);
}

static void move_point(const struct edit_context *context, struct node *place, const char *x,
                       const char *y, struct point by)
{
    if (node_field(place, x)) {
        edit_coordinate(context, place, x, field_number(place, x) + by.x);
        edit_coordinate(context, place, y, field_number(place, y) + by.y);
    }
}

void edit_move_fixtures(const struct edit_context *context, struct point by)
{
    make_places_explicit(context);
    for (size_t i = 0; i < context->selection->nodes.count; i++) {
        struct node *place = node_find(context->selection->nodes.items[i], "place");
        move_point(context, place, "x", "y", by);
        move_point(context, place, "x2", "y2", by);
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
    make_places_explicit(context);
    struct node *place = node_find(fixture->node, "place");
    if (!place || !fixture_handle(fixture, handle, &to)) {
        return;
    }
    if (!node_field(place, angle_of(handle))) {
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
