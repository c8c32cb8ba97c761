/* A rig's photograph, behind its LEDs. A zeroed backdrop has none. */
#ifndef CUELIGHT_EDITOR_STAGE_BACKDROP_H
#define CUELIGHT_EDITOR_STAGE_BACKDROP_H

#include "editor/stage/stage.h"

struct backdrop {
    SDL_Texture *texture;
    double aspect; /* height over width */
    uint64_t fingerprint;
};

/* Reads the file if it is another than before. It is false only that once, if that fails. */
bool backdrop_update(struct backdrop *backdrop, struct painter *painter, const struct photo *photo,
                     struct error *error);
void backdrop_free(struct backdrop *backdrop);

/* Widens an area to hold it. */
struct area backdrop_area(const struct backdrop *backdrop, const struct photo *photo,
                          struct area area);

void backdrop_paint(const struct backdrop *backdrop, struct painter *painter,
                    const struct photo *photo, const struct stage_view *view);

#endif
