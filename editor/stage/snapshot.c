#include "editor/stage/snapshot.h"

#include "editor/stage/stage.h"

static bool paint_into(struct picture *picture, const struct stage_moment *moment,
                       struct error *error)
{
    SDL_Surface *surface = SDL_CreateRGBSurfaceWithFormat(0, picture->width, picture->height, 32,
                                                          SDL_PIXELFORMAT_RGB888);
    struct painter painter = {.renderer = surface ? SDL_CreateSoftwareRenderer(surface) : NULL,
                              .density = 1};
    bool painted = painter.renderer != NULL;
    if (painted) {
        stage_paint(&painter, (SDL_Rect){0, 0, picture->width, picture->height}, moment);
        painted =
            !painter.failed && SDL_RenderReadPixels(painter.renderer, NULL, SDL_PIXELFORMAT_RGB24,
                                                    picture->rgb, 3 * picture->width) == 0;
        painter_free(&painter);
        SDL_DestroyRenderer(painter.renderer);
    }
    SDL_FreeSurface(surface);
    return painted || FAIL(error, "cannot draw the picture: %s", SDL_GetError());
}

bool stage_snapshot(const struct stream *stream, int64_t time_us, struct picture *picture,
                    struct error *error)
{
    struct simulation simulation = {0};
    picture->rgb = array_new((size_t)picture->width * (size_t)picture->height, 3);
    bool taken = (picture->rgb || FAIL_NO_MEMORY(error)) &&
                 simulation_init(&simulation, stream, error) &&
                 simulation_seek(&simulation, time_us, error) &&
                 paint_into(picture, &(struct stage_moment){&simulation, time_us, 0}, error);
    simulation_free(&simulation);
    return taken;
}
