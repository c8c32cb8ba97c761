#include "editor/ui/draw/typeface.h"

#include <string.h>

#include "base/text.h"

/* `letters` are those that the font should have, or NULL. */
static TTF_Font *open_font(const struct typeface *typeface, const FcCharSet *letters)
{
    FcPattern *pattern = FcNameParse((const FcChar8 *)typeface->pattern);
    if (!pattern) {
        return NULL;
    }
    if (letters) {
        FcPatternAddCharSet(pattern, FC_CHARSET, letters);
    }
    FcPatternAddBool(pattern, FC_OUTLINE, FcTrue); /* a bitmap font has only its own sizes */
    FcConfigSubstitute(typeface->config, pattern, FcMatchPattern);
    FcDefaultSubstitute(pattern);
    FcResult result;
    FcPattern *match = FcFontMatch(typeface->config, pattern, &result);
    FcChar8 *file;
    int index;
    TTF_Font *font = NULL;
    if (match && FcPatternGetString(match, FC_FILE, 0, &file) == FcResultMatch &&
        FcPatternGetInteger(match, FC_INDEX, 0, &index) == FcResultMatch) {
        font = TTF_OpenFontIndex((const char *)file, typeface->pixels, index);
    }
    if (font) {
        TTF_SetFontHinting(font, TTF_HINTING_LIGHT_SUBPIXEL);
    }
    if (match) {
        FcPatternDestroy(match);
    }
    FcPatternDestroy(pattern);
    return font;
}

bool typeface_open(struct typeface *typeface)
{
    typeface->searched = FcCharSetCreate();
    typeface->fonts[0] = open_font(typeface, NULL);
    typeface->font_count = typeface->fonts[0] != NULL;
    return typeface->searched && typeface->fonts[0];
}

void typeface_close(struct typeface *typeface)
{
    for (size_t i = 0; i < typeface->font_count; i++) {
        TTF_CloseFont(typeface->fonts[i]);
    }
    if (typeface->searched) {
        FcCharSetDestroy(typeface->searched);
    }
    *typeface = (struct typeface){0};
}

static TTF_Font *add_font_for(struct typeface *typeface, uint32_t letter)
{
    FcCharSet *letters = FcCharSetCreate();
    TTF_Font *font =
        letters && FcCharSetAddChar(letters, letter) && FcCharSetAddChar(typeface->searched, letter)
            ? open_font(typeface, letters)
            : NULL;
    if (letters) {
        FcCharSetDestroy(letters);
    }
    if (!font || !TTF_GlyphIsProvided32(font, letter)) {
        TTF_CloseFont(font);
        return typeface->fonts[0];
    }
    typeface->fonts[typeface->font_count++] = font;
    return font;
}

TTF_Font *typeface_font_for(struct typeface *typeface, uint32_t letter)
{
    for (size_t i = 0; i < typeface->font_count; i++) {
        if (letter < 0x80 || TTF_GlyphIsProvided32(typeface->fonts[i], letter)) {
            return typeface->fonts[i];
        }
    }
    return typeface->font_count == MAX_TYPEFACE_FONTS ||
                   FcCharSetHasChar(typeface->searched, letter)
               ? typeface->fonts[0]
               : add_font_for(typeface, letter);
}

/* Consecutive letters that one font draws. */
struct text_run {
    TTF_Font *font;
    struct short_string letters;
    int width;
};

/* Takes the next run from `*text`. Returns false at its end. */
static bool next_run(struct typeface *typeface, const char **text, struct text_run *run)
{
    enum { MAX_LETTER_BYTES = 4 };
    const char *start = *text;
    run->font = NULL;
    run->width = 0;
    while (**text && (size_t)(*text - start) + MAX_LETTER_BYTES < sizeof run->letters.text) {
        const char *next = *text;
        TTF_Font *font = typeface_font_for(typeface, text_next_character(&next));
        if (run->font && font != run->font) {
            break;
        }
        run->font = font;
        *text = next;
    }
    run->letters = format_text("%.*s", (int)(*text - start), start);
    return run->font && TTF_SizeUTF8(run->font, run->letters.text, &run->width, NULL) == 0;
}

int typeface_width(struct typeface *typeface, const char *text)
{
    int width = 0;
    for (struct text_run run; next_run(typeface, &text, &run);) {
        width += run.width;
    }
    return width;
}

size_t typeface_fit(struct typeface *typeface, const char *text, int width)
{
    const char *end = text;
    const char *next = text;
    for (struct text_run run; width > 0 && next_run(typeface, &next, &run); width -= run.width) {
        int letters = 0;
        if (run.width <= width) {
            end = next;
        } else if (TTF_MeasureUTF8(run.font, run.letters.text, width, NULL, &letters) == 0) {
            for (; letters > 0 && *end; letters--) {
                text_next_character(&end);
            }
        }
    }
    return (size_t)(end - text);
}

SDL_Surface *typeface_render(struct typeface *typeface, const char *text, SDL_Color color)
{
    TTF_Font *main_font = typeface->fonts[0];
    SDL_Surface *whole = SDL_CreateRGBSurfaceWithFormat(
        0, typeface_width(typeface, text), TTF_FontHeight(main_font), 32, SDL_PIXELFORMAT_ARGB8888);
    int x = 0;
    for (struct text_run run; whole && next_run(typeface, &text, &run); x += run.width) {
        SDL_Surface *part = TTF_RenderUTF8_Blended(run.font, run.letters.text, color);
        SDL_Rect place = {x, TTF_FontAscent(main_font) - TTF_FontAscent(run.font), 0, 0};
        if (part && (SDL_SetSurfaceBlendMode(part, SDL_BLENDMODE_NONE) != 0 ||
                     SDL_BlitSurface(part, NULL, whole, &place) != 0)) {
            SDL_FreeSurface(whole);
            whole = NULL;
        }
        SDL_FreeSurface(part);
    }
    return whole;
}
