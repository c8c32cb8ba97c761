/*
 * On, Color Wash and Shimmer give a whole model one colour in each frame. They are rendered frame
 * by frame, and written as the simplest cues that reproduce those frames. Other effects become the
 * most similar Cuelight effect.
 */
#include "formats/import/xlights_effect.h"

#include <math.h>
#include <string.h>

#include "formats/import/cue_fitting.h"
#include "formats/import/xml_helpers.h"

struct effect_params {
    const struct xlights_effect *effect;
    enum { KIND_ON, KIND_WASH, KIND_SHIMMER, KIND_OTHER } kind;
    struct color colors[PALETTE_SLOTS];
    int64_t color_count;
    double cycles, start, end, duty, brightness;
    bool shimmers, is_circular;
    int64_t fade_in_frames, fade_out_frames;
};

/* Returns the text after "key=", whose value ends at a comma, or "" if the key is missing. */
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

static double setting(const struct xlights_effect *effect, const char *key, double fallback)
{
    double value = number_or(setting_text(effect->settings, key), fallback);
    return MAX(0, MIN(value, 1e6));
}

static void read_palette(struct effect_params *params)
{
    const char *palette = params->effect->palette;
    char chosen[] = "C_CHECKBOX_Palette1";
    char button[] = "C_BUTTON_Palette1";
    for (int slot = 0; slot < PALETTE_SLOTS;
         slot++, chosen[sizeof chosen - 2]++, button[sizeof button - 2]++) {
        const char *value = setting_text(palette, chosen)[0] == '1'
                                ? strchr(setting_text(palette, button), '#')
                                : NULL;
        struct error error; /* a slot with a gradient gives its first colour */
        params->color_count += value && color_parse(format_text("%.7s", value).text,
                                                    &params->colors[params->color_count], &error);
    }
    if (params->color_count == 0) {
        params->colors[params->color_count++] = (struct color){{1, 1, 1}};
    }
    params->brightness = number_or(setting_text(palette, "C_SLIDER_Brightness"), 100) / 100;
}

static struct effect_params read_params(const struct xlights_effect *effect)
{
    struct effect_params params = {.effect = effect, .kind = KIND_OTHER};
    read_palette(&params);
    params.fade_in_frames =
        (int64_t)(setting(effect, "T_TEXTCTRL_Fadein", 0) * 1e6 + 0.5) / effect->step_us;
    params.fade_out_frames =
        (int64_t)(setting(effect, "T_TEXTCTRL_Fadeout", 0) * 1e6 + 0.5) / effect->step_us;
    if (strcmp(effect->name, "On") == 0) {
        params.kind = KIND_ON;
        params.cycles = setting(effect, "E_TEXTCTRL_On_Cycles", 1);
        params.start = setting(effect, "E_TEXTCTRL_Eff_On_Start", 100) / 100;
        params.end = setting(effect, "E_TEXTCTRL_Eff_On_End", 100) / 100;
        params.shimmers = setting(effect, "E_CHECKBOX_On_Shimmer", 0) > 0;
    } else if (strcmp(effect->name, "Color Wash") == 0) {
        params.kind = KIND_WASH;
        params.cycles = setting(effect, "E_TEXTCTRL_ColorWash_Cycles", 1);
        params.shimmers = setting(effect, "E_CHECKBOX_ColorWash_Shimmer", 0) > 0;
        params.is_circular = setting(effect, "E_CHECKBOX_ColorWash_CircularPalette", 0) > 0;
    } else if (strcmp(effect->name, "Shimmer") == 0) {
        params.kind = KIND_SHIMMER;
        params.cycles = setting(effect, "E_TEXTCTRL_Shimmer_Cycles", 1);
        params.duty = setting(effect, "E_SLIDER_Shimmer_Duty_Factor", 50) / 100;
    }
    return params;
}

/* 0 on a cycle's first frame, and 1 on its last. */
static double progress(const struct effect_params *params, int64_t frame)
{
    double frames = (double)params->effect->frame_count / fmax(params->cycles, 1e-6);
    return frames <= 1 ? 0 : fmin(fmod((double)frame, frames) / (frames - 1), 1);
}

/* Scales a colour and rounds it as xLights does. A single-colour lamp uses only its own colour. */
static struct color scaled(const struct effect_params *params, struct color color, double factor)
{
    const char *tint = params->effect->tint;
    double *levels = color.level;
    double grey = !tint            ? 0
                  : tint[0] == 'w' ? fmin(levels[0], fmin(levels[1], levels[2]))
                                   : levels[tint[0] == 'r'   ? RED
                                            : tint[0] == 'l' ? GREEN
                                                             : BLUE];
    for (int part = 0; part < COLOR_LEVELS; part++) {
        double level = (tint ? grey : levels[part]) * factor * params->brightness;
        levels[part] = floor(255 * MIN(1, level) + 1e-6) / 255;
    }
    return color;
}

static struct color wash_color(const struct effect_params *params, int64_t frame)
{
    double place = progress(params, frame) * (double)(params->color_count - !params->is_circular);
    struct color color = params->colors[(int64_t)place % params->color_count];
    const struct color *next = &params->colors[((int64_t)place + 1) % params->color_count];
    for (int part = 0; part < COLOR_LEVELS; part++) {
        color.level[part] += (next->level[part] - color.level[part]) * fmod(place, 1);
    }
    return color;
}

