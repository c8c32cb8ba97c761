/* A track's outline, between two times. */
#ifndef CUELIGHT_EDITOR_UI_DRAW_WAVEFORM_VIEW_H
#define CUELIGHT_EDITOR_UI_DRAW_WAVEFORM_VIEW_H

#include "editor/ui/draw/painter.h"
#include "engine/audio/waveform.h"

/* Column x of the box shows the time from `from_us` + x / width of the span. Takes NULL. */
void waveform_paint(struct painter *painter, const struct waveform *waveform, SDL_Rect box,
                    int64_t from_us, int64_t span_us);

#endif
