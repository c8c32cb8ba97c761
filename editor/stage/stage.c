#include "editor/stage/stage.h"

#include <math.h>

#include "base/random.h"
#include "editor/ui/draw/theme.h"

#define GLOW_RADII 4.4
#define MARGIN_LEDS 1.8
#define MAX_RADIUS_FRACTION 0.07 /* of the box's shorter side */
#define MIN_CORE_RADIUS 3        /* in a smaller LED, a white centre would hide its colour */

struct stage_view stage_view_of(const struct rig *rig, struct area area, SDL_Rect box)
{
    double margin = 1e-9;
    for (size_t i = 0; i < rig->fixtures.count; i++) {
        margin = fmax(margin, rig->fixtures.items[i].led_size * MARGIN_LEDS);
    }
    return stage_view_showing((struct area){{area.min.x - margin, area.min.y - margin},
                                            {area.max.x + margin, area.max.y + margin}},
                              box);
}

struct stage_view stage_view_showing(struct area area, SDL_Rect box)
{
    double scale = fmin(box.w / (area.max.x - area.min.x), box.h / (area.max.y - area.min.y));
    struct point origin = {box.x + box.w / 2.0 - (area.min.x + area.max.x) / 2 * scale,
                           box.y + box.h / 2.0 - (area.min.y + area.max.y) / 2 * scale};
    return (struct stage_view){box, origin, scale};
}

SDL_Point stage_point(const struct stage_view *view, struct point at)
{
    const double far = 1e6; /* off any screen, and well within an int */
    return (SDL_Point){(int)lround(fmax(-far, fmin(view->origin.x + at.x * view->scale, far))),
                       (int)lround(fmax(-far, fmin(view->origin.y + at.y * view->scale, far)))};
}

struct point stage_position(const struct stage_view *view, SDL_Point at)
{
    return (struct point){(at.x - view->origin.x) / view->scale,
                          (at.y - view->origin.y) / view->scale};
}

struct stage_led stage_led_of(const struct stage_view *view, const struct fixture *fixture,
                              int pixel)
{
    double radius = fmin(fixture->led_size / 2 * view->scale,
                         MIN(view->box.w, view->box.h) * MAX_RADIUS_FRACTION);
    return (struct stage_led){fixture, pixel, stage_point(view, fixture->points[pixel]),
                              MAX(1, (int)lround(radius))};
}

static void paint_socket(struct painter *painter, struct stage_led led, struct pixel_color color)
{
    (void)color;
    int border = MAX(1, led.radius / 8);
    paint_sprite(painter, SPRITE_DISC, led.centre, 2 * led.radius, COLOR_LENS_BORDER, 1);
    paint_sprite(painter, SPRITE_DISC, led.centre, 2 * (led.radius - border), COLOR_LENS, 1);
}

static void paint_glow(struct painter *painter, struct stage_led led, struct pixel_color color)
{
    paint_sprite(painter, SPRITE_GLOW, led.centre, 2 * (int)lround(led.radius * GLOW_RADII),
                 color.hue, pow(color.brightness, 1.6));
}

/* A bright LED saturates the eye, so its centre looks white. */
static void paint_lens(struct painter *painter, struct stage_led led, struct pixel_color color)
{
    paint_sprite(painter, SPRITE_DISC, led.centre, 2 * led.radius, color.hue, color.brightness);
    if (led.radius >= MIN_CORE_RADIUS) {
        paint_sprite(painter, SPRITE_DISC, led.centre, 2 * (int)lround(led.radius * 0.5), 0xffffff,
                     0.78 * pow(color.brightness, 2.5));
    }
}

/* Returns the matching fixture in the simulated rig, or NULL. */
static const struct fixture *simulated_fixture(const struct stage_moment *moment,
                                               const struct fixture *fixture)
{
    const struct show *show = moment->simulation->show;
    const struct fixture *same = show && fixture->index < show->rig.fixtures.count
                                     ? &show->rig.fixtures.items[fixture->index]
                                     : NULL;
    return same && same->count == fixture->count ? same : NULL;
}

void stage_paint_leds(struct painter *painter, const struct stage_view *view, const struct rig *rig,
                      const struct stage_moment *moment)
{
    static void (*const passes[])(struct painter *, struct stage_led,
                                  struct pixel_color) = {paint_socket, paint_glow, paint_lens};
    for (size_t pass = 0; pass < COUNT_OF(passes); pass++) {
        for (size_t i = 0; i < rig->fixtures.count; i++) {
            const struct fixture *fixture = &rig->fixtures.items[i];
            const struct fixture *lit = pass > 0 ? simulated_fixture(moment, fixture) : NULL;
            for (int pixel = 0; pixel < fixture->count; pixel++) {
                passes[pass](painter, stage_led_of(view, fixture, pixel),
                             lit ? pixel_color_at(moment, lit, pixel) : (struct pixel_color){0});
            }
        }
    }
}

uint64_t stage_leds_hash(const struct stage_view *view, const struct rig *rig,
                         const struct stage_moment *moment)
{
    uint64_t hash = 0;
    for (size_t i = 0; i < rig->fixtures.count; i++) {
        const struct fixture *lit = simulated_fixture(moment, &rig->fixtures.items[i]);
        for (int pixel = 0; pixel < rig->fixtures.items[i].count; pixel++) {
            struct stage_led led = stage_led_of(view, &rig->fixtures.items[i], pixel);
            struct pixel_color color =
                lit ? pixel_color_at(moment, lit, pixel) : (struct pixel_color){0};
            hash = random_mix(hash + ((uint64_t)led.centre.x << 40) +
                              ((uint64_t)led.centre.y << 16) + (uint64_t)led.radius);
            hash = random_mix(hash + ((uint64_t)color.hue << 32) +
                              (uint64_t)(color.brightness * 4096));
        }
    }
    return hash;
}

void stage_paint(struct painter *painter, SDL_Rect box, const struct stage_moment *moment)
{
    const struct rig *rig = &moment->simulation->show->rig;
    struct stage_view view = stage_view_of(rig, rig_area(rig), box);
    paint_box(painter, box, COLOR_STAGE);
    painter->failed |= SDL_RenderSetClipRect(painter->renderer, &box) != 0;
    stage_paint_leds(painter, &view, rig, moment);
    painter->failed |= SDL_RenderSetClipRect(painter->renderer, NULL) != 0;
}

struct stage_led stage_led_at(const struct rig *rig, const struct stage_view *view, SDL_Point point)
{
    struct stage_led nearest = {0};
    double min = INFINITY;
    for (size_t i = 0; SDL_PointInRect(&point, &view->box) && i < rig->fixtures.count; i++) {
        for (int pixel = 0; pixel < rig->fixtures.items[i].count; pixel++) {
            struct stage_led led = stage_led_of(view, &rig->fixtures.items[i], pixel);
            double distance = hypot(point.x - led.centre.x, point.y - led.centre.y);
            if (distance < min && distance <= 1.5 * led.radius + 3) {
                nearest = led;
                min = distance;
            }
        }
    }
    return nearest;
}
