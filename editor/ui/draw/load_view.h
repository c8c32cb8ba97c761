/* A bar chart of bus load, between two times. */
#ifndef CUELIGHT_EDITOR_UI_DRAW_LOAD_VIEW_H
#define CUELIGHT_EDITOR_UI_DRAW_LOAD_VIEW_H

#include "editor/ui/draw/painter.h"
#include "engine/stream/loads.h"

/* A full bar fills a frame's time; one that does not fit is red. */
void loads_paint(struct painter *painter, const uint8_t *loads, const struct show *show,
                 SDL_Rect box, int64_t from_us, int64_t span_us);

#endif
