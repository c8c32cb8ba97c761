/* Text, in Inter or else the system's sans serif. */
#ifndef CUELIGHT_EDITOR_UI_DRAW_FONT_H
#define CUELIGHT_EDITOR_UI_DRAW_FONT_H

#include <SDL_ttf.h>

#include "base/error.h"
#include "editor/ui/draw/painter.h"

enum font_style {
    FONT_SMALL,
    FONT_BODY,
    FONT_BOLD,
    FONT_LARGE,
    FONT_CAPTION,
    FONT_TITLE,
    FONT_STYLE_COUNT
};

enum alignment { ALIGN_LEFT, ALIGN_CENTRE, ALIGN_RIGHT };

struct fonts {
    struct painter *painter;
    TTF_Font *by_style[FONT_STYLE_COUNT];
    struct setting *settings; /* of recent texts */
};

/* For the painter's present density. Close it whether or not this succeeds. */
bool fonts_open(struct fonts *fonts, struct painter *painter, struct error *error);
void fonts_close(struct fonts *fonts);

struct label {
    const char *text;
    enum font_style style;
    uint32_t color;
};

int label_width(const struct fonts *fonts, struct label label);
int font_line_height(const struct fonts *fonts, enum font_style style);

/* One line, in the middle of the box's height, and ending in an ellipsis where it is too long. */
void paint_label(const struct fonts *fonts, struct label label, SDL_Rect box,
                 enum alignment alignment);

/* With all digits equally wide, so that a running number stands still. Returns where it ends. */
int paint_figures(const struct fonts *fonts, struct label label, SDL_Rect box);

/* The bytes of the first line, when the text is broken at spaces to fit `width`. */
size_t label_line_length(const struct fonts *fonts, struct label label, int width);

#endif
