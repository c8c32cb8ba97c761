#include "editor/stage/stage_renderer.h"

#include "editor/stage/stage.h"

#define CANNOT_DRAW(error) FAIL(error, "cannot draw the picture: %s", SDL_GetError())

bool stage_renderer_open(struct stage_renderer *stage, const struct playable *playable, int width,
                         int height, struct error *error)
{
    SDL_Surface *surface =
        SDL_CreateRGBSurfaceWithFormat(0, width, height, 32, SDL_PIXELFORMAT_RGB888);
    *stage = (struct stage_renderer){
        .picture = {width, height, array_new((size_t)width * (size_t)height, 3)},
        .surface = surface,
        .painter = {.renderer = surface ? SDL_CreateSoftwareRenderer(surface) : NULL,
                    .density = 1}};
    return (stage->picture.rgb || FAIL_NO_MEMORY(error)) &&
           (stage->painter.renderer || CANNOT_DRAW(error)) &&
           simulation_init(&stage->simulation, playable, error);
}

void stage_renderer_close(struct stage_renderer *stage)
{
    if (stage->painter.renderer) {
        painter_free(&stage->painter);
        SDL_DestroyRenderer(stage->painter.renderer);
    }
    SDL_FreeSurface(stage->surface);
    simulation_free(&stage->simulation);
    free(stage->picture.rgb);
}

bool stage_renderer_draw(struct stage_renderer *stage, int64_t time_us, struct error *error)
{
    const struct picture *picture = &stage->picture;
    if (!simulation_seek(&stage->simulation, time_us, error)) {
        return false;
    }
    stage_paint(&stage->painter, (SDL_Rect){0, 0, picture->width, picture->height},
                &(struct stage_moment){&stage->simulation, time_us, 0});
    return (!stage->painter.failed &&
            SDL_RenderReadPixels(stage->painter.renderer, NULL, SDL_PIXELFORMAT_RGB24, picture->rgb,
                                 3 * picture->width) == 0) ||
           CANNOT_DRAW(error);
}
