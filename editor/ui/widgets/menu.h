/* A popup menu, operated by the pointer or the arrow keys. A zeroed menu is empty. */
#ifndef CUELIGHT_EDITOR_UI_WIDGETS_MENU_H
#define CUELIGHT_EDITOR_UI_WIDGETS_MENU_H

#include "base/array.h"
#include "editor/ui/widgets/controls.h"

struct menu_item {
    struct short_string text;
    char hint[32]; /* shown at the right, such as a shortcut */
    int value;
    bool is_disabled, is_checked, has_separator;
};

struct menu {
    ARRAY_OF(struct menu_item) list;
    SDL_Rect anchor;
    struct scroll scroll;
    int key_item; /* the item selected by the arrow keys; 1-based, 0 for none */
    struct menu_item spare;
};

/* Empties the menu, and sets it to open below `anchor`. */
void menu_start(struct menu *menu, SDL_Rect anchor);

/*
 * Adds an item, and returns it for the caller to fill in. If out of memory, returns a dummy item.
 */
struct menu_item *menu_add(struct menu *menu, const char *text, int value);

enum { MENU_OPEN = -1, MENU_DISMISSED = -2 };

/* Returns the index of the chosen item, MENU_OPEN or MENU_DISMISSED. */
int ui_menu(struct ui *ui, struct menu *menu);

#endif
