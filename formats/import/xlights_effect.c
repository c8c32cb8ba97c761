/*
 * On, Color Wash and Shimmer give a whole model one colour in each frame. They are worked out frame
 * by frame, and written as the plainest cues that give those frames. Others get our nearest effect.
 */
#include "formats/import/xlights_effect.h"

#include <math.h>
#include <string.h>

#include "formats/import/foreign_xml.h"
#include "formats/import/frame_runs.h"

struct painting {
    const struct xlights_effect *effect;
    enum { KIND_ON, KIND_WASH, KIND_SHIMMER, KIND_OTHER } kind;
    struct color colors[PALETTE_SLOTS];
    int64_t color_count;
    double cycles, start, end, duty, brightness;
    bool shimmers, is_circular;
    int64_t fade_in_frames, fade_out_frames;
};

/* What follows "key=", up to the next comma; "" where the key is missing. */
static const char *setting_text(const char *settings, const char *key)
{
    size_t length = strlen(key);
    for (const char *entry = settings; *entry; entry += *entry == ',') {
        if (*entry == *key && strncmp(entry, key, length) == 0 && entry[length] == '=') {
            return entry + length + 1;
        }
        entry = strchrnul(entry, ',');
    }
    return "";
}

static double setting(const struct xlights_effect *effect, const char *key, double otherwise)
{
    double value = number_or(setting_text(effect->settings, key), otherwise);
    return MAX(0, MIN(value, 1e6));
}

static void read_palette(struct painting *painting)
{
    const char *palette = painting->effect->palette;
    char chosen[] = "C_CHECKBOX_Palette1";
    char button[] = "C_BUTTON_Palette1";
    for (int slot = 0; slot < PALETTE_SLOTS;
         slot++, chosen[sizeof chosen - 2]++, button[sizeof button - 2]++) {
        const char *value = setting_text(palette, chosen)[0] == '1'
                                ? strchr(setting_text(palette, button), '#')
                                : NULL;
        struct error error; /* a slot with a gradient gives its first colour */
        painting->color_count +=
            value && color_parse(format_text("%.7s", value).text,
                                 &painting->colors[painting->color_count], &error);
    }
    if (painting->color_count == 0) {
        painting->colors[painting->color_count++] = (struct color){{1, 1, 1}};
    }
    painting->brightness = number_or(setting_text(palette, "C_SLIDER_Brightness"), 100) / 100;
}

static struct painting painting_of(const struct xlights_effect *effect)
{
    struct painting painting = {.effect = effect, .kind = KIND_OTHER};
    read_palette(&painting);
    painting.fade_in_frames =
        (int64_t)(setting(effect, "T_TEXTCTRL_Fadein", 0) * 1e6 + 0.5) / effect->step_us;
    painting.fade_out_frames =
        (int64_t)(setting(effect, "T_TEXTCTRL_Fadeout", 0) * 1e6 + 0.5) / effect->step_us;
    if (strcmp(effect->name, "On") == 0) {
        painting.kind = KIND_ON;
        painting.cycles = setting(effect, "E_TEXTCTRL_On_Cycles", 1);
        painting.start = setting(effect, "E_TEXTCTRL_Eff_On_Start", 100) / 100;
        painting.end = setting(effect, "E_TEXTCTRL_Eff_On_End", 100) / 100;
        painting.shimmers = setting(effect, "E_CHECKBOX_On_Shimmer", 0) > 0;
    } else if (strcmp(effect->name, "Color Wash") == 0) {
        painting.kind = KIND_WASH;
        painting.cycles = setting(effect, "E_TEXTCTRL_ColorWash_Cycles", 1);
        painting.shimmers = setting(effect, "E_CHECKBOX_ColorWash_Shimmer", 0) > 0;
        painting.is_circular = setting(effect, "E_CHECKBOX_ColorWash_CircularPalette", 0) > 0;
    } else if (strcmp(effect->name, "Shimmer") == 0) {
        painting.kind = KIND_SHIMMER;
        painting.cycles = setting(effect, "E_TEXTCTRL_Shimmer_Cycles", 1);
        painting.duty = setting(effect, "E_SLIDER_Shimmer_Duty_Factor", 50) / 100;
    }
    return painting;
}

