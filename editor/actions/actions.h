/* The table of editor actions. The menus, the shortcuts and the help sheet are built from it. */
#ifndef CUELIGHT_EDITOR_ACTIONS_ACTIONS_H
#define CUELIGHT_EDITOR_ACTIONS_ACTIONS_H

#include "editor/actions/editor_ui.h"

enum bar_menu { MENU_FILE = 1, MENU_EDIT, MENU_CUE, MENU_MUSIC, MENU_RIG, MENU_VIEW, MENU_HELP };

enum requirement {
    NEEDS_NOTHING,
    NEEDS_SHOW,
    NEEDS_VALID_SHOW,
    NEEDS_AUDIO,
    NEEDS_UNDO,
    NEEDS_REDO,
    NEEDS_NO_ERRORS,
    NEEDS_TEMPO, /* and no errors */

    /* The actions with these requirements are in the context menu too. */
    NEEDS_SELECTION,
    NEEDS_CUES,
    NEEDS_PATTERN_CUES,
    NEEDS_PATTERN, /* or a cue that plays one */
    NEEDS_TRACKS,
    NEEDS_COPYABLE, /* cues, fixtures or devices */
    NEEDS_TARGET,   /* a fixture or a group */
    NEEDS_LIGHTS,   /* those, or picked pixels */
    NEEDS_SEVERAL_LIGHTS
};

struct action {
    enum bar_menu menu;
    const char *text;
    SDL_Keycode key; /* 0 for no shortcut */
    unsigned modifiers;
    enum requirement requirement;
    action_fn *run;
    bool has_separator;
    bool (*is_on)(const struct editor_ui *editor); /* state of a toggle; NULL for other actions */
};

/* Returns the action at `index`, or NULL past the last one. */
const struct action *action_at(size_t index);

/* Returns the shortcut as text, such as "Ctrl+Shift+Z". It is empty if there is none. */
struct short_string action_shortcut(const struct action *action);

/* Returns whether the action that runs this function can be used now. */
bool action_is_available(struct editor_ui *editor, action_fn *run);

/* Opens one of the top bar's menus below `anchor`. */
void actions_open_menu(struct editor_ui *editor, enum bar_menu which, SDL_Rect anchor);

/* Opens a menu at the pointer, with the actions that apply to the selection. */
void actions_open_context_menu(struct editor_ui *editor);

/* Runs the action bound to this frame's key, unless a widget has consumed the key. */
void actions_handle_key(struct editor_ui *editor);

#endif
