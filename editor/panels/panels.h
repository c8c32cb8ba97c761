/* The parts of the window. Each takes the frame's input and draws itself in its box. */
#ifndef CUELIGHT_EDITOR_PANELS_PANELS_H
#define CUELIGHT_EDITOR_PANELS_PANELS_H

#include "editor/panels/desk.h"

void top_bar_run(struct desk *desk, SDL_Rect box);
void status_bar_run(struct desk *desk, SDL_Rect box);
void start_screen_run(struct desk *desk, SDL_Rect box);
void rig_panel_run(struct desk *desk, SDL_Rect box);
void stage_panel_run(struct desk *desk, SDL_Rect box);
void inspector_run(struct desk *desk, SDL_Rect box);
void timeline_run(struct desk *desk, SDL_Rect box);

/* Those that lie over the others return false once they are done with. */
bool help_sheet_run(struct desk *desk);
bool problem_list_run(struct desk *desk);

/* What the compiler found about an object, as a card off the top of `rest`. */
void findings_run(struct desk *desk, const struct node *object, SDL_Rect *rest);

/* The bar that slides the top bar's open menu from one title to the next. */
void top_bar_follow_pointer(struct desk *desk, SDL_Rect box);

#endif
