#include "formats/import/rig_generator.h"

#include <math.h>
#include <string.h>

enum {
    CHIP_CHANNELS = 48, /* a multiple of 1, 3 and 4, so whole pixels fill a chip exactly */
    CHAIN_CHIPS = 42,   /* the most that fit in spidev's buffer */
};

struct generator {
    struct import_model *model;
    struct node *buses, *devices, *fixtures, *groups;
    size_t chips, free_channels;
    double led_size;
};

static struct short_string last_chip_name(const struct generator *generator)
{
    return format_text("chip-%zu", generator->chips);
}

static void add_chip(struct generator *generator)
{
    struct node_builder *builder = &generator->model->builder;
    struct short_string bus_name = format_text("chain-%zu", generator->chips / CHAIN_CHIPS + 1);
    if (generator->chips % CHAIN_CHIPS == 0) {
        struct node *bus = build_object(builder, generator->buses, NULL);
        build_text(builder, bus, "name", bus_name.text);
        build_text(builder, bus, "type", "spi");
        build_number(builder, bus, "clock", "20000000");
    }
    struct node *device = build_object(builder, generator->devices, NULL);
    generator->chips++;
    build_text(builder, device, "name", last_chip_name(generator).text);
    build_text(builder, device, "chip", "tlc5955");
    build_text(builder, device, "bus", bus_name.text);
    generator->free_channels = CHIP_CHANNELS;
}

static void add_point(struct node_builder *builder, struct node *object, const char *x,
                      const char *y, struct point at)
{
    build_decimal(builder, object, x, round(fmax(-1e5, fmin(at.x, 1e5)) * 100) / 100);
    build_decimal(builder, object, y, round(fmax(-1e5, fmin(at.y, 1e5)) * 100) / 100);
}

static void add_place(struct generator *generator, struct node *fixture, const struct point *points,
                      size_t count)
{
    struct node_builder *builder = &generator->model->builder;
    struct point first = points[0];
    struct point last = points[count - 1];
    bool is_line = true;
    for (size_t i = 1; i < count; i++) {
        double fraction = (double)i / (double)(count - 1);
        is_line &= hypot(first.x + (last.x - first.x) * fraction - points[i].x,
                         first.y + (last.y - first.y) * fraction - points[i].y) < 0.01;
    }
    struct node *place = build_object(builder, fixture, "place");
    build_text(builder, place, "shape", count == 1 ? "point" : is_line ? "line" : "points");
    build_decimal(builder, place, "size", generator->led_size);
    add_point(builder, place, "x", "y", first);
    if (count > 1 && is_line) {
        add_point(builder, place, "x2", "y2", last);
    }
    struct node *list = is_line ? NULL : build_list(builder, place, "points");
    for (size_t i = 0; list && i < count; i++) {
        add_point(builder, build_object(builder, list, NULL), "x", "y",
                  (struct point){points[i].x - first.x, points[i].y - first.y});
    }
}

/* A prop that does not fit on the current chip starts on a new one, and fills chips in turn. */
static void patch_fixture(struct generator *generator, struct node *fixture,
                          const struct prop *prop)
{
    struct node_builder *builder = &generator->model->builder;
    size_t channels = prop_channels(prop);
    if (channels > generator->free_channels) {
        add_chip(generator);
    }
    size_t first_channel = CHIP_CHANNELS - generator->free_channels;
    if (channels <= CHIP_CHANNELS) {
        build_text(builder, fixture, "device", last_chip_name(generator).text);
    } else {
        struct node *devices = build_list(builder, fixture, "devices");
        build_text(builder, devices, NULL, last_chip_name(generator).text);
        for (; channels > CHIP_CHANNELS; channels -= CHIP_CHANNELS) {
            add_chip(generator);
            build_text(builder, devices, NULL, last_chip_name(generator).text);
        }
    }
    build_decimal(builder, fixture, "channel", (double)first_channel);
    generator->free_channels -= channels;
}

static void add_fixture(struct generator *generator, const struct prop *prop)
{
    struct node_builder *builder = &generator->model->builder;
    struct node *fixture = build_object(builder, generator->fixtures, NULL);
    build_text(builder, fixture, "name", prop->name);
    patch_fixture(generator, fixture, prop);
    build_text(builder, fixture, "colors", prop->colors);
    build_decimal(builder, fixture, "count", (double)prop->count);
    if (prop->tint) {
        build_text(builder, fixture, "tint", prop->tint);
    }
    if (prop->points) {
        add_place(generator, fixture, prop->points, prop->count);
    }
}

static void add_group(struct generator *generator, const struct prop *prop)
{
    struct node_builder *builder = &generator->model->builder;
    struct node *group = build_object(builder, generator->groups, NULL);
    if (build_text(builder, group, "name", prop->name)) {
        node_attach(group, group->last_child, prop->members);
    }
}

/* Small enough for dense strings, and large enough to see. */
static double choose_led_size(const struct import_model *model)
{
    struct area area = {{INFINITY, INFINITY}, {-INFINITY, -INFINITY}};
    double count = 0;
    for (size_t i = 0; i < model->props.count; i++) {
        const struct prop *prop = model->props.items[i];
        for (size_t j = 0; prop->points && j < prop->count; j++) {
            count++;
            area.min = (struct point){fmin(area.min.x, prop->points[j].x),
                                      fmin(area.min.y, prop->points[j].y)};
            area.max = (struct point){fmax(area.max.x, prop->points[j].x),
                                      fmax(area.max.y, prop->points[j].y)};
        }
    }
    double size = fmin(1e5, fmax(area.max.x - area.min.x, area.max.y - area.min.y));
    return ceil(100 * fmax(size, 1) / fmax(45, fmin(5 * sqrt(count), 300))) / 100;
}

static int compare_channels(const void *left, const void *right)
{
    const struct prop *a = *(const struct prop *const *)left;
    const struct prop *b = *(const struct prop *const *)right;
    return a->first_channel != b->first_channel ? COMPARE(a->first_channel, b->first_channel)
                                                : COMPARE(a->order, b->order);
}

bool import_generate_rig(struct import_model *model, struct error *error)
{
    struct node_builder *builder = &model->builder;
    size_t count = model->props.count;
    size_t channels = 0;
    for (size_t i = 0; i < count; i++) {
        channels += prop_channels(model->props.items[i]);
    }
    if (channels > MAX_IMPORTED_CHANNELS) {
        return FAIL(
            error,
            "%s: this has %s channels, and a generated rig has at most %s; give a rig with --rig",
            model->path, format_count(channels).text, format_count(MAX_IMPORTED_CHANNELS).text);
    }
    for (struct node *track = import_detach_tracks(model), *next; track; track = next) {
        next = track->next;
        if (node_find(track, "cues")->first_child) {
            node_attach(model->tracks, model->tracks->last_child, track);
        }
    }
    array_sort(model->props.items, count, sizeof(struct prop *), compare_channels);
    struct node *rig = build_object(builder, model->root, "rig");
    struct generator generator = {.model = model, .led_size = choose_led_size(model)};
    build_number(builder, rig, "gamma", "1");
    generator.buses = build_list(builder, rig, "buses");
    generator.devices = build_list(builder, rig, "devices");
    generator.fixtures = build_list(builder, rig, "fixtures");
    generator.groups = build_list(builder, rig, "groups");
    for (size_t i = 0; i < count && !builder->failed; i++) {
        const struct prop *prop = model->props.items[i];
        (prop->members ? add_group : add_fixture)(&generator, prop);
    }
    return true;
}
