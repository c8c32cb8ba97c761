#include "engine/rig/layout.h"

#include <math.h>

#include "engine/rig/target.h"

#define LED_FRACTION_OF_SPACING 0.42
#define MAX_LED_FRACTION_OF_STAGE 0.024
#define ROW_SPACING 1.5
#define STAGE_ASPECT (16.0 / 9)

enum { MAX_SPACING_ORIGINS = 32 };

#define NO_AREA ((struct area){{INFINITY, INFINITY}, {-INFINITY, -INFINITY}})

static void extend_area(struct area *area, const struct pixel_run *run)
{
    struct area wider = *area;
    for (int i = 0; run->fixture->points && i < run->count; i++) {
        struct point at = run->fixture->points[run_pixel(run, i)];
        wider.min = (struct point){MIN(wider.min.x, at.x), MIN(wider.min.y, at.y)};
        wider.max = (struct point){MAX(wider.max.x, at.x), MAX(wider.max.y, at.y)};
    }
    *area = wider;
}

struct area rig_area(const struct rig *rig)
{
    struct area area = NO_AREA;
    for (size_t i = 0; i < rig->fixtures.count; i++) {
        const struct fixture *fixture = &rig->fixtures.items[i];
        extend_area(&area,
                    &(struct pixel_run){.fixture = fixture, .step = 1, .count = fixture->count});
    }
    return isfinite(area.min.x) ? area : (struct area){{0, 0}, {1, 1}};
}

static void extend_radius(struct extent *extent, const struct pixel_run *run)
{
    for (int i = 0; run->fixture->points && i < run->count; i++) {
        struct point at = run->fixture->points[run_pixel(run, i)];
        double x = at.x - extent->centre.x;
        double y = at.y - extent->centre.y;
        /* hypot() is slow, so it is skipped for pixels that are clearly nearer. */
        if (x * x + y * y > extent->radius * extent->radius * (1 - 1e-9)) {
            extent->radius = fmax(extent->radius, hypot(x, y));
        }
    }
}

/* Counts the pixels on the top edge of the area in `x`, and those on its left edge in `y`. */
static struct point count_on_edges(const struct target *target, struct area area)
{
    const double margin = 1e-6 * (area.max.x - area.min.x + area.max.y - area.min.y);
    struct point count = {0, 0};
    for (size_t i = 0; i < target->runs.count; i++) {
        const struct pixel_run *run = &target->runs.items[i];
        for (int j = 0; run->fixture->points && j < run->count; j++) {
            struct point at = run->fixture->points[run_pixel(run, j)];
            count.x += at.y <= area.min.y + margin;
            count.y += at.x <= area.min.x + margin;
        }
    }
    return count;
}

/* Pixels that form no grid get one of square cells, with as many cells as there are pixels. */
static struct point count_cells(const struct target *target, struct area area)
{
    const double pixels = (double)target->pixel_count;
    const struct point size = {area.max.x - area.min.x, area.max.y - area.min.y};
    if (pixels < 2 || size.x + size.y <= 0) {
        return (struct point){1, 1};
    }
    struct point edges = count_on_edges(target, area);
    if (edges.x * edges.y >= pixels && edges.x * (edges.y - 1) < pixels) {
        return edges;
    }
    /* This solves (size.x / pitch + 1) * (size.y / pitch + 1) = pixels. */
    double sum = size.x + size.y;
    double pitch =
        (sum + sqrt(sum * sum + 4 * size.x * size.y * (pixels - 1))) / (2 * (pixels - 1));
    return (struct point){size.x / pitch + 1, size.y / pitch + 1};
}

void target_measure(struct target *target)
{
    struct extent extent = {.area = NO_AREA};
    for (size_t i = 0; i < target->runs.count; i++) {
        extend_area(&extent.area, &target->runs.items[i]);
    }
    extent.centre = (struct point){(extent.area.min.x + extent.area.max.x) / 2,
                                   (extent.area.min.y + extent.area.max.y) / 2};
    for (size_t i = 0; i < target->runs.count; i++) {
        extend_radius(&extent, &target->runs.items[i]);
    }
    extent.cells = count_cells(target, extent.area);
    target->extent = extent;
}

/* The width of the smallest 16:9 stage that contains the area. */
static double stage_width(struct area area)
{
    double width = fmax(area.max.x - area.min.x, (area.max.y - area.min.y) * STAGE_ASPECT);
    return width > 0 ? width : 1;
}

