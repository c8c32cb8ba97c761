#include "editor/stage/stage.h"

#include <math.h>

#include "editor/draw/theme.h"
#include "engine/show/layout.h"

#define GLOW_RADII 4.4
#define MARGIN_LEDS 1.8
#define LARGEST_RADIUS_SHARE 0.07 /* of the box's shorter side */

/* From the stage's units to pixels. */
struct view {
    struct point origin;
    double scale;
    double largest_radius;
};

static struct view view_of(const struct rig *rig, SDL_Rect box)
{
    struct area area = rig_area(rig);
    double margin = 1e-9;
    for (size_t i = 0; i < rig->fixtures.count; i++) {
        margin = fmax(margin, rig->fixtures.items[i].led_size * MARGIN_LEDS);
    }
    double scale = fmin(box.w / (area.most.x - area.least.x + 2 * margin),
                        box.h / (area.most.y - area.least.y + 2 * margin));
    struct point origin = {box.x + box.w / 2.0 - (area.least.x + area.most.x) / 2 * scale,
                           box.y + box.h / 2.0 - (area.least.y + area.most.y) / 2 * scale};
    return (struct view){origin, scale, MIN(box.w, box.h) * LARGEST_RADIUS_SHARE};
}

static struct stage_led led_of(const struct view *view, const struct fixture *fixture, int pixel)
{
    struct point at = fixture->points[pixel];
    SDL_Point centre = {(int)lround(view->origin.x + at.x * view->scale),
                        (int)lround(view->origin.y + at.y * view->scale)};
    double radius = fmin(fixture->led_size / 2 * view->scale, view->largest_radius);
    return (struct stage_led){fixture, pixel, centre, MAX(1, (int)lround(radius))};
}

static void paint_socket(struct painter *painter, struct stage_led led, struct shine shine)
{
    (void)shine;
    int rim = MAX(1, led.radius / 8);
    paint_sprite(painter, SPRITE_DISC, led.centre, 2 * led.radius, COLOR_LENS_RIM, 1);
    paint_sprite(painter, SPRITE_DISC, led.centre, 2 * (led.radius - rim), COLOR_LENS, 1);
}

static void paint_glow(struct painter *painter, struct stage_led led, struct shine shine)
{
    paint_sprite(painter, SPRITE_GLOW, led.centre, 2 * (int)lround(led.radius * GLOW_RADII),
                 shine.hue, pow(shine.brightness, 1.6));
}

/* A bright LED overloads the eye, which sees its middle as white. */
static void paint_lens(struct painter *painter, struct stage_led led, struct shine shine)
{
    paint_sprite(painter, SPRITE_DISC, led.centre, 2 * led.radius, shine.hue, shine.brightness);
    paint_sprite(painter, SPRITE_DISC, led.centre, 2 * (int)lround(led.radius * 0.5), 0xffffff,
                 0.78 * pow(shine.brightness, 2.5));
}

void stage_paint(struct painter *painter, SDL_Rect box, const struct stage_moment *moment)
{
    static void (*const coats[])(struct painter *, struct stage_led,
                                 struct shine) = {paint_socket, paint_glow, paint_lens};
    const struct rig *rig = &moment->simulation->stream->show->rig;
    struct view view = view_of(rig, box);
    paint_box(painter, box, COLOR_STAGE);
    painter->failed |= SDL_RenderSetClipRect(painter->renderer, &box) != 0;
    for (size_t coat = 0; coat < COUNT_OF(coats); coat++) {
        for (size_t i = 0; i < rig->fixtures.count; i++) {
            const struct fixture *fixture = &rig->fixtures.items[i];
            for (int pixel = 0; pixel < fixture->count; pixel++) {
                coats[coat](painter, led_of(&view, fixture, pixel),
                            pixel_shine(moment, fixture, pixel));
            }
        }
    }
    painter->failed |= SDL_RenderSetClipRect(painter->renderer, NULL) != 0;
}

struct stage_led stage_led_at(const struct rig *rig, SDL_Rect box, SDL_Point point)
{
    struct view view = view_of(rig, box);
    struct stage_led nearest = {0};
    double least = INFINITY;
    for (size_t i = 0; SDL_PointInRect(&point, &box) && i < rig->fixtures.count; i++) {
        for (int pixel = 0; pixel < rig->fixtures.items[i].count; pixel++) {
            struct stage_led led = led_of(&view, &rig->fixtures.items[i], pixel);
            double distance = hypot(point.x - led.centre.x, point.y - led.centre.y);
            if (distance < least && distance <= 1.5 * led.radius + 3) {
                nearest = led;
                least = distance;
            }
        }
    }
    return nearest;
}
