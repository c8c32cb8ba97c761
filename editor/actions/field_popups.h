/* These open a popup, and commit the value that the user chooses in it. */
#ifndef CUELIGHT_EDITOR_ACTIONS_FIELD_POPUPS_H
#define CUELIGHT_EDITOR_ACTIONS_FIELD_POPUPS_H

#include "editor/actions/field_ref.h"

void open_choice_menu(struct editor_ui *editor, struct field_ref ref, SDL_Rect anchor);
void open_color_picker(struct overlay *overlay, struct ui *ui, struct field_ref ref,
                       SDL_Rect anchor);
void open_palette_menu(struct overlay *overlay, struct ui *ui, struct field_ref list,
                       SDL_Rect anchor);
void open_file_chooser(struct editor_ui *editor, struct field_ref ref);

/* For a cue that has just got its type: opens the chooser for its file, or focuses its text. */
void ask_for_content(struct editor_ui *editor);

/* Parses a colour into 0xRRGGBB. Returns false if the text is not a colour. */
bool color_of_text(const char *text, uint32_t *color);

#endif
