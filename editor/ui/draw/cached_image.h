/* Keeps a part of the window that is slow to draw, until what it shows changes. Zeroed, it is
 * empty. */
#ifndef CUELIGHT_EDITOR_UI_DRAW_CACHED_IMAGE_H
#define CUELIGHT_EDITOR_UI_DRAW_CACHED_IMAGE_H

#include "editor/ui/draw/painter.h"

struct cached_image {
    SDL_Texture *texture;
    int width, height;
    uint64_t content;
    bool is_drawing;
};

/*
 * `content` is a hash of everything that would be drawn. If this returns true, draw all of `box`,
 * opaquely, in the window's coordinates. Either way, call `cached_image_end` next.
 */
bool cached_image_begin(struct cached_image *image, struct painter *painter, SDL_Rect box,
                        uint64_t content);
void cached_image_end(struct cached_image *image, struct painter *painter, SDL_Rect box);
void cached_image_free(struct cached_image *image);

#endif