/*
 * The smallest distance between two pixels that do not coincide. In a regular shape, one of such a
 * pair is the first or the last pixel. In a long list of points, only some pixels are measured
 * from.
 */
static double closest_spacing(const struct fixture *fixture)
{
    int count = fixture->count;
    int origins = place_is_regular(&fixture->place) ? 1 : MAX_SPACING_ORIGINS;
    double closest_squared = INFINITY;
    for (int i = 0; i < count; i += MAX(1, (count - 1) / origins)) {
        for (int j = 0; j < count; j++) {
            double x = fixture->points[i].x - fixture->points[j].x;
            double y = fixture->points[i].y - fixture->points[j].y;
            double squared = x * x + y * y;
            closest_squared = squared > 0 ? MIN(closest_squared, squared) : closest_squared;
        }
    }
    return sqrt(closest_squared);
}

static bool place_fixtures(struct rig *rig, struct binder *binder)
{
    for (size_t i = 0; i < rig->fixtures.count; i++) {
        struct fixture *fixture = &rig->fixtures.items[i];
        if (!fixture->place.node) {
            continue;
        }
        fixture->points = binder_new(binder, (size_t)fixture->count, sizeof *fixture->points);
        if (!fixture->points) {
            return false;
        }
        for (int pixel = 0; pixel < fixture->count; pixel++) {
            fixture->points[pixel] = place_pixel(&fixture->place, pixel, fixture->count);
        }
    }
    return true;
}

static void size_placed_leds(struct rig *rig, double width)
{
    for (size_t i = 0; i < rig->fixtures.count; i++) {
        struct fixture *fixture = &rig->fixtures.items[i];
        if (fixture->points) {
            fixture->led_size = fixture->place.size > 0
                                    ? fixture->place.size
                                    : fmin(closest_spacing(fixture) * LED_FRACTION_OF_SPACING,
                                           width * MAX_LED_FRACTION_OF_STAGE);
        }
    }
}

/* A fixture of several pixels is followed by an empty cell, to separate it from the next. */
static int cells_of(const struct fixture *fixture)
{
    return fixture->count + (fixture->count > 1);
}

static int columns_for(const struct rig *rig, bool below_others)
{
    int cells = 0;
    int widest = 1;
    for (size_t i = 0; i < rig->fixtures.count; i++) {
        const struct fixture *fixture = &rig->fixtures.items[i];
        if (!fixture->place.node) {
            cells += cells_of(fixture);
            widest = MAX(widest, cells_of(fixture));
        }
    }
    double wanted = fmax(below_others ? 24 : 8, sqrt(cells * ROW_SPACING * STAGE_ASPECT));
    return MAX(1, (int)lround(wanted / widest)) * widest;
}

static void arrange_in_rows(struct rig *rig, struct binder *binder, struct area placed,
                            bool any_placed)
{
    int columns = columns_for(rig, any_placed);
    double pitch = stage_width(placed) / columns;
    int column = 0;
    int row = 1;
    for (size_t i = 0; i < rig->fixtures.count; i++) {
        struct fixture *fixture = &rig->fixtures.items[i];
        if (fixture->place.node) {
            continue;
        }
        if (column + fixture->count > columns) {
            column = 0;
            row++;
        }
        fixture->points = binder_new(binder, (size_t)fixture->count, sizeof *fixture->points);
        for (int pixel = 0; fixture->points && pixel < fixture->count; pixel++) {
            fixture->points[pixel] = (struct point){placed.min.x + (column + pixel) * pitch,
                                                    placed.max.y + row * ROW_SPACING * pitch};
        }
        fixture->led_size = pitch * LED_FRACTION_OF_SPACING;
        column += cells_of(fixture);
    }
}

void rig_lay_out(struct rig *rig, struct binder *binder)
{
    if (!place_fixtures(rig, binder)) {
        return;
    }
    bool any_placed = false;
    for (size_t i = 0; i < rig->fixtures.count; i++) {
        any_placed |= rig->fixtures.items[i].place.node != NULL;
    }
    struct area placed = rig_area(rig);
    size_placed_leds(rig, stage_width(placed));
    arrange_in_rows(rig, binder, placed, any_placed);
    for (size_t i = 0; i < rig->fixtures.count; i++) {
        target_measure(&rig->fixtures.items[i].target);
    }
    for (size_t i = 0; i < rig->groups.count; i++) {
        target_measure(&rig->groups.items[i].target);
    }
}
