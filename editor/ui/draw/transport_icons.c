#include "editor/ui/draw/transport_icons.h"

#include "editor/ui/draw/theme.h"

void paint_rewind_icon(struct painter *painter, SDL_Point centre)
{
    int icon = 2 * painter_pixels(painter, 6);
    int stroke = painter_pixels(painter, 2);
    paint_sprite(painter, SPRITE_ARROW_LEFT, (SDL_Point){centre.x + stroke / 2, centre.y}, icon,
                 COLOR_TEXT, 1);
    paint_box(painter,
              (SDL_Rect){centre.x - icon / 2 - stroke / 2, centre.y - icon / 2, stroke, icon},
              COLOR_TEXT);
}

void paint_play_icon(struct painter *painter, SDL_Point centre, bool playing)
{
    int icon = 2 * painter_pixels(painter, 6);
    if (!playing) {
        paint_sprite(painter, SPRITE_ARROW_RIGHT,
                     (SDL_Point){centre.x + painter_pixels(painter, 1), centre.y}, icon,
                     COLOR_ON_ACCENT, 1);
    }
    for (int side = 0; playing && side < 2; side++) {
        int x = centre.x - icon / 2 + side * (icon - icon / 3);
        paint_box(painter, (SDL_Rect){x, centre.y - icon / 2, icon / 3, icon}, COLOR_ON_ACCENT);
    }
}
