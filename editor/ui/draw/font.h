/* Draws text in Inter, or in the system's sans-serif font if Inter is missing. */
#ifndef CUELIGHT_EDITOR_UI_DRAW_FONT_H
#define CUELIGHT_EDITOR_UI_DRAW_FONT_H

#include "base/error.h"
#include "editor/ui/draw/painter.h"
#include "editor/ui/draw/typeface.h"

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
    FcConfig *config;
    struct typeface *by_style;
    struct cached_text *cache; /* recently used texts */
};

/* Loads the fonts for the painter's current density. Call `fonts_close` even on failure. */
bool fonts_open(struct fonts *fonts, struct painter *painter, struct error *error);
void fonts_close(struct fonts *fonts);

struct label {
    const char *text;
    enum font_style style;
    uint32_t color;
};

int label_width(const struct fonts *fonts, struct label label);
int font_line_height(const struct fonts *fonts, enum font_style style);

/* Draws one line, centred vertically in `box`. Text that is too long ends in an ellipsis. */
void paint_label(const struct fonts *fonts, struct label label, SDL_Rect box,
                 enum alignment alignment);

/*
 * Draws text with fixed-width digits, so that a counter does not jitter. Returns the x of its end.
 */
int paint_fixed_digits(const struct fonts *fonts, struct label label, SDL_Rect box);

/* Returns the length in bytes of the first line, when the text is wrapped at spaces to `width`. */
size_t label_line_length(const struct fonts *fonts, struct label label, int width);

#endif