/* 0 on a cycle's first frame, and 1 on its last. */
static double progress(const struct painting *painting, int64_t frame)
{
    double frames = (double)painting->effect->frame_count / fmax(painting->cycles, 1e-6);
    return frames <= 1 ? 0 : fmin(fmod((double)frame, frames) / (frames - 1), 1);
}

/* As one of xLights' lamps of that tint shows it. */
static struct color scaled(const struct painting *painting, struct color color, double factor)
{
    const char *tint = painting->effect->tint;
    double *levels = color.level;
    double grey = !tint            ? 0
                  : tint[0] == 'w' ? fmin(levels[0], fmin(levels[1], levels[2]))
                                   : levels[tint[0] == 'r'   ? RED
                                            : tint[0] == 'l' ? GREEN
                                                             : BLUE];
    for (int part = 0; part < COLOR_LEVELS; part++) {
        double level = (tint ? grey : levels[part]) * factor * painting->brightness;
        levels[part] = floor(255 * MIN(1, level) + 1e-6) / 255;
    }
    return color;
}

static struct color wash_color(const struct painting *painting, int64_t frame)
{
    double place =
        progress(painting, frame) * (double)(painting->color_count - !painting->is_circular);
    struct color color = painting->colors[(int64_t)place % painting->color_count];
    const struct color *next = &painting->colors[((int64_t)place + 1) % painting->color_count];
    for (int part = 0; part < COLOR_LEVELS; part++) {
        color.level[part] += (next->level[part] - color.level[part]) * fmod(place, 1);
    }
    return color;
}

static bool paint_frame(const void *context, int64_t frame, struct color *color)
{
    const struct painting *painting = context;
    int64_t last = painting->effect->frame_count - 1;
    double factor = last - frame < painting->fade_out_frames
                        ? (double)(last - frame) / (double)painting->fade_out_frames
                        : 1;
    bool is_odd = painting->shimmers && frame % 2 == 1;
    if (frame < painting->fade_in_frames) {
        factor = fmin(factor, (double)frame / (double)painting->fade_in_frames);
    }
    if (painting->kind == KIND_ON) {
        double rise = painting->end - painting->start;
        factor *= painting->start + (rise == 0 ? 0 : rise * progress(painting, frame));
        *color = scaled(painting, painting->colors[is_odd], factor);
        return !is_odd || painting->color_count > 1;
    }
    if (painting->kind == KIND_WASH) {
        *color = scaled(painting, wash_color(painting, frame), factor);
        return !is_odd;
    }
    bool is_fastest = painting->cycles > (double)last / 2;
    int64_t cycle =
        is_fastest ? frame / 2 : (int64_t)((double)frame * painting->cycles / (double)MAX(1, last));
    *color = scaled(painting, painting->colors[cycle % painting->color_count], factor);
    return is_fastest ? frame % 2 == 0 : fmod(progress(painting, frame), 1) < painting->duty;
}

static const char *nearest_type(const char *name)
{
    static const char *const kin[][2] = {
        {"twinkle", " Twinkle Strobe Snowflakes Snowstorm Fireworks Life Lightning "},
        {"comet", " SingleStrand Meteors Morph Garlands Lines "},
        {"wave", " Bars Wave Marquee Spirals Tendril "},
        {"wipe", " Curtain Fill "},
        {"ripple", " Shockwave Ripple Circles Shape "},
        {"pinwheel", " Pinwheel Fan Galaxy Spirograph Kaleidoscope "},
        {"rainbow", " Butterfly Plasma Liquid "},
        {"flicker", " Fire Candle "},
        {"meter", " VU Meter "},
        {"spectrum", " Music Piano "},
    };
    for (size_t i = 0; i < COUNT_OF(kin); i++) {
        if (name[0] && strstr(kin[i][1], format_text(" %s ", name).text)) {
            return kin[i][0];
        }
    }
    return NULL;
}

