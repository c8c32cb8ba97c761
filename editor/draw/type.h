/* Text, in Inter or else the system's sans serif. */
#ifndef CUELIGHT_EDITOR_DRAW_TYPE_H
#define CUELIGHT_EDITOR_DRAW_TYPE_H

#include <SDL_ttf.h>

#include "base/error.h"
#include "editor/draw/painter.h"

enum type_style {
    TYPE_SMALL,
    TYPE_BODY,
    TYPE_STRONG,
    TYPE_CLOCK,
    TYPE_CAPTION,
    TYPE_TITLE,
    TYPE_STYLE_COUNT
};

enum alignment { ALIGN_LEFT, ALIGN_CENTRE, ALIGN_RIGHT };

struct typesetter {
    struct painter *painter;
    TTF_Font *fonts[TYPE_STYLE_COUNT];
    struct setting *settings; /* of recent texts */
};

/* For the painter's present density. Close it whether or not this succeeds. */
bool typesetter_open(struct typesetter *type, struct painter *painter, struct error *error);
void typesetter_close(struct typesetter *type);

struct label {
    const char *text;
    enum type_style style;
    uint32_t color;
};

int label_width(const struct typesetter *type, struct label label);
int type_line_height(const struct typesetter *type, enum type_style style);

/* One line, in the middle of the box's height, and ending in an ellipsis where it is too long. */
void paint_label(const struct typesetter *type, struct label label, SDL_Rect box,
                 enum alignment alignment);

/* With all digits equally wide, so that a running number stands still. Returns where it ends. */
int paint_figures(const struct typesetter *type, struct label label, SDL_Rect box);

/* The bytes of the first line, when the text is broken at spaces to fit `width`. */
size_t label_line_length(const struct typesetter *type, struct label label, int width);

#endif
