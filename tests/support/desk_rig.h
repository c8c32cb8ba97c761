/* The whole editor on a surface in memory, with an injected clock. */
#ifndef CUELIGHT_TESTS_SUPPORT_DESK_RIG_H
#define CUELIGHT_TESTS_SUPPORT_DESK_RIG_H

#include "editor/panels/desk_frame.h"

struct desk_rig {
    SDL_Surface *surface;
    struct painter painter;
    struct typesetter type;
    struct desk desk;
    int64_t now_us;
};

/* With a copy of a show open and compiled, so that nothing can be saved over it. */
struct desk_rig *desk_rig_open(const char *path, int width, int height, connector *connect);
void desk_rig_close(struct desk_rig *rig);

void desk_rig_frame(struct desk_rig *rig, struct ui_events events);
void desk_rig_settle(struct desk_rig *rig);

void desk_rig_key(struct desk_rig *rig, SDL_Keycode key, unsigned modifiers);
void desk_rig_drag(struct desk_rig *rig, SDL_Point from, SDL_Point to);

#endif
