/* The signs on the buttons for playing. */
#ifndef CUELIGHT_EDITOR_UI_DRAW_TRANSPORT_ICONS_H
#define CUELIGHT_EDITOR_UI_DRAW_TRANSPORT_ICONS_H

#include "editor/ui/draw/painter.h"

void paint_rewind_icon(struct painter *painter, SDL_Point centre);

/* For a button in the accent's colour. While playing, it is the sign for pause. */
void paint_play_icon(struct painter *painter, SDL_Point centre, bool playing);

#endif
