#include "editor/ui/draw/load_view.h"

#include <math.h>

#include "editor/ui/draw/theme.h"

/* The scale is a square root, so that a light load is still visible. */
void loads_paint(struct painter *painter, const uint8_t *loads, const struct show *show,
                 SDL_Rect box, int64_t from_us, int64_t span_us)
{
    int pitch = painter_pixels(painter, 3);
    for (int x = 0; x + pitch <= box.w && from_us + span_us * x / box.w <= show->duration_us;
         x += pitch) {
        unsigned load = loads_peak(loads, show, from_us + span_us * x / box.w,
                                   from_us + span_us * (x + pitch) / box.w);
        int height = MAX(1, (int)lround(sqrt(MIN(load, 100) / 100.0) * box.h));
        paint_box(painter, (SDL_Rect){box.x + x, box.y + box.h - height, pitch * 2 / 3, height},
                  load > 100 ? COLOR_OVERLOAD
                  : load > 0 ? COLOR_GOOD
                             : COLOR_GOOD_DIM);
    }
}
