/* Edits to single pixels that were picked on the stage. The show must have no errors. */
#ifndef CUELIGHT_EDITOR_MODEL_PIXEL_EDITS_H
#define CUELIGHT_EDITOR_MODEL_PIXEL_EDITS_H

#include "editor/model/cue_edits.h"

enum { MAX_PICKED_PIXELS = 4096 };

/* In the order in which they were picked. Zeroed, it is empty; the owner frees the items. */
struct picked_pixels {
    ARRAY_OF(struct picked_pixel {
        const struct node *node; /* of its fixture */
        size_t fixture;          /* its index in the rig */
        int pixel;
    })
    list;
};

bool picked_pixels_has(const struct picked_pixels *picked, const struct fixture *fixture,
                       int pixel);

/* Picks a pixel, or drops it if it is picked. Returns false if no more can be picked. */
bool picked_pixels_toggle(struct picked_pixels *picked, const struct fixture *fixture, int pixel);

/* Drops the pixels that the rig no longer has there. Call it before the edits below. */
void picked_pixels_prune(struct picked_pixels *picked, const struct rig *rig);

/* Moves each picked pixel by `moves[i * stride]`, so a stride of 0 moves them all alike. */
void edit_move_pixels(const struct edit_context *context, const struct picked_pixels *picked,
                      const struct point *moves, size_t stride);

/* These select what they add. A track needs a group too, if the pixels are of several fixtures. */
void edit_group_pixels(const struct edit_context *context, const struct picked_pixels *picked);
void edit_track_pixels(const struct edit_context *context, const struct picked_pixels *picked);

#endif
