/* Opening what lies over the panels. Each takes the place of whatever was open. */
#ifndef CUELIGHT_EDITOR_ACTIONS_OVERLAY_H
#define CUELIGHT_EDITOR_ACTIONS_OVERLAY_H

#include "editor/actions/editor_ui.h"

void overlay_close(struct overlay *overlay);
void overlay_open(struct overlay *overlay, struct ui *ui, int kind);

typedef void menu_chooser(struct editor_ui *editor, const struct menu_item *item);

/* Returns the menu, to fill. */
struct menu *overlay_menu(struct overlay *overlay, struct ui *ui, SDL_Rect anchor,
                          menu_chooser *choose);

/* Of the names of one kind. `except` may be NULL. */
void menu_add_names(struct menu *menu, const struct document *document, enum reference kind,
                    const struct node *except, const char *checked);

void overlay_ask(struct overlay *overlay, struct ui *ui, const struct question *question);

/* Says that something failed, until the user has seen it. */
void overlay_alert(struct overlay *overlay, struct ui *ui, const char *title, const char *text);

/* It starts in the show's folder. */
void overlay_files(struct editor_ui *editor, struct file_request request, const char *name,
                   void (*take)(struct editor_ui *editor, const char *path));

static inline SDL_Rect at_pointer(const struct ui *ui)
{
    return (SDL_Rect){ui->pointer.x, ui->pointer.y, 1, 1};
}

/* "fade" as "Fade", and "current_ma" as "Current, mA". */
struct short_string title_of(const char *name);

#endif
