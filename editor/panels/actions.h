/* All that the editor can be told to do. The menus, the shortcuts and the help sheet come from
 * here. */
#ifndef CUELIGHT_EDITOR_PANELS_ACTIONS_H
#define CUELIGHT_EDITOR_PANELS_ACTIONS_H

#include "editor/panels/desk.h"

enum bar_menu { MENU_FILE = 1, MENU_EDIT, MENU_CUE, MENU_VIEW, MENU_HELP };

enum need {
    NEEDS_NOTHING,
    NEEDS_SHOW,
    NEEDS_STREAM,
    NEEDS_AUDIO,
    NEEDS_UNDO,
    NEEDS_REDO,
    NEEDS_SELECTION,
    NEEDS_CUES
};

struct action {
    enum bar_menu menu;
    const char *text;
    SDL_Keycode key; /* or 0 */
    unsigned modifiers;
    enum need need;
    desk_action *run;
    bool follows_rule;
    bool (*is_on)(const struct desk *desk); /* for one that switches; or NULL */
};

/* NULL past the last. */
const struct action *action_at(size_t index);

/* "Ctrl+Shift+Z"; empty for none. */
struct short_string action_shortcut(const struct action *action);

void actions_open_menu(struct desk *desk, enum bar_menu which, SDL_Rect anchor);

/* What can be done to the selection, at the pointer. */
void actions_open_context_menu(struct desk *desk);

/* Runs the action of the frame's key, if it has one and no widget has taken the key. */
void actions_take_key(struct desk *desk);

#endif
