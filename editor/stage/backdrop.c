#include "editor/stage/backdrop.h"

#include <SDL_image.h>
#include <math.h>

#include "base/file.h"

enum { MAX_SIDE_PIXELS = 2048 }; /* every renderer supports this texture size */

static SDL_Texture *texture_of(SDL_Renderer *renderer, SDL_Surface *picture)
{
    double scale = fmin(1, (double)MAX_SIDE_PIXELS / MAX(picture->w, picture->h));
    SDL_Surface *plain = SDL_ConvertSurfaceFormat(picture, SDL_PIXELFORMAT_RGB888, 0);
    SDL_Surface *small =
        SDL_CreateRGBSurfaceWithFormat(0, (int)ceil(picture->w * scale),
                                       (int)ceil(picture->h * scale), 32, SDL_PIXELFORMAT_RGB888);
    SDL_Texture *texture = plain && small && SDL_SoftStretchLinear(plain, NULL, small, NULL) == 0
                               ? SDL_CreateTextureFromSurface(renderer, small)
                               : NULL;
    SDL_FreeSurface(plain);
    SDL_FreeSurface(small);
    if (texture) {
        SDL_SetTextureScaleMode(texture, SDL_ScaleModeLinear);
    }
    return texture;
}

bool backdrop_update(struct backdrop *backdrop, struct painter *painter, const struct photo *photo,
                     struct error *error)
{
    uint64_t fingerprint = photo->path ? file_fingerprint(photo->path) + 1 : 0;
    if (fingerprint == backdrop->fingerprint) {
        return true;
    }
    backdrop_free(backdrop);
    backdrop->fingerprint = fingerprint;
    SDL_Surface *picture = photo->path ? IMG_Load(photo->path) : NULL;
    if (picture) {
        backdrop->aspect = (double)picture->h / picture->w;
        backdrop->texture = texture_of(painter->renderer, picture);
        SDL_FreeSurface(picture);
    }
    return !photo->path || backdrop->texture ||
           FAIL(error, "%s: cannot show this photo (%s); choose a JPEG or PNG file", photo->path,
                SDL_GetError());
}

void backdrop_free(struct backdrop *backdrop)
{
    if (backdrop->texture) {
        SDL_DestroyTexture(backdrop->texture);
    }
    *backdrop = (struct backdrop){0};
}

static struct point far_corner(const struct backdrop *backdrop, const struct photo *photo)
{
    return (struct point){photo->corner.x + photo->width,
                          photo->corner.y + photo->width * backdrop->aspect};
}

struct area backdrop_area(const struct backdrop *backdrop, const struct photo *photo,
                          struct area area)
{
    if (!backdrop->texture) {
        return area;
    }
    struct point far = far_corner(backdrop, photo);
    return (struct area){{fmin(area.min.x, photo->corner.x), fmin(area.min.y, photo->corner.y)},
                         {fmax(area.max.x, far.x), fmax(area.max.y, far.y)}};
}

void backdrop_paint(const struct backdrop *backdrop, struct painter *painter,
                    const struct photo *photo, const struct stage_view *view)
{
    if (backdrop->texture) {
        SDL_Point near = stage_point(view, photo->corner);
        SDL_Point far = stage_point(view, far_corner(backdrop, photo));
        Uint8 level = (Uint8)lround(255 * photo->brightness);
        painter->failed |=
            SDL_SetTextureColorMod(backdrop->texture, level, level, level) != 0 ||
            SDL_RenderCopy(painter->renderer, backdrop->texture, NULL,
                           &(SDL_Rect){near.x, near.y, far.x - near.x, far.y - near.y}) != 0;
    }
}
