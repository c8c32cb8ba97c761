/* The rig's photo, drawn behind its LEDs. A zeroed backdrop is empty. */
#ifndef CUELIGHT_EDITOR_STAGE_BACKDROP_H
#define CUELIGHT_EDITOR_STAGE_BACKDROP_H

#include "editor/stage/stage.h"

struct backdrop {
    SDL_Texture *texture;
    double aspect; /* height over width */
    uint64_t fingerprint;
};

/* Loads the photo if its file has changed. A failure is reported only once for each change. */
bool backdrop_update(struct backdrop *backdrop, struct painter *painter, const struct photo *photo,
                     struct error *error);
void backdrop_free(struct backdrop *backdrop);

/* Returns `area` enlarged to include the photo. */
struct area backdrop_area(const struct backdrop *backdrop, const struct photo *photo,
                          struct area area);

void backdrop_paint(const struct backdrop *backdrop, struct painter *painter,
                    const struct photo *photo, const struct stage_view *view);

#endif
