#include "editor/stage/camera.h"

#include "editor/stage/stage.h"

#define CANNOT_DRAW(error) FAIL(error, "cannot draw the picture: %s", SDL_GetError())

bool camera_open(struct camera *camera, const struct stream *stream, int width, int height,
                 struct error *error)
{
    SDL_Surface *surface =
        SDL_CreateRGBSurfaceWithFormat(0, width, height, 32, SDL_PIXELFORMAT_RGB888);
    *camera = (struct camera){
        .picture = {width, height, array_new((size_t)width * (size_t)height, 3)},
        .surface = surface,
        .painter = {.renderer = surface ? SDL_CreateSoftwareRenderer(surface) : NULL,
                    .density = 1}};
    return (camera->picture.rgb || FAIL_NO_MEMORY(error)) &&
           (camera->painter.renderer || CANNOT_DRAW(error)) &&
           simulation_init(&camera->simulation, stream, error);
}

void camera_close(struct camera *camera)
{
    if (camera->painter.renderer) {
        painter_free(&camera->painter);
        SDL_DestroyRenderer(camera->painter.renderer);
    }
    SDL_FreeSurface(camera->surface);
    simulation_free(&camera->simulation);
    free(camera->picture.rgb);
}

bool camera_shoot(struct camera *camera, int64_t time_us, struct error *error)
{
    const struct picture *picture = &camera->picture;
    if (!simulation_seek(&camera->simulation, time_us, error)) {
        return false;
    }
    stage_paint(&camera->painter, (SDL_Rect){0, 0, picture->width, picture->height},
                &(struct stage_moment){&camera->simulation, time_us, 0});
    return (!camera->painter.failed &&
            SDL_RenderReadPixels(camera->painter.renderer, NULL, SDL_PIXELFORMAT_RGB24,
                                 picture->rgb, 3 * picture->width) == 0) ||
           CANNOT_DRAW(error);
}
