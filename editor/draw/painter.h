/* Shapes on an SDL renderer. Positions are in real pixels, and colours are 0xRRGGBB. */
#ifndef CUELIGHT_EDITOR_DRAW_PAINTER_H
#define CUELIGHT_EDITOR_DRAW_PAINTER_H

#include <stdbool.h>

#include "editor/draw/sprites.h"

/* Start with the first two fields set. */
struct painter {
    SDL_Renderer *renderer;
    double density; /* pixels to a point of the layout */
    struct sprites sprites;
    bool failed; /* something could not be drawn; SDL_GetError says why */
};

void painter_free(struct painter *painter);

/* Points to pixels. */
int painter_pixels(const struct painter *painter, double points);

void paint_box(struct painter *painter, SDL_Rect box, uint32_t color);
void paint_rounded_box(struct painter *painter, SDL_Rect box, int radius, uint32_t color);

/* `opacity` is from 0 to 1. */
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

static inline SDL_Color color_parts(uint32_t color)
{
    return (SDL_Color){(Uint8)(color >> 16), (Uint8)(color >> 8), (Uint8)color, SDL_ALPHA_OPAQUE};
}

#endif