static bool paint_frame(const void *context, int64_t frame, struct color *color)
{
    const struct effect_params *params = context;
    int64_t last = params->effect->frame_count - 1;
    double factor = last - frame < params->fade_out_frames
                        ? (double)(last - frame) / (double)params->fade_out_frames
                        : 1;
    bool is_odd = params->shimmers && frame % 2 == 1;
    if (frame < params->fade_in_frames) {
        factor = fmin(factor, (double)frame / (double)params->fade_in_frames);
    }
    if (params->kind == KIND_ON) {
        double rise = params->end - params->start;
        factor *= params->start + (rise == 0 ? 0 : rise * progress(params, frame));
        *color = scaled(params, params->colors[is_odd], factor);
        return !is_odd || params->color_count > 1;
    }
    if (params->kind == KIND_WASH) {
        *color = scaled(params, wash_color(params, frame), factor);
        return !is_odd;
    }
    bool is_fastest = params->cycles > (double)last / 2;
    int64_t cycle =
        is_fastest ? frame / 2 : (int64_t)((double)frame * params->cycles / (double)MAX(1, last));
    *color = scaled(params, params->colors[cycle % params->color_count], factor);
    return is_fastest ? frame % 2 == 0 : fmod(progress(params, frame), 1) < params->duty;
}

static const char *nearest_type(const char *name)
{
    static const char *const equivalents[][2] = {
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
    for (size_t i = 0; i < COUNT_OF(equivalents); i++) {
        if (name[0] && strstr(equivalents[i][1], format_text(" %s ", name).text)) {
            return equivalents[i][0];
        }
    }
    return NULL;
}

static void add_nearest(struct import_model *model, struct node *cues,
                        const struct effect_params *params)
{
    const struct xlights_effect *effect = params->effect;
    const char *type = nearest_type(effect->name);
    int64_t start_us = effect->first_frame * effect->step_us;
    int64_t end_us = start_us + effect->frame_count * effect->step_us;
    if (strcmp(effect->name, "Off") == 0) {
        import_add_color(model, import_add_cue(model, cues, "set", start_us, end_us), "color",
                         (struct color){{0}});
        import_count(model, OUTCOME_EXACT, effect->name, 1);
        return;
    }
    import_count(model, type ? OUTCOME_APPROXIMATED : OUTCOME_LEFT_OUT,
                 type ? format_text("%.60s, as %s", effect->name, type).text
                      : format_text("%.60s", effect->name).text,
                 1);
    struct node *cue = type ? import_add_cue(model, cues, type, start_us, end_us) : NULL;
    if (cue && params->fade_in_frames > 0) {
        build_decimal(&model->builder, cue, "fade_in",
                      (double)(MIN(params->fade_in_frames, effect->frame_count) * effect->step_us) /
                          1e6);
    }
    if (cue && params->fade_out_frames > 0) {
        build_decimal(
            &model->builder, cue, "fade_out",
            (double)(MIN(params->fade_out_frames, effect->frame_count) * effect->step_us) / 1e6);
    }
    bool has_own_colors =
        !cue || strcmp(type, "flicker") == 0 || strcmp(effect->name, "Butterfly") == 0;
    struct node *palette = has_own_colors ? NULL : build_list(&model->builder, cue, "palette");
    for (int64_t i = 0; palette && i < params->color_count; i++) {
        import_add_color(model, palette, NULL, scaled(params, params->colors[i], 1));
    }
}

/* Returns whether the effect has settings that are not read, or that vary across the model. */
static bool has_unsupported_settings(const struct xlights_effect *effect)
{
    static const char *const switches[] = {
        "E_CHECKBOX_ColorWash_HFade",        "E_CHECKBOX_ColorWash_VFade",
        "E_CHECKBOX_Shimmer_Use_All_Colors", "E_CHECKBOX_PRE_2017_7",
        "E_TEXTCTRL_On_Transparency",        "T_SLIDER_EffectLayerMix"};
    const char *method = setting_text(effect->settings, "T_CHOICE_LayerMethod");
    bool found = strstr(effect->settings, "Active=TRUE") ||
                 strstr(effect->palette, "Active=TRUE") ||
                 strstr(effect->settings, "Transition_Type=") ||
                 strstr(effect->settings, "B_CUSTOM_SubBuffer") ||
                 (method[0] && strncmp(method, "Normal", 6) != 0) ||
                 number_or(setting_text(effect->palette, "C_SLIDER_SparkleFrequency"), 0) > 0;
    for (size_t i = 0; i < COUNT_OF(switches); i++) {
        found |= setting(effect, switches[i], 0) > 0;
    }
    return found;
}

void xlights_add_effect(struct import_model *model, struct node *cues,
                        const struct xlights_effect *effect)
{
    struct effect_params params = read_params(effect);
    if (params.kind == KIND_OTHER) {
        add_nearest(model, cues, &params);
        return;
    }
    cue_fitting_add(model, cues,
                    &(struct frame_source){paint_frame, &params, effect->first_frame,
                                           effect->frame_count, effect->step_us});
    bool is_exact = !has_unsupported_settings(effect);
    import_count(
        model, is_exact ? OUTCOME_EXACT : OUTCOME_APPROXIMATED,
        is_exact ? effect->name : "On, Color Wash or Shimmer, without its curves or mixing", 1);
}
