/* White, antialiased shapes. Each is rendered at its exact size in pixels, and never scaled. */
#ifndef CUELIGHT_EDITOR_UI_DRAW_SPRITES_H
#define CUELIGHT_EDITOR_UI_DRAW_SPRITES_H

#include <SDL.h>

enum sprite_shape {
    SPRITE_DISC,
    SPRITE_GLOW,
    SPRITE_ARROW_RIGHT,
    SPRITE_ARROW_LEFT,
    SPRITE_ARROW_DOWN,
    SPRITE_DIAMOND
};

enum { SPRITE_CACHE_SIZE = 96 };

/* A zeroed cache is empty. */
struct sprites {
    struct {
        SDL_Texture *texture;
        enum sprite_shape shape;
        int size;
    } cached[SPRITE_CACHE_SIZE];
    size_t next; /* the next entry to replace */
};

/*
 * Returns a square texture of `size` pixels, owned by the cache, or NULL on failure. A glow is
 * blended additively, and the other shapes by alpha.
 */
SDL_Texture *sprites_get(struct sprites *sprites, SDL_Renderer *renderer, enum sprite_shape shape,
                         int size);
void sprites_free(struct sprites *sprites);

#endif
