/* The parts of the stage panel. */
#ifndef CUELIGHT_EDITOR_PANELS_STAGE_PARTS_H
#define CUELIGHT_EDITOR_PANELS_STAGE_PARTS_H

#include "editor/actions/editor_ui.h"

enum { HANDLE_POINTS = 5 };

/* Fits, zooms and pans the view. Returns whether the drag in `response` is a pan. */
bool stage_update_view(struct stage_panel *stage, const struct rig *rig, SDL_Rect box,
                       struct ui_response response);

/* Selects, moves and places. It may rebuild the outline. */
void stage_handle_input(struct editor_ui *editor, struct ui_response response);

/* Returns the new fixture that the next click places, or NULL. */
struct node *fixture_to_place(const struct stage_panel *stage);

/* Returns the fixture if it is all that is selected, and otherwise NULL. */
const struct fixture *selected_fixture(const struct session *session, const struct rig *rig);

#endif
