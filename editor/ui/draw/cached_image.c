#include "editor/ui/draw/cached_image.h"

/* A GPU is fast enough without it, and may lose what was drawn into a texture. */
static bool is_worth_caching(const struct painter *painter, SDL_Rect box)
{
    SDL_RendererInfo renderer;
    return !SDL_RectEmpty(&box) && SDL_GetRendererInfo(painter->renderer, &renderer) == 0 &&
           renderer.flags & SDL_RENDERER_SOFTWARE;
}

/* The texture reaches from the window's corner, so that no coordinate has to change. */
bool cached_image_begin(struct cached_image *image, struct painter *painter, SDL_Rect box,
                        uint64_t content)
{
    const int width = box.x + box.w;
    const int height = box.y + box.h;
    const bool is_same_size = image->texture && image->width == width && image->height == height;
    if (is_same_size && image->content == content) {
        return false;
    }
    if (!is_same_size) {
        cached_image_free(image);
        image->texture = is_worth_caching(painter, box)
                             ? SDL_CreateTexture(painter->renderer, SDL_PIXELFORMAT_RGB888,
                                                 SDL_TEXTUREACCESS_TARGET, width, height)
                             : NULL;
    }
    *image = (struct cached_image){image->texture, width, height, content, image->texture != NULL};
    painter->failed |=
        image->is_drawing && (SDL_SetRenderTarget(painter->renderer, image->texture) != 0 ||
                              SDL_RenderSetClipRect(painter->renderer, &box) != 0);
    return true;
}

void cached_image_end(struct cached_image *image, struct painter *painter, SDL_Rect box)
{
    painter->failed |= image->is_drawing && SDL_SetRenderTarget(painter->renderer, NULL) != 0;
    painter->failed |=
        image->texture && SDL_RenderCopy(painter->renderer, image->texture, &box, &box) != 0;
    image->is_drawing = false;
}

void cached_image_free(struct cached_image *image)
{
    if (image->texture) {
        SDL_DestroyTexture(image->texture);
    }
    *image = (struct cached_image){0};
}
