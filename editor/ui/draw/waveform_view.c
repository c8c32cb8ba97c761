#include "editor/ui/draw/waveform_view.h"

#include <math.h>

#include "editor/ui/draw/theme.h"

void waveform_paint(struct painter *painter, const struct waveform *waveform, SDL_Rect box,
                    int64_t from_us, int64_t span_us)
{
    for (int x = 0; waveform && x < box.w; x++) {
        double peak = waveform_peak(waveform, from_us + span_us * x / box.w,
                                    from_us + span_us * (x + 1) / box.w);
        int reach = (int)lround(peak * box.h / 2);
        paint_box(painter, (SDL_Rect){box.x + x, box.y + box.h / 2 - reach, 1, 2 * reach},
                  COLOR_WAVEFORM);
    }
}
