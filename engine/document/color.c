#include "engine/document/color.h"

#include <stdlib.h>
#include <string.h>

#include "base/text.h"
#include "engine/document/color_names.h"
#include "engine/document/number.h"

static struct color from_rgb(uint32_t rgb)
{
    return (struct color){{(rgb >> 16) / 255.0, (rgb >> 8 & 0xff) / 255.0, (rgb & 0xff) / 255.0}};
}

static bool parse_hex(const char *text, struct color *color, struct error *error)
{
    size_t digits = strspn(text + 1, "0123456789abcdefABCDEF");
    if (text[1 + digits] != '\0' || (digits != 3 && digits != 6)) {
        return FAIL(error, "\"%s\" is not a colour; write six hex digits, as in \"#ff8000\"", text);
    }
    uint32_t rgb = (uint32_t)strtoul(text + 1, NULL, 16);
    if (digits == 3) {
        rgb = ((rgb & 0xf00) << 8 | (rgb & 0xf0) << 4 | (rgb & 0xf)) * 0x11;
    }
    *color = from_rgb(rgb);
    return true;
}

static bool parse_name(const char *text, struct color *color, struct error *error)
{
    for (const struct color_name *known = color_names; known->name; known++) {
        if (strcasecmp(known->name, text) == 0) {
            *color = from_rgb(known->rgb);
            return true;
        }
    }
    struct spelling spelling = {.word = text};
    for (const struct color_name *known = color_names; known->name; known++) {
        spelling_consider(&spelling, known->name);
    }
    return FAIL(error, "no colour named \"%s\"%s", text,
                spelling_hint(&spelling, "write \"#rrggbb\", a CSS name, or 0 to 1").text);
}

bool color_parse(const char *text, struct color *color, struct error *error)
{
    if (text[0] == '#') {
        return parse_hex(text, color, error);
    }
    double grey;
    if (!number_parse(text, &grey)) {
        return parse_name(text, color, error);
    }
    if (grey < 0 || grey > 1) {
        return FAIL(error, "%s is out of range; a grey goes from 0 to 1", text);
    }
    *color = (struct color){{grey, grey, grey}};
    return true;
}

struct color emitter_color(enum emitter emitter)
{
    static const uint32_t colors[] = {
        [RED] = 0xff0000,   [GREEN] = 0x00ff00, [BLUE] = 0x0000ff,
        [AMBER] = 0xffbf00, [WHITE] = 0xffffff, [MONO] = 0xffffff,
    };
    return from_rgb(colors[emitter]);
}

const char *emitter_suffix(enum emitter emitter)
{
    static const char *const suffixes[] = {
        [RED] = ", red",     [GREEN] = ", green", [BLUE] = ", blue",
        [AMBER] = ", amber", [WHITE] = ", white", [MONO] = ""};
    return suffixes[emitter];
}
