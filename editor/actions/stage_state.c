#include "editor/actions/stage_state.h"

void stage_panel_reset(struct stage_panel *stage)
{
    backdrop_free(&stage->backdrop);
    cached_image_free(&stage->image);
    free(stage->picked.list.items);
    free(stage->to_place.items);
    *stage = (struct stage_panel){.ui = stage->ui, .session = stage->session, .wants_fit = true};
}
