/* Icons for the rewind and play buttons. */
#ifndef CUELIGHT_EDITOR_UI_DRAW_TRANSPORT_ICONS_H
#define CUELIGHT_EDITOR_UI_DRAW_TRANSPORT_ICONS_H

#include "editor/ui/draw/painter.h"

void paint_rewind_icon(struct painter *painter, SDL_Point centre);

/* Draws the play icon, or the pause icon while playing, for an accent-coloured button. */
void paint_play_icon(struct painter *painter, SDL_Point centre, bool playing);

#endif
