/* The state of the timeline, which its panel draws and the actions change. */
#ifndef CUELIGHT_EDITOR_ACTIONS_TIMELINE_STATE_H
#define CUELIGHT_EDITOR_ACTIONS_TIMELINE_STATE_H

#include "editor/session/time_view.h"
#include "editor/ui/widgets/controls.h"

struct lane_drag {
    enum { DRAG_NOTHING, DRAG_CUES, DRAG_KEY, DRAG_BAND } kind;
    bool is_moving;
    struct shift shift;
    struct span grabbed;
    struct node *cue, *key;
    size_t track;
    int64_t pressed_us;
    int pressed_y; /* from the top of the first lane */
};

/* A row of pixels that the cues' colours are put in, and then drawn at once. */
struct band {
    uint32_t *pixels;
    SDL_Texture *texture;
    int width, height;
};

struct timeline {
    struct ui *ui;
    struct session *session;
    struct time_view view;
    bool wants_fit; /* zoom to the whole show in the next frame */
    struct scroll lane_scroll;
    struct lane_drag drag;
    int64_t ruler_pressed_us;
    const struct node *track; /* where cues go that are added or pasted */
    struct band band;
};

#endif
