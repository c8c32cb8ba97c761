/*
 * Assembles a row of many small boxes in memory, and then copies them to the window. That is much
 * faster than drawing each with a software renderer. Zeroed, a buffer is empty.
 */
#ifndef CUELIGHT_EDITOR_UI_DRAW_ROW_BUFFER_H
#define CUELIGHT_EDITOR_UI_DRAW_ROW_BUFFER_H

#include "editor/ui/draw/painter.h"

struct row_buffer {
    uint32_t *pixels;
    SDL_Texture *texture;
    int width, height; /* of both */
    SDL_Rect box;      /* where the current row is in the window */
    bool is_blank;     /* nothing has been drawn in that row yet */
};

/* Starts a row. Returns false, and fails the painter, if memory runs out. */
bool row_buffer_begin(struct row_buffer *buffer, struct painter *painter, SDL_Rect box);

/* These take the window's coordinates. A framed box's corners are blended with `background`. */
void row_buffer_fill(struct row_buffer *buffer, SDL_Rect box, uint32_t color);
void row_buffer_frame(struct row_buffer *buffer, SDL_Rect box, int radius, int width,
                      uint32_t border, uint32_t fill, uint32_t background);

/* Like `row_buffer_fill`, but keeps each of red, green and blue where it is brighter already. */
void row_buffer_lighten(struct row_buffer *buffer, SDL_Rect box, uint32_t color);

/* Copies the columns whose top pixel was drawn. */
void row_buffer_end(struct row_buffer *buffer, struct painter *painter);
void row_buffer_free(struct row_buffer *buffer);

#endif
