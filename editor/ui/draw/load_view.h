/* Draws a bar chart of bus load over a time range. */
#ifndef CUELIGHT_EDITOR_UI_DRAW_LOAD_VIEW_H
#define CUELIGHT_EDITOR_UI_DRAW_LOAD_VIEW_H

#include "editor/ui/draw/painter.h"
#include "engine/stream/loads.h"

/* A full-height bar is a load of 100 %. Overloads are red. */
void loads_paint(struct painter *painter, const uint8_t *loads, const struct show *show,
                 SDL_Rect box, int64_t from_us, int64_t span_us);

#endif
