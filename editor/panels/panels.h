/* The parts of the window. Each takes the frame's input and draws itself in its box. */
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

/* Those that lie over the others return false once they are done with. */
bool help_sheet_run(struct ui *ui);
bool problem_list_run(struct editor_ui *editor);

/* What the compiler found about an object, as a card off the top of `rest`. */
void findings_run(struct ui *ui, struct session *session, const struct node *object,
                  SDL_Rect *rest);

/* The bar that slides the top bar's open menu from one title to the next. */
void top_bar_follow_pointer(struct editor_ui *editor, SDL_Rect box);

#endif
