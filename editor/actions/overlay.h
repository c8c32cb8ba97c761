/* Opens menus and dialogs above the panels. Opening one closes the previous one. */
#ifndef CUELIGHT_EDITOR_ACTIONS_OVERLAY_H
#define CUELIGHT_EDITOR_ACTIONS_OVERLAY_H

#include "editor/actions/editor_ui.h"

void overlay_close(struct overlay *overlay);

/* Opens an overlay of `kind`, an OVERLAY_ constant. The caller fills in its state. */
void overlay_open(struct overlay *overlay, struct ui *ui, int kind);

typedef void menu_callback(struct editor_ui *editor, const struct menu_item *item);

/* Opens an empty menu, and returns it for the caller to fill. */
struct menu *overlay_menu(struct overlay *overlay, struct ui *ui, SDL_Rect anchor,
                          menu_callback *on_item_chosen);

/* Opens a menu of the effects. An item's value is its index for `effect_schema_at`. */
void overlay_effects(struct editor_ui *editor, SDL_Rect anchor, menu_callback *on_item_chosen);

/* Adds an item for each named object of one kind, other than `except`, which may be NULL. */
void menu_add_names(struct menu *menu, const struct document *document, enum reference kind,
                    const struct node *except, const char *checked);

/* Opens a copy of `dialog`. */
void overlay_dialog(struct overlay *overlay, struct ui *ui, const struct dialog *dialog);

/* Shows a message with an OK button. */
void overlay_alert(struct overlay *overlay, struct ui *ui, const char *title, const char *text);

/* Opens the file browser in the show's folder. `on_chosen` is not called if the user cancels. */
void overlay_file_browser(struct editor_ui *editor, struct file_request request, const char *name,
                          void (*on_chosen)(struct editor_ui *editor, const char *path));

/* Returns an anchor for a menu that opens at the pointer. */
static inline SDL_Rect at_pointer(const struct ui *ui)
{
    return (SDL_Rect){ui->pointer.x, ui->pointer.y, 1, 1};
}

/* Turns a field name into a label: "fade" into "Fade", and "current_ma" into "Current, mA". */
struct short_string title_of(const char *name);

#endif
