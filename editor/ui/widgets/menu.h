/* A list to choose from, by pointer or by arrow keys. A zeroed menu is empty. */
#ifndef CUELIGHT_EDITOR_UI_WIDGETS_MENU_H
#define CUELIGHT_EDITOR_UI_WIDGETS_MENU_H

#include "base/array.h"
#include "editor/ui/widgets/controls.h"

struct menu_item {
    struct short_string text;
    char hint[32]; /* at the right: a shortcut, say */
    int value;
    bool is_disabled, is_checked, follows_rule;
};

struct menu {
    ARRAY_OF(struct menu_item) list;
    SDL_Rect anchor;
    struct scroll scroll;
    int keyed; /* the item that the keys are on, from 1 */
    struct menu_item spare;
};

/* Empties it, to open under `anchor`. */
void menu_start(struct menu *menu, SDL_Rect anchor);

/* Returns the item, to fill in further. It is left out when memory runs out. */
struct menu_item *menu_add(struct menu *menu, const char *text, int value);

enum { MENU_OPEN = -1, MENU_DISMISSED = -2 };

/* The index of the item that is chosen, or one of those. */
int ui_menu(struct ui *ui, struct menu *menu);

#endif
