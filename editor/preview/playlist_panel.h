/* The side panel of an unattended player's window: its show, its keys and its layers. */
#ifndef CUELIGHT_EDITOR_PREVIEW_PLAYLIST_PANEL_H
#define CUELIGHT_EDITOR_PREVIEW_PLAYLIST_PANEL_H

#include "editor/ui/draw/font.h"
#include "engine/playback/sequencer.h"

enum { PLAYLIST_PANEL_POINTS = 380 };

void playlist_panel_paint(const struct fonts *fonts, SDL_Rect box,
                          const struct sequencer *sequencer, int64_t now_us);

#endif
