#include "editor/ui/draw/painter.h"

#include <math.h>

void painter_free(struct painter *painter)
{
    sprites_free(&painter->sprites);
}

int painter_pixels(const struct painter *painter, double points)
{
    return (int)lround(points * painter->density);
}

void paint_box(struct painter *painter, SDL_Rect box, uint32_t color)
{
    SDL_Color parts = color_parts(color);
    if (box.w > 0 && box.h > 0) {
        painter->failed |=
            SDL_SetRenderDrawColor(painter->renderer, parts.r, parts.g, parts.b, parts.a) != 0 ||
            SDL_RenderFillRect(painter->renderer, &box) != 0;
    }
}

void paint_lines(struct painter *painter, const SDL_Point *points, int count, uint32_t color)
{
    SDL_Color parts = color_parts(color);
    if (count > 1) {
        painter->failed |=
            SDL_SetRenderDrawColor(painter->renderer, parts.r, parts.g, parts.b, parts.a) != 0 ||
            SDL_RenderDrawLines(painter->renderer, points, count) != 0;
    }
}

/* Returns the sprite's texture, ready to be drawn in that colour, or NULL after a failure. */
static SDL_Texture *tinted_sprite(struct painter *painter, enum sprite_shape shape, int size,
                                  uint32_t color, Uint8 alpha)
{
    SDL_Texture *texture = sprites_get(&painter->sprites, painter->renderer, shape, size);
    SDL_Color parts = color_parts(color);
    bool is_ready = texture && SDL_SetTextureColorMod(texture, parts.r, parts.g, parts.b) == 0 &&
                    SDL_SetTextureAlphaMod(texture, alpha) == 0;
    painter->failed |= !is_ready;
    return is_ready ? texture : NULL;
}

void paint_rounded_box(struct painter *painter, SDL_Rect box, int radius, uint32_t color)
{
    radius = SDL_max(0, SDL_min(radius, SDL_min(box.w, box.h) / 2));
    SDL_Rect inner = box_inset(box, radius);
    SDL_Texture *disc =
        radius > 0 ? tinted_sprite(painter, SPRITE_DISC, 2 * radius, color, SDL_ALPHA_OPAQUE)
                   : NULL;
    for (int corner = 0; disc && corner < 4; corner++) {
        SDL_Rect quarter = {corner % 2 * radius, corner / 2 * radius, radius, radius};
        SDL_Rect place = {box.x + corner % 2 * (box.w - radius),
                          box.y + corner / 2 * (box.h - radius), radius, radius};
        painter->failed |= SDL_RenderCopy(painter->renderer, disc, &quarter, &place) != 0;
    }
    paint_box(painter, (SDL_Rect){inner.x, box.y, inner.w, radius}, color);
    paint_box(painter, (SDL_Rect){box.x, inner.y, box.w, inner.h}, color);
    paint_box(painter, (SDL_Rect){inner.x, inner.y + inner.h, inner.w, radius}, color);
}

void paint_framed_box(struct painter *painter, SDL_Rect box, int radius, int width, uint32_t border,
                      uint32_t fill)
{
    paint_rounded_box(painter, box, radius, border);
    paint_rounded_box(painter, box_inset(box, width), SDL_max(0, radius - width), fill);
}

void paint_translucent_box(struct painter *painter, SDL_Rect box, uint32_t color, double opacity)
{
    SDL_Renderer *renderer = painter->renderer;
    SDL_Color parts = color_parts(color);
    if (box.w > 0 && box.h > 0) {
        painter->failed |= SDL_SetRenderDrawBlendMode(renderer, SDL_BLENDMODE_BLEND) != 0 ||
                           SDL_SetRenderDrawColor(renderer, parts.r, parts.g, parts.b,
                                                  (Uint8)lround(255 * opacity)) != 0 ||
                           SDL_RenderFillRect(renderer, &box) != 0 ||
                           SDL_SetRenderDrawBlendMode(renderer, SDL_BLENDMODE_NONE) != 0;
    }
}

SDL_Rect cut_top(SDL_Rect *box, int size)
{
    box->y += size;
    box->h -= size;
    return (SDL_Rect){box->x, box->y - size, box->w, size};
}

SDL_Rect cut_bottom(SDL_Rect *box, int size)
{
    box->h -= size;
    return (SDL_Rect){box->x, box->y + box->h, box->w, size};
}

SDL_Rect cut_left(SDL_Rect *box, int size)
{
    box->x += size;
    box->w -= size;
    return (SDL_Rect){box->x - size, box->y, size, box->h};
}

SDL_Rect cut_right(SDL_Rect *box, int size)
{
    box->w -= size;
    return (SDL_Rect){box->x + box->w, box->y, size, box->h};
}

void paint_sprite(struct painter *painter, enum sprite_shape shape, SDL_Point centre, int size,
                  uint32_t color, double opacity)
{
    Uint8 alpha = (Uint8)lround(255 * fmin(opacity, 1));
    if (size <= 0 || alpha == 0) {
        return;
    }
    SDL_Texture *texture = tinted_sprite(painter, shape, size, color, alpha);
    SDL_Rect place = {centre.x - size / 2, centre.y - size / 2, size, size};
    painter->failed |= texture && SDL_RenderCopy(painter->renderer, texture, NULL, &place) != 0;
}
