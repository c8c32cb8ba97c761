/* White, smooth-edged shapes. Each is made for its exact size in pixels, so none is ever scaled. */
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
    size_t next; /* the one to replace */
};

/* A square of `size` pixels; NULL on failure. A glow adds its light, and the others cover. */
SDL_Texture *sprites_get(struct sprites *sprites, SDL_Renderer *renderer, enum sprite_shape shape,
                         int size);
void sprites_free(struct sprites *sprites);

#endif
