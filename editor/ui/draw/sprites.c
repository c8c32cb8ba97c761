#include "editor/ui/draw/sprites.h"

#include <math.h>

#include "base/array.h"

/* `x` and `y` run from −1 to 1, and `pixel` is one pixel in those units. */
static double opacity(enum sprite_shape shape, double x, double y, double pixel)
{
    double distance = hypot(x, y);
    if (shape == SPRITE_GLOW) {
        double edge = fmax(0, 1 - distance * distance);
        return edge * edge * (0.7 * exp(-7 * distance * distance) + 0.3 * exp(-2.5 * distance));
    }
    if (shape == SPRITE_DISC) {
        return (1 - distance) / pixel + 0.5;
    }
    if (shape == SPRITE_DIAMOND) {
        return (1 - fabs(x) - fabs(y)) / pixel / M_SQRT2 + 0.5;
    }
    if (shape == SPRITE_ARROW_DOWN) {
        return y < -0.5 ? 0 : ((0.7 - y) / 1.2 - fabs(x)) / pixel + 0.5;
    }
    double along = shape == SPRITE_ARROW_RIGHT ? x : -x;
    return ((1 - along) / 2 - fabs(y)) / pixel + 0.5;
}

static SDL_Texture *render_sprite(SDL_Renderer *renderer, enum sprite_shape shape, int size)
{
    SDL_Surface *surface =
        SDL_CreateRGBSurfaceWithFormat(0, size, size, 32, SDL_PIXELFORMAT_ARGB8888);
    if (!surface) {
        return NULL;
    }
    double pixel = 2.0 / size;
    for (int y = 0; y < size; y++) {
        Uint32 *row = (Uint32 *)surface->pixels + y * surface->pitch / 4;
        for (int x = 0; x < size; x++) {
            double fraction = opacity(shape, (x + 0.5) * pixel - 1, (y + 0.5) * pixel - 1, pixel);
            row[x] = (Uint32)lround(255 * fmax(0, fmin(fraction, 1))) << 24 | 0xffffff;
        }
    }
    SDL_Texture *texture = SDL_CreateTextureFromSurface(renderer, surface);
    SDL_FreeSurface(surface);
    if (texture) {
        SDL_SetTextureBlendMode(texture,
                                shape == SPRITE_GLOW ? SDL_BLENDMODE_ADD : SDL_BLENDMODE_BLEND);
    }
    return texture;
}

SDL_Texture *sprites_get(struct sprites *sprites, SDL_Renderer *renderer, enum sprite_shape shape,
                         int size)
{
    for (size_t i = 0; i < SPRITE_CACHE_SIZE && sprites->cached[i].texture; i++) {
        if (sprites->cached[i].shape == shape && sprites->cached[i].size == size) {
            return sprites->cached[i].texture;
        }
    }
    SDL_Texture *texture = render_sprite(renderer, shape, size);
    if (texture) {
        size_t slot = sprites->next++ % SPRITE_CACHE_SIZE;
        if (sprites->cached[slot].texture) {
            SDL_DestroyTexture(sprites->cached[slot].texture);
        }
        sprites->cached[slot].texture = texture;
        sprites->cached[slot].shape = shape;
        sprites->cached[slot].size = size;
    }
    return texture;
}

void sprites_free(struct sprites *sprites)
{
    for (size_t i = 0; i < SPRITE_CACHE_SIZE && sprites->cached[i].texture; i++) {
        SDL_DestroyTexture(sprites->cached[i].texture);
    }
    *sprites = (struct sprites){0};
}
