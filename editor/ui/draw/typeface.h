/* A font at one size, with the other fonts that supply the letters that it lacks. */
#ifndef CUELIGHT_EDITOR_UI_DRAW_TYPEFACE_H
#define CUELIGHT_EDITOR_UI_DRAW_TYPEFACE_H

#include <SDL_ttf.h>
#include <fontconfig/fontconfig.h>
#include <stdbool.h>

enum { MAX_TYPEFACE_FONTS = 12 };

/* Set the first three members, and zero the rest. */
struct typeface {
    FcConfig *config;
    const char *pattern; /* in fontconfig's notation */
    int pixels;

    TTF_Font *fonts[MAX_TYPEFACE_FONTS]; /* the first is the main one */
    size_t font_count;
    FcCharSet *searched; /* the letters that a font has been sought for */
};

/* Returns false if there is no font at all. Close it either way. */
bool typeface_open(struct typeface *typeface);
void typeface_close(struct typeface *typeface);

/* Returns the first font that has the letter, which is loaded if need be, or else the main one. */
TTF_Font *typeface_font_for(struct typeface *typeface, uint32_t letter);

int typeface_width(struct typeface *typeface, const char *text);

/* Returns the length in bytes of the longest start of `text` that fits in `width`. */
size_t typeface_fit(struct typeface *typeface, const char *text, int width);

/* Returns the text, for the caller to free, or NULL on failure. */
SDL_Surface *typeface_render(struct typeface *typeface, const char *text, SDL_Color color);

#endif