static void add_nearest(struct draft_show *draft, struct node *cues,
                        const struct painting *painting)
{
    const struct xlights_effect *effect = painting->effect;
    const char *type = nearest_type(effect->name);
    int64_t start_us = effect->first_frame * effect->step_us;
    int64_t end_us = start_us + effect->frame_count * effect->step_us;
    if (strcmp(effect->name, "Off") == 0) {
        draft_add_color(draft, draft_add_cue(draft, cues, "set", start_us, end_us), "color",
                        (struct color){{0}});
        draft_count(draft, FATE_EXACT, effect->name, 1);
        return;
    }
    draft_count(draft, type ? FATE_APPROXIMATED : FATE_LEFT_OUT,
                type ? format_text("%.60s, as %s", effect->name, type).text
                     : format_text("%.60s", effect->name).text,
                1);
    struct node *cue = type ? draft_add_cue(draft, cues, type, start_us, end_us) : NULL;
    if (cue && painting->fade_in_frames > 0) {
        build_decimal(
            &draft->builder, cue, "fade_in",
            (double)(MIN(painting->fade_in_frames, effect->frame_count) * effect->step_us) / 1e6);
    }
    if (cue && painting->fade_out_frames > 0) {
        build_decimal(
            &draft->builder, cue, "fade_out",
            (double)(MIN(painting->fade_out_frames, effect->frame_count) * effect->step_us) / 1e6);
    }
    bool has_own_colors =
        !cue || strcmp(type, "flicker") == 0 || strcmp(effect->name, "Butterfly") == 0;
    struct node *palette = has_own_colors ? NULL : build_list(&draft->builder, cue, "palette");
    for (int64_t i = 0; palette && i < painting->color_count; i++) {
        draft_add_color(draft, palette, NULL, scaled(painting, painting->colors[i], 1));
    }
}

/* Settings that change the light in ways which one colour a frame cannot hold, or that are not
 * read. */
static bool has_extras(const struct xlights_effect *effect)
{
    static const char *const switches[] = {
        "E_CHECKBOX_ColorWash_HFade",        "E_CHECKBOX_ColorWash_VFade",
        "E_CHECKBOX_Shimmer_Use_All_Colors", "E_CHECKBOX_PRE_2017_7",
        "E_TEXTCTRL_On_Transparency",        "T_SLIDER_EffectLayerMix"};
    const char *method = setting_text(effect->settings, "T_CHOICE_LayerMethod");
    bool has = strstr(effect->settings, "Active=TRUE") || strstr(effect->palette, "Active=TRUE") ||
               strstr(effect->settings, "Transition_Type=") ||
               strstr(effect->settings, "B_CUSTOM_SubBuffer") ||
               (method[0] && strncmp(method, "Normal", 6) != 0) ||
               number_or(setting_text(effect->palette, "C_SLIDER_SparkleFrequency"), 0) > 0;
    for (size_t i = 0; i < COUNT_OF(switches); i++) {
        has |= setting(effect, switches[i], 0) > 0;
    }
    return has;
}

void xlights_add_effect(struct draft_show *draft, struct node *cues,
                        const struct xlights_effect *effect)
{
    struct painting painting = painting_of(effect);
    if (painting.kind == KIND_OTHER) {
        add_nearest(draft, cues, &painting);
        return;
    }
    frame_runs_add(draft, cues,
                   &(struct frame_source){paint_frame, &painting, effect->first_frame,
                                          effect->frame_count, effect->step_us});
    bool is_exact = !has_extras(effect);
    draft_count(draft, is_exact ? FATE_EXACT : FATE_APPROXIMATED,
                is_exact ? effect->name : "On, Color Wash or Shimmer, without its curves or mixing",
                1);
}
