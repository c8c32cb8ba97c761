#include "editor/ui/draw/font.h"

#include <fontconfig/fontconfig.h>
#include <string.h>

#include "base/random.h"
#include "base/text.h"

enum { TEXT_CACHE_SIZE = 2048 };

/* A cached text in one style. It is rendered once in white, and tinted when it is drawn. */
struct cached_text {
    uint64_t hash;
    int width;
    SDL_Texture *texture;
};

static TTF_Font *open_font(FcConfig *config, const char *wanted, int pixels)
{
    FcPattern *pattern = FcNameParse((const FcChar8 *)wanted);
    if (!pattern) {
        return NULL;
    }
    FcConfigSubstitute(config, pattern, FcMatchPattern);
    FcDefaultSubstitute(pattern);
    FcResult result;
    FcPattern *match = FcFontMatch(config, pattern, &result);
    FcChar8 *file;
    int index;
    TTF_Font *font = NULL;
    if (match && FcPatternGetString(match, FC_FILE, 0, &file) == FcResultMatch &&
        FcPatternGetInteger(match, FC_INDEX, 0, &index) == FcResultMatch) {
        font = TTF_OpenFontIndex((const char *)file, pixels, index);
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

bool fonts_open(struct fonts *fonts, struct painter *painter, struct error *error)
{
    static const struct {
        const char *pattern;
        double points;
    } styles[FONT_STYLE_COUNT] = {
        [FONT_SMALL] = {"Inter,sans-serif", 12},
        [FONT_BODY] = {"Inter,sans-serif", 13},
        [FONT_BOLD] = {"Inter,sans-serif:semibold", 13},
        [FONT_LARGE] = {"Inter,sans-serif:semibold", 17},
        [FONT_CAPTION] = {"Inter,sans-serif:semibold", 11},
        [FONT_TITLE] = {"Inter,sans-serif:semibold", 30},
    };
    *fonts = (struct fonts){0};
    if (TTF_Init() != 0) {
        return FAIL(error, "cannot draw text: %s", TTF_GetError());
    }
    fonts->painter = painter;
    fonts->cache = calloc(TEXT_CACHE_SIZE, sizeof *fonts->cache);
    if (!fonts->cache) {
        return FAIL_NO_MEMORY(error);
    }
    FcConfig *config = FcInitLoadConfigAndFonts();
    bool opened = config != NULL;
    for (size_t i = 0; opened && i < FONT_STYLE_COUNT; i++) {
        fonts->by_style[i] =
            open_font(config, styles[i].pattern, painter_pixels(painter, styles[i].points));
        opened = fonts->by_style[i] != NULL;
    }
    if (config) {
        FcConfigDestroy(config);
    }
    return opened || FAIL(error, "cannot find a font; install one, such as fonts-inter");
}

static void clear_entry(struct cached_text *entry)
{
    if (entry->texture) {
        SDL_DestroyTexture(entry->texture);
    }
    *entry = (struct cached_text){0};
}

void fonts_close(struct fonts *fonts)
{
    for (size_t i = 0; fonts->cache && i < TEXT_CACHE_SIZE; i++) {
        clear_entry(&fonts->cache[i]);
    }
    free(fonts->cache);
    if (fonts->painter) {
        for (size_t i = 0; i < FONT_STYLE_COUNT; i++) {
            TTF_CloseFont(fonts->by_style[i]);
        }
        TTF_Quit();
    }
    *fonts = (struct fonts){0};
}

static struct cached_text *cache_lookup(const struct fonts *fonts, struct label label)
{
    uint64_t hash = random_mix(label.style + 1);
    for (const char *letter = label.text; *letter; letter++) {
        hash = random_mix(hash + (unsigned char)*letter);
    }
    struct cached_text *entry = &fonts->cache[hash % TEXT_CACHE_SIZE];
    if (entry->hash != hash) {
        clear_entry(entry);
        entry->hash = hash;
        if (TTF_SizeUTF8(fonts->by_style[label.style], label.text, &entry->width, NULL) != 0) {
            entry->width = 0;
        }
    }
    return entry;
}

int label_width(const struct fonts *fonts, struct label label)
{
    return cache_lookup(fonts, label)->width;
}

int font_line_height(const struct fonts *fonts, enum font_style style)
{
    return TTF_FontHeight(fonts->by_style[style]) + painter_pixels(fonts->painter, 3);
}

static size_t bytes_that_fit(const struct fonts *fonts, struct label label, int width)
{
    int characters = 0;
    if (width <= 0 ||
        TTF_MeasureUTF8(fonts->by_style[label.style], label.text, width, NULL, &characters) != 0) {
        return 0;
    }
    size_t length = 0;
    for (; label.text[length] && characters > 0; characters--) {
        while ((label.text[++length] & 0xc0) == 0x80) {
        }
    }
    return length;
}

size_t label_line_length(const struct fonts *fonts, struct label label, int width)
{
    size_t fits = bytes_that_fit(fonts, label, width);
    if (label.text[strcspn(label.text, "\n")] && strcspn(label.text, "\n") <= fits) {
        return strcspn(label.text, "\n") + 1;
    }
    const char *space = label.text[fits] ? memrchr(label.text, ' ', fits) : NULL;
    return space ? (size_t)(space - label.text) + 1 : fits;
}

void paint_label(const struct fonts *fonts, struct label label, SDL_Rect box,
                 enum alignment alignment)
{
    struct short_string shortened;
    if (label_width(fonts, label) > box.w) {
        size_t fits = bytes_that_fit(
            fonts, label, box.w - label_width(fonts, (struct label){"…", label.style, 0}));
        shortened = format_text("%.*s%s", (int)fits, label.text, fits > 0 ? "…" : "");
        label.text = shortened.text;
    }
    struct cached_text *entry = cache_lookup(fonts, label);
    struct painter *painter = fonts->painter;
    if (entry->width == 0) {
        return;
    }
    if (!entry->texture) {
        SDL_Surface *surface =
            TTF_RenderUTF8_Blended(fonts->by_style[label.style], label.text, color_parts(0xffffff));
        entry->texture = surface ? SDL_CreateTextureFromSurface(painter->renderer, surface) : NULL;
        SDL_FreeSurface(surface);
    }
    SDL_Color parts = color_parts(label.color);
    SDL_Rect place = {0};
    painter->failed |= SDL_QueryTexture(entry->texture, NULL, NULL, &place.w, &place.h) != 0;
    place.x = box.x + (box.w - place.w) * (int)alignment / 2;
    place.y = box.y + (box.h - place.h) / 2;
    painter->failed |= SDL_SetTextureColorMod(entry->texture, parts.r, parts.g, parts.b) != 0 ||
                       SDL_RenderCopy(painter->renderer, entry->texture, NULL, &place) != 0;
}

int paint_fixed_digits(const struct fonts *fonts, struct label label, SDL_Rect box)
{
    int digit_width = label_width(fonts, (struct label){"0", label.style, 0});
    for (const char *next = label.text; *next; next++) {
        char text[] = {*next, '\0'};
        struct label character = {text, label.style, label.color};
        int advance = *next >= '0' && *next <= '9' ? digit_width : label_width(fonts, character);
        paint_label(fonts, character, (SDL_Rect){box.x - advance, box.y, 3 * advance, box.h},
                    ALIGN_CENTRE);
        box.x += advance;
    }
    return box.x;
}
