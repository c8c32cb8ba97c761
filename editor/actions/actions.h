/* All that the editor can be told to do. The menus, the shortcuts and the help sheet come from
 * here. */
#ifndef CUELIGHT_EDITOR_ACTIONS_ACTIONS_H
#define CUELIGHT_EDITOR_ACTIONS_ACTIONS_H

#include "editor/actions/editor_ui.h"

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
    action_fn *run;
    bool follows_rule;
    bool (*is_on)(const struct editor_ui *editor); /* for one that switches; or NULL */
};

/* NULL past the last. */
const struct action *action_at(size_t index);

/* "Ctrl+Shift+Z"; empty for none. */
struct short_string action_shortcut(const struct action *action);

void actions_open_menu(struct editor_ui *editor, enum bar_menu which, SDL_Rect anchor);

/* What can be done to the selection, at the pointer. */
void actions_open_context_menu(struct editor_ui *editor);

/* Runs the action of the frame's key, if it has one and no widget has taken the key. */
void actions_take_key(struct editor_ui *editor);

#endif
