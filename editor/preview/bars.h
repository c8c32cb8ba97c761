/* The preview's controls: a bar above the stage, and a scrubber and status line below it. */
#ifndef CUELIGHT_EDITOR_PREVIEW_BARS_H
#define CUELIGHT_EDITOR_PREVIEW_BARS_H

#include "editor/preview/preview.h"
#include "editor/ui/draw/font.h"
#include "editor/ui/draw/waveform_view.h"

enum control {
    CONTROL_REWIND,
    CONTROL_PLAY,
    CONTROL_LOOP,
    CONTROL_DRIFT,
    CONTROL_SCRUBBER,
    CONTROL_NONE
};

struct window_layout {
    SDL_Rect top, stage, bottom, status;
    SDL_Rect controls[CONTROL_NONE];
};

struct window_layout window_layout_of(const struct painter *painter, int width, int height);
enum control control_at(const struct window_layout *layout, SDL_Point point);

/* Returns the show time at `x` on the scrubber. */
int64_t scrubber_time_us(const struct window_layout *layout, const struct playhead *playhead,
                         int x);

void bars_paint(const struct fonts *fonts, const struct window_layout *layout,
                const struct preview *preview, const struct waveform *waveform,
                enum control hovered);

#endif
