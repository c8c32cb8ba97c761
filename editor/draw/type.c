#include "editor/draw/type.h"

#include <fontconfig/fontconfig.h>
#include <string.h>

#include "base/random.h"
#include "base/text.h"

enum { SETTINGS = 2048 };

/* A text in one style. It is drawn in white the first time, and tinted from then on. */
struct setting {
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

bool typesetter_open(struct typesetter *type, struct painter *painter, struct error *error)
{
    static const struct {
        const char *pattern;
        double points;
    } styles[TYPE_STYLE_COUNT] = {
        [TYPE_SMALL] = {"Inter,sans-serif", 12},
        [TYPE_BODY] = {"Inter,sans-serif", 13},
        [TYPE_STRONG] = {"Inter,sans-serif:semibold", 13},
        [TYPE_CLOCK] = {"Inter,sans-serif:semibold", 17},
        [TYPE_CAPTION] = {"Inter,sans-serif:semibold", 11},
        [TYPE_TITLE] = {"Inter,sans-serif:semibold", 30},
    };
    *type = (struct typesetter){0};
    if (TTF_Init() != 0) {
        return FAIL(error, "cannot draw text: %s", TTF_GetError());
    }
    type->painter = painter;
    type->settings = calloc(SETTINGS, sizeof *type->settings);
    if (!type->settings) {
        return FAIL_NO_MEMORY(error);
    }
    FcConfig *config = FcInitLoadConfigAndFonts();
    bool opened = config != NULL;
    for (size_t i = 0; opened && i < TYPE_STYLE_COUNT; i++) {
        type->fonts[i] =
            open_font(config, styles[i].pattern, painter_pixels(painter, styles[i].points));
        opened = type->fonts[i] != NULL;
    }
    if (config) {
        FcConfigDestroy(config);
    }
    return opened || FAIL(error, "cannot find a font; install one, such as fonts-inter");
}

static void forget(struct setting *setting)
{
    if (setting->texture) {
        SDL_DestroyTexture(setting->texture);
    }
    *setting = (struct setting){0};
}

void typesetter_close(struct typesetter *type)
{
    for (size_t i = 0; type->settings && i < SETTINGS; i++) {
        forget(&type->settings[i]);
    }
    free(type->settings);
    if (type->painter) {
        for (size_t i = 0; i < TYPE_STYLE_COUNT; i++) {
            TTF_CloseFont(type->fonts[i]);
        }
        TTF_Quit();
    }
    *type = (struct typesetter){0};
}

static struct setting *setting_of(const struct typesetter *type, struct label label)
{
    uint64_t hash = random_mix(label.style + 1);
    for (const char *letter = label.text; *letter; letter++) {
        hash = random_mix(hash + (unsigned char)*letter);
    }
    struct setting *setting = &type->settings[hash % SETTINGS];
    if (setting->hash != hash) {
        forget(setting);
        setting->hash = hash;
        if (TTF_SizeUTF8(type->fonts[label.style], label.text, &setting->width, NULL) != 0) {
            setting->width = 0;
        }
    }
    return setting;
}

int label_width(const struct typesetter *type, struct label label)
{
    return setting_of(type, label)->width;
}

int type_line_height(const struct typesetter *type, enum type_style style)
{
    return TTF_FontHeight(type->fonts[style]) + painter_pixels(type->painter, 3);
}

static size_t bytes_that_fit(const struct typesetter *type, struct label label, int width)
{
    int characters = 0;
    if (width <= 0 ||
        TTF_MeasureUTF8(type->fonts[label.style], label.text, width, NULL, &characters) != 0) {
        return 0;
    }
    size_t length = 0;
    for (; label.text[length] && characters > 0; characters--) {
        while ((label.text[++length] & 0xc0) == 0x80) {
        }
    }
    return length;
}

size_t label_line_length(const struct typesetter *type, struct label label, int width)
{
    size_t fits = bytes_that_fit(type, label, width);
    if (label.text[strcspn(label.text, "\n")] && strcspn(label.text, "\n") <= fits) {
        return strcspn(label.text, "\n") + 1;
    }
    const char *space = label.text[fits] ? memrchr(label.text, ' ', fits) : NULL;
    return space ? (size_t)(space - label.text) + 1 : fits;
}

void paint_label(const struct typesetter *type, struct label label, SDL_Rect box,
                 enum alignment alignment)
{
    struct short_string shortened;
    if (label_width(type, label) > box.w) {
        size_t fits = bytes_that_fit(
            type, label, box.w - label_width(type, (struct label){"…", label.style, 0}));
        shortened = format_text("%.*s%s", (int)fits, label.text, fits > 0 ? "…" : "");
        label.text = shortened.text;
    }
    struct setting *setting = setting_of(type, label);
    struct painter *painter = type->painter;
    if (setting->width == 0) {
        return;
    }
    if (!setting->texture) {
        SDL_Surface *surface =
            TTF_RenderUTF8_Blended(type->fonts[label.style], label.text, color_parts(0xffffff));
        setting->texture =
            surface ? SDL_CreateTextureFromSurface(painter->renderer, surface) : NULL;
        SDL_FreeSurface(surface);
    }
    SDL_Color parts = color_parts(label.color);
    SDL_Rect place = {0};
    painter->failed |= SDL_QueryTexture(setting->texture, NULL, NULL, &place.w, &place.h) != 0;
    place.x = box.x + (box.w - place.w) * (int)alignment / 2;
    place.y = box.y + (box.h - place.h) / 2;
    painter->failed |= SDL_SetTextureColorMod(setting->texture, parts.r, parts.g, parts.b) != 0 ||
                       SDL_RenderCopy(painter->renderer, setting->texture, NULL, &place) != 0;
}

int paint_figures(const struct typesetter *type, struct label label, SDL_Rect box)
{
    int digit_width = label_width(type, (struct label){"0", label.style, 0});
    for (const char *next = label.text; *next; next++) {
        char text[] = {*next, '\0'};
        struct label figure = {text, label.style, label.color};
        int advance = *next >= '0' && *next <= '9' ? digit_width : label_width(type, figure);
        paint_label(type, figure, (SDL_Rect){box.x - advance, box.y, 3 * advance, box.h},
                    ALIGN_CENTRE);
        box.x += advance;
    }
    return box.x;
}
