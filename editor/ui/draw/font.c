#include "editor/ui/draw/font.h"

#include <string.h>

#include "base/random.h"
#include "base/text.h"

enum { TEXT_CACHE_SIZE = 2048, TEXT_CACHE_WAYS = 4 };

/* A cached text in one style and colour. Tinting it as it is drawn would be slow in software. */
struct cached_text {
    uint64_t hash;
    int width;
    SDL_Texture *texture;
    int fitted_width; /* the last width that it was cut to */
    size_t fitted_bytes;
};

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
    fonts->by_style = calloc(FONT_STYLE_COUNT, sizeof *fonts->by_style);
    if (!fonts->cache || !fonts->by_style) {
        return FAIL_NO_MEMORY(error);
    }
    fonts->config = FcInitLoadConfigAndFonts();
    bool opened = fonts->config != NULL;
    for (size_t i = 0; opened && i < FONT_STYLE_COUNT; i++) {
        fonts->by_style[i] = (struct typeface){.config = fonts->config,
                                               .pattern = styles[i].pattern,
                                               .pixels = painter_pixels(painter, styles[i].points)};
        opened = typeface_open(&fonts->by_style[i]);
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
    for (size_t i = 0; fonts->by_style && i < FONT_STYLE_COUNT; i++) {
        typeface_close(&fonts->by_style[i]);
    }
    free(fonts->by_style);
    if (fonts->config) {
        FcConfigDestroy(fonts->config);
    }
    if (fonts->painter) {
        TTF_Quit();
    }
    *fonts = (struct fonts){0};
}

static struct cached_text *cache_lookup(const struct fonts *fonts, struct label label)
{
    uint64_t hash = random_mix(((uint64_t)label.color << 8) + label.style + 1);
    for (const char *letter = label.text; *letter; letter++) {
        hash = random_mix(hash + (unsigned char)*letter);
    }
    /* A set of entries is kept in order of use, so that a new text replaces the oldest. */
    struct cached_text *entry =
        &fonts->cache[hash % (TEXT_CACHE_SIZE / TEXT_CACHE_WAYS) * TEXT_CACHE_WAYS];
    size_t way = 0;
    while (way < TEXT_CACHE_WAYS - 1 && entry[way].hash != hash) {
        way++;
    }
    const struct cached_text found = entry[way];
    memmove(entry + 1, entry, way * sizeof *entry);
    *entry = found;
    if (entry->hash != hash) {
        clear_entry(entry);
        entry->hash = hash;
        entry->width = typeface_width(&fonts->by_style[label.style], label.text);
    }
    return entry;
}

int label_width(const struct fonts *fonts, struct label label)
{
    return cache_lookup(fonts, label)->width;
}

int font_line_height(const struct fonts *fonts, enum font_style style)
{
    return TTF_FontHeight(fonts->by_style[style].fonts[0]) + painter_pixels(fonts->painter, 3);
}

static size_t bytes_that_fit(const struct fonts *fonts, struct label label, int width)
{
    struct cached_text *entry = cache_lookup(fonts, label);
    if (entry->fitted_width != width) {
        entry->fitted_width = width;
        entry->fitted_bytes = typeface_fit(&fonts->by_style[label.style], label.text, width);
    }
    return entry->fitted_bytes;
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
            typeface_render(&fonts->by_style[label.style], label.text, color_parts(label.color));
        entry->texture = surface ? SDL_CreateTextureFromSurface(painter->renderer, surface) : NULL;
        SDL_FreeSurface(surface);
    }
    SDL_Rect place = {0};
    painter->failed |= SDL_QueryTexture(entry->texture, NULL, NULL, &place.w, &place.h) != 0;
    place.x = box.x + (box.w - place.w) * (int)alignment / 2;
    place.y = box.y + (box.h - place.h) / 2;
    painter->failed |= SDL_RenderCopy(painter->renderer, entry->texture, NULL, &place) != 0;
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
