#include "editor/stage/backdrop.h"

#include <math.h>

#include "base/file.h"
#include "formats/picture/picture_file.h"

enum { MAX_SIDE_PIXELS = 2048 }; /* every renderer supports this texture size */

static bool load(struct backdrop *backdrop, SDL_Renderer *renderer, const char *path,
                 struct error *error)
{
    struct bitmap picture = {0};
    bool ok = picture_file_read(path, MAX_SIDE_PIXELS, &picture, error);
    if (ok) {
        backdrop->aspect = (double)picture.height / picture.width;
        backdrop->texture =
            SDL_CreateTexture(renderer, SDL_PIXELFORMAT_RGBA32, SDL_TEXTUREACCESS_STATIC,
                              picture.width, picture.height);
        ok = (backdrop->texture &&
              SDL_UpdateTexture(backdrop->texture, NULL, picture.rgba,
                                picture.width * BITMAP_PARTS) == 0 &&
              SDL_SetTextureScaleMode(backdrop->texture, SDL_ScaleModeLinear) == 0) ||
             FAIL(error, "%s: cannot show this photo: %s", path, SDL_GetError());
    }
    bitmap_free(&picture);
    return ok;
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
    return !photo->path || load(backdrop, painter->renderer, photo->path, error);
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
    return area_union(area, (struct area){photo->corner, far_corner(backdrop, photo)});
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
