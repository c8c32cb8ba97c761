/* Draws shapes on an SDL renderer. Positions are in physical pixels, and colours are 0xRRGGBB. */
#ifndef CUELIGHT_EDITOR_UI_DRAW_PAINTER_H
#define CUELIGHT_EDITOR_UI_DRAW_PAINTER_H

#include <stdbool.h>

#include "editor/ui/draw/sprites.h"

/* Initialise `renderer` and `density`, and zero the rest. */
struct painter {
    SDL_Renderer *renderer;
    double density; /* pixels per layout point */
    struct sprites sprites;
    bool failed; /* a drawing call failed; see SDL_GetError */
};

void painter_free(struct painter *painter);

/* Converts points to pixels. */
int painter_pixels(const struct painter *painter, double points);

void paint_box(struct painter *painter, SDL_Rect box, uint32_t color);
void paint_rounded_box(struct painter *painter, SDL_Rect box, int radius, uint32_t color);

/* Draws a rounded box with a border of `width` pixels. */
void paint_framed_box(struct painter *painter, SDL_Rect box, int radius, int width, uint32_t border,
                      uint32_t fill);

/* Joins the points with lines that are one pixel wide. */
void paint_lines(struct painter *painter, const SDL_Point *points, int count, uint32_t color);

/* In these two, `opacity` is from 0 to 1. */
void paint_translucent_box(struct painter *painter, SDL_Rect box, uint32_t color, double opacity);
void paint_sprite(struct painter *painter, enum sprite_shape shape, SDL_Point centre, int size,
                  uint32_t color, double opacity);

static inline SDL_Point box_centre(SDL_Rect box)
{
    return (SDL_Point){box.x + box.w / 2, box.y + box.h / 2};
}

static inline SDL_Rect box_inset(SDL_Rect box, int by)
{
    return (SDL_Rect){box.x + by, box.y + by, box.w - 2 * by, box.h - 2 * by};
}

/* Each removes a slice from one side of `box`, and returns the slice. */
SDL_Rect cut_top(SDL_Rect *box, int size);
SDL_Rect cut_bottom(SDL_Rect *box, int size);
SDL_Rect cut_left(SDL_Rect *box, int size);
SDL_Rect cut_right(SDL_Rect *box, int size);

/* Returns the smallest box that contains both points. */
static inline SDL_Rect box_between(SDL_Point a, SDL_Point b)
{
    return (SDL_Rect){SDL_min(a.x, b.x), SDL_min(a.y, b.y), abs(a.x - b.x) + 1, abs(a.y - b.y) + 1};
}

/* Returns a box of the given size, centred in `box`. */
static inline SDL_Rect box_centred(SDL_Rect box, int width, int height)
{
    return (SDL_Rect){box.x + (box.w - width) / 2, box.y + (box.h - height) / 2, width, height};
}

static inline SDL_Color color_parts(uint32_t color)
{
    return (SDL_Color){(Uint8)(color >> 16), (Uint8)(color >> 8), (Uint8)color, SDL_ALPHA_OPAQUE};
}

#endif
