/* The panels. Each handles this frame's input, and draws itself in `box`. */
#ifndef CUELIGHT_EDITOR_PANELS_PANELS_H
#define CUELIGHT_EDITOR_PANELS_PANELS_H

#include "editor/actions/editor_ui.h"

void top_bar_run(struct editor_ui *editor, SDL_Rect box);
void status_bar_run(struct editor_ui *editor, SDL_Rect box);
void start_screen_run(struct editor_ui *editor, SDL_Rect box);
void rig_panel_run(struct editor_ui *editor, SDL_Rect box);
void stage_panel_run(struct editor_ui *editor, SDL_Rect box);
void inspector_run(struct editor_ui *editor, SDL_Rect box);
void timeline_run(struct editor_ui *editor, SDL_Rect box);

/* These are overlays. They return false when the user closes them. */
bool help_sheet_run(struct ui *ui);
bool problem_list_run(struct editor_ui *editor);
bool audition_panel_run(struct editor_ui *editor);

/* The overlay that asks how many fixtures to add. It closes itself. */
void new_fixtures_dialog_run(struct editor_ui *editor);

/* Shows the overlay's menu of effects as thumbnails. Returns what `ui_menu` does. */
int effect_picker_run(struct editor_ui *editor);

/* Draws the compile results for an object, and removes their height from the top of `rest`. */
void report_card_run(struct ui *ui, const struct compile_result *compiled,
                     const struct node *object, SDL_Rect *rest);

/* While a menu of the top bar is open, switches to the menu whose title is under the pointer. */
void top_bar_follow_pointer(struct editor_ui *editor, SDL_Rect box);

#endif
