#include "engine/rig/place.h"

#include <math.h>
#include <sys/param.h>

#include "base/array.h"

#define MAX_COORDINATE 1e6

struct offset {
    const struct node *node;
    struct point by;
};

/* The fields of all shapes. Each shape uses only some of them. */
struct geometry {
    struct point start, end;
    double radius, from_degrees, to_degrees;
    int columns;
    LIST_OF(struct offset) offsets;
};

struct shape {
    struct schema schema;
    struct point (*pixel)(const struct geometry *geometry, int index, int count);
};

/* Returns 0 for the first index and 1 for the last. */
static double fraction(int index, int count)
{
    return count > 1 ? (double)index / (count - 1) : 0.5;
}

static struct point interpolate(const struct geometry *geometry, double across, double down)
{
    return (struct point){geometry->start.x + (geometry->end.x - geometry->start.x) * across,
                          geometry->start.y + (geometry->end.y - geometry->start.y) * down};
}

static struct point on_circle(const struct geometry *geometry, double degrees)
{
    return (struct point){geometry->start.x + geometry->radius * cos(degrees * M_PI / 180),
                          geometry->start.y - geometry->radius * sin(degrees * M_PI / 180)};
}

static struct point point_pixel(const struct geometry *geometry, int index, int count)
{
    (void)index, (void)count;
    return geometry->start;
}

static struct point line_pixel(const struct geometry *geometry, int index, int count)
{
    return interpolate(geometry, fraction(index, count), fraction(index, count));
}

static struct point arc_pixel(const struct geometry *geometry, int index, int count)
{
    double sweep = geometry->to_degrees - geometry->from_degrees;
    return on_circle(geometry, geometry->from_degrees + sweep * fraction(index, count));
}

static struct point ring_pixel(const struct geometry *geometry, int index, int count)
{
    return on_circle(geometry, geometry->from_degrees - 360.0 * index / count);
}

static struct point cell(const struct geometry *geometry, int column, int row, int count)
{
    int rows = (count + geometry->columns - 1) / geometry->columns;
    return interpolate(geometry, fraction(column, geometry->columns), fraction(row, rows));
}

static struct point grid_pixel(const struct geometry *geometry, int index, int count)
{
    return cell(geometry, index % geometry->columns, index / geometry->columns, count);
}

static struct point serpentine_pixel(const struct geometry *geometry, int index, int count)
{
    int row = index / geometry->columns;
    int along = index % geometry->columns;
    return cell(geometry, row % 2 ? geometry->columns - 1 - along : along, row, count);
}

/* Pixels past the end of the list use its last point. */
static struct point listed_pixel(const struct geometry *geometry, int index, int count)
{
    (void)count;
    size_t listed = geometry->offsets.count;
    struct point by = listed > 0 ? geometry->offsets.items[MIN((size_t)index, listed - 1)].by
                                 : (struct point){0, 0};
    return (struct point){geometry->start.x + by.x, geometry->start.y + by.y};
}

#define DISTANCE(name, member, from, start, text)                                                  \
    {                                                                                              \
        FIELD(name, FIELD_NUMBER, struct geometry, member),                                        \
            .required = true, .min = (from), .max = MAX_COORDINATE, .sample = (start),             \
            .help = (text)                                                                         \
    }
#define ANGLE(name, member, default_text)                                                          \
    {                                                                                              \
        FIELD(name, FIELD_NUMBER, struct geometry, member),                                        \
            .fallback = (default_text), .min = -720, .max = 720,                                   \
            .help = "degrees anticlockwise from the right"                                         \
    }
#define START                                                                                      \
    DISTANCE("x", start.x, -MAX_COORDINATE, NULL, "the distance from the left"),                   \
        DISTANCE("y", start.y, -MAX_COORDINATE, NULL, "the distance from the top")
#define END                                                                                        \
    DISTANCE("x2", end.x, -MAX_COORDINATE, "30", "the far end's distance from the left"),          \
        DISTANCE("y2", end.y, -MAX_COORDINATE, "10", "the far end's distance from the top")
#define RADIUS DISTANCE("radius", radius, 0, "10", "the distance from the centre")

static const struct field point_fields[] = {START, {0}};
static const struct field line_fields[] = {START, END, {0}};
static const struct field ring_fields[] = {START, RADIUS, ANGLE("from", from_degrees, "90"), {0}};
static const struct field arc_fields[] = {
    START, RADIUS, ANGLE("from", from_degrees, "180"), ANGLE("to", to_degrees, "0"), {0},
};
static const struct field grid_fields[] = {
    START,
    END,
    {FIELD("columns", FIELD_INTEGER, struct geometry, columns), .sample = "4", .required = true,
     .min = 1, .max = 1000, .help = "the number of pixels in a row"},
    {0},
};

static const struct field offset_fields[] = {
    {FIELD("x", FIELD_NUMBER, struct offset, by.x), .min = -MAX_COORDINATE, .max = MAX_COORDINATE,
     .help = "the distance to the right of the place"},
    {FIELD("y", FIELD_NUMBER, struct offset, by.y), .min = -MAX_COORDINATE, .max = MAX_COORDINATE,
     .help = "the distance below the place"},
    {0},
};
static const struct schema offset_schema = {
    .name = "point", .size = sizeof(struct offset), .fields = offset_fields};
static const struct field points_fields[] = {
    START,
    {FIELD("points", FIELD_LIST, struct geometry, offsets), .schema = &offset_schema,
     .help = "the position of each pixel"},
    {0},
};

#define SHAPE(word, table) .name = (word), .size = sizeof(struct geometry), .fields = (table)

static const struct shape shapes[] = {
    {{SHAPE("point", point_fields)}, point_pixel},
    {{SHAPE("line", line_fields)}, line_pixel},
    {{SHAPE("arc", arc_fields)}, arc_pixel},
    {{SHAPE("ring", ring_fields)}, ring_pixel},
    {{SHAPE("grid", grid_fields)}, grid_pixel},
    {{SHAPE("serpentine", grid_fields)}, serpentine_pixel},
    {{SHAPE("points", points_fields)}, listed_pixel},
};

static const struct schema *shape_at(size_t index)
{
    return index < COUNT_OF(shapes) ? &shapes[index].schema : NULL;
}

static const struct field place_fields[] = {
    {FIELD("shape", FIELD_VARIANT, struct place, shape), .required = true, .variant_at = shape_at,
     .help = "point, line, arc, ring, grid, serpentine or points"},
    {FIELD("size", FIELD_NUMBER, struct place, size), .max = MAX_COORDINATE,
     .help = "an LED's diameter"},
    {0},
};

const struct schema place_schema = {
    .name = "place", .size = sizeof(struct place), .fields = place_fields};

bool place_is_regular(const struct place *place)
{
    return ((const struct shape *)place->shape.schema)->pixel != listed_pixel;
}

struct point place_pixel(const struct place *place, int index, int count)
{
    return ((const struct shape *)place->shape.schema)->pixel(place->shape.fields, index, count);
}
