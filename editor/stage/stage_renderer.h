/* Renders the stage to a picture in memory, without a display. */
#ifndef CUELIGHT_EDITOR_STAGE_STAGE_RENDERER_H
#define CUELIGHT_EDITOR_STAGE_STAGE_RENDERER_H

#include "editor/ui/draw/painter.h"
#include "engine/pipeline/simulation.h"
#include "formats/picture/png_file.h"

struct stage_renderer {
    struct picture picture;
    struct simulation simulation;
    SDL_Surface *surface;
    struct painter painter;
};

/* Call `stage_renderer_close` even on failure. */
bool stage_renderer_open(struct stage_renderer *stage, const struct playable *playable, int width,
                         int height, struct error *error);
void stage_renderer_close(struct stage_renderer *stage);

/* Draws the stage at `time_us` into `picture`. It is fastest when times increase. */
bool stage_renderer_draw(struct stage_renderer *stage, int64_t time_us, struct error *error);

#endif
