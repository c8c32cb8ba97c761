/* Pictures of the stage, drawn with no display. */
#ifndef CUELIGHT_EDITOR_STAGE_CAMERA_H
#define CUELIGHT_EDITOR_STAGE_CAMERA_H

#include "editor/draw/painter.h"
#include "engine/stream/simulation.h"
#include "formats/picture/png_file.h"

struct camera {
    struct picture picture;
    struct simulation simulation;
    SDL_Surface *surface;
    struct painter painter;
};

/* Close it either way. */
bool camera_open(struct camera *camera, const struct stream *stream, int width, int height,
                 struct error *error);
void camera_close(struct camera *camera);

/* Fills its picture. It is quickest for times in order. */
bool camera_shoot(struct camera *camera, int64_t time_us, struct error *error);

#endif
