/* Draws an audio waveform over a time range. */
#ifndef CUELIGHT_EDITOR_UI_DRAW_WAVEFORM_VIEW_H
#define CUELIGHT_EDITOR_UI_DRAW_WAVEFORM_VIEW_H

#include "editor/ui/draw/painter.h"
#include "engine/audio/waveform.h"

/* The box spans `span_us`, starting at `from_us`. Draws nothing if `waveform` is NULL. */
void waveform_paint(struct painter *painter, const struct waveform *waveform, SDL_Rect box,
                    int64_t from_us, int64_t span_us);

#endif
