#include "editor/actions/stage_state.h"

void stage_panel_free(struct stage_panel *stage)
{
    backdrop_free(&stage->backdrop);
}
