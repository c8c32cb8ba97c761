/* The stage panel's state. The panel draws it, and both the panel and the actions change it. */
#ifndef CUELIGHT_EDITOR_ACTIONS_STAGE_STATE_H
#define CUELIGHT_EDITOR_ACTIONS_STAGE_STATE_H

#include "editor/model/pixel_edits.h"
#include "editor/session/session.h"
#include "editor/stage/backdrop.h"
#include "editor/stage/stage.h"
#include "editor/ui/draw/cached_image.h"
#include "editor/ui/widgets/ui.h"

struct stage_panel {
    struct ui *ui;
    struct session *session;
    struct backdrop backdrop;
    struct cached_image image;

    /* The view shows at least `shown`. Only the user and the two requests below change that. */
    struct area shown;
    struct stage_view view;
    bool wants_fit;    /* show the whole rig in the next frame */
    bool wants_reveal; /* the same, but only if some of it is out of view */
    bool is_zoomed;    /* or panned, by the user; it is then not revealed */
    bool is_panning;
    SDL_Point panned_to;

    bool picks_pixels; /* the pointer picks pixels rather than fixtures */
    struct picked_pixels picked;
    ARRAY_OF(struct node *) to_place; /* new fixtures, which clicks place one after another */
    size_t placed_count;

    int handle; /* the handle being dragged, or -1 */
    bool moves; /* whether a drag moves things or selects them */
    struct point dragged;
};

/* Forgets what belongs to the previous show, and frees what was allocated. */
void stage_panel_reset(struct stage_panel *stage);

#endif
