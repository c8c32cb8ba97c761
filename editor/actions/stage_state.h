/* The stage panel's state. The panel draws it, and both the panel and the actions change it. */
#ifndef CUELIGHT_EDITOR_ACTIONS_STAGE_STATE_H
#define CUELIGHT_EDITOR_ACTIONS_STAGE_STATE_H

#include "editor/session/session.h"
#include "editor/stage/backdrop.h"
#include "editor/stage/stage.h"
#include "editor/ui/widgets/ui.h"

struct stage_panel {
    struct ui *ui;
    struct session *session;
    struct stage_view view; /* not updated during a drag */
    struct backdrop backdrop;
    int handle; /* the handle being dragged, or -1 */
    bool moves; /* whether a drag moves fixtures or selects them */
    struct point dragged;
};

void stage_panel_free(struct stage_panel *stage);

#endif
