/* Opening what lies over the panels. Each takes the place of whatever was open. */
#ifndef CUELIGHT_EDITOR_PANELS_OVERLAY_H
#define CUELIGHT_EDITOR_PANELS_OVERLAY_H

#include "editor/panels/desk.h"

void overlay_close(struct desk *desk);
void overlay_open(struct desk *desk, int kind);

typedef void menu_chooser(struct desk *desk, const struct menu_item *item);

/* Returns the menu, to fill. */
struct menu *overlay_menu(struct desk *desk, SDL_Rect anchor, menu_chooser *choose);

/* Of the names of one kind. `except` may be NULL. */
void menu_add_names(struct menu *menu, const struct document *document, enum reference kind,
                    const struct node *except, const char *checked);

void overlay_ask(struct desk *desk, const struct question *question);

/* Says that something failed, until the user has seen it. */
void overlay_alert(struct desk *desk, const char *title, const struct error *error);

/* It starts in the show's folder. */
void overlay_files(struct desk *desk, struct file_request request, const char *name,
                   void (*take)(struct desk *desk, const char *path));

static inline SDL_Rect at_pointer(const struct desk *desk)
{
    return (SDL_Rect){desk->ui.pointer.x, desk->ui.pointer.y, 1, 1};
}

/* "fade" as "Fade", and "current_ma" as "Current, mA". */
struct short_string title_of(const char *name);

#endif
