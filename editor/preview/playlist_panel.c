#include "editor/preview/playlist_panel.h"

#include "editor/ui/draw/theme.h"

/* In points. */
enum { MARGIN = 16, ROW_HEIGHT = 23, HEADING_HEIGHT = 34, KEY_WIDTH = 52, MIN_LAYER_ROWS = 4 };

struct panel {
    const struct fonts *fonts;
    SDL_Rect rest;
};

static int pixels(const struct panel *panel, double points)
{
    return painter_pixels(panel->fonts->painter, points);
}

static void paint_text(const struct panel *panel, SDL_Rect box, enum font_style style,
                       uint32_t color, const char *text)
{
    paint_label(panel->fonts, (struct label){text, style, color}, box, ALIGN_LEFT);
}

/* Paints at the right of the row, and takes that part from it. */
static void paint_detail(const struct panel *panel, SDL_Rect *row, const char *text)
{
    struct label label = {text, FONT_SMALL, COLOR_TEXT_DIM};
    paint_label(panel->fonts, label,
                cut_right(row, label_width(panel->fonts, label) + pixels(panel, 8)), ALIGN_RIGHT);
}

static void paint_heading(struct panel *panel, const char *text)
{
    SDL_Rect row = cut_top(&panel->rest, pixels(panel, HEADING_HEIGHT));
    paint_box(panel->fonts->painter, box_centred(cut_top(&row, pixels(panel, 11)), row.w, 1),
              COLOR_SEPARATOR);
    paint_text(panel, row, FONT_CAPTION, COLOR_TEXT_DIM, text);
}

/* Returns a row that is `reserved` pixels from the bottom or more. The last says what is left out.
 */
static bool take_row(struct panel *panel, int reserved, size_t remaining, SDL_Rect *row)
{
    int height = pixels(panel, ROW_HEIGHT);
    bool is_cut_off = remaining > 1 && panel->rest.h - reserved < 2 * height;
    *row = cut_top(&panel->rest, height);
    if (is_cut_off) {
        paint_text(panel, *row, FONT_SMALL, COLOR_TEXT_DIM,
                   format_text("and %zu more", remaining).text);
    }
    return !is_cut_off;
}

static void paint_show(struct panel *panel, const struct sequencer *sequencer, int64_t now_us)
{
    struct playhead playhead = sequencer->playhead;
    playhead_advance(&playhead, now_us);
    struct short_string detail =
        format_text("%s%.1f / %.1f s", sequencer->playhead.playing ? "" : "paused · ",
                    (double)playhead.time_us / 1e6, (double)playhead.duration_us / 1e6);
    SDL_Rect row = cut_top(&panel->rest, pixels(panel, 30));
    if (sequencer->entry) {
        paint_detail(panel, &row, detail.text);
    }
    paint_text(panel, row, FONT_LARGE, sequencer->entry ? COLOR_TEXT : COLOR_TEXT_DIM,
               sequencer->entry ? show_title(sequencer->entry->playable.show) : "No show");
    row = cut_top(&panel->rest, pixels(panel, 18));
    paint_detail(panel, &row, format_text("brightness %.0f %%", 100 * sequencer->brightness).text);
    if (sequencer->volume < 1) {
        paint_detail(panel, &row, format_text("volume %.0f %%", 100 * sequencer->volume).text);
    }
    if (sequencer->interrupted.is_active && sequencer->interrupted.entry) {
        paint_text(panel, row, FONT_SMALL, COLOR_TEXT_DIM,
                   format_text("then back to %s", sequencer->interrupted.entry->name).text);
    }
}

static void paint_key(const struct panel *panel, SDL_Rect row, const struct button *button)
{
    SDL_Keycode key = SDL_GetKeyFromName(button->key);
    bool is_down = SDL_GetKeyboardState(NULL)[SDL_GetScancodeFromKey(key)];
    SDL_Rect cap = box_centred(cut_left(&row, pixels(panel, KEY_WIDTH)), pixels(panel, KEY_WIDTH),
                               pixels(panel, ROW_HEIGHT - 4));
    paint_rounded_box(panel->fonts->painter, cap, pixels(panel, 4),
                      is_down ? COLOR_ACCENT : COLOR_CONTROL);
    struct label name = {key ? SDL_GetKeyName(key) : button->key, FONT_SMALL,
                         !key      ? COLOR_ERROR
                         : is_down ? COLOR_ON_ACCENT
                                   : COLOR_TEXT};
    paint_label(panel->fonts, name, cap, ALIGN_CENTRE);
    cut_left(&row, pixels(panel, 10));
    paint_text(panel, row, FONT_SMALL, key ? COLOR_TEXT : COLOR_ERROR,
               key ? button->action.trigger
                   : "There is no such key; write a letter, or a name such as \"space\"");
}

static void paint_keys(struct panel *panel, const struct playlist *playlist)
{
    size_t remaining = 0;
    for (size_t i = 0; i < playlist->buttons.count; i++) {
        remaining += playlist->buttons.items[i].key != NULL;
    }
    paint_heading(panel, "KEYS");
    if (remaining == 0) {
        paint_text(panel, cut_top(&panel->rest, pixels(panel, ROW_HEIGHT)), FONT_SMALL,
                   COLOR_TEXT_DIM, "None yet; give a button of the playlist a \"key\"");
    }
    int reserved = pixels(panel, HEADING_HEIGHT + MIN_LAYER_ROWS * ROW_HEIGHT);
    SDL_Rect row;
    for (const struct button *button = playlist->buttons.items; remaining > 0; button++) {
        if (button->key && !take_row(panel, reserved, remaining--, &row)) {
            return;
        }
        if (button->key) {
            paint_key(panel, row, button);
        }
    }
}

static void paint_layer(const struct panel *panel, SDL_Rect row, const struct stacked_layer *item,
                        int64_t now_us)
{
    const struct layer *layer = &item->layer;
    struct short_string detail = {0};
    if (item->removed_us != NEVER || layer->start_us > now_us) {
        detail = format_text("%s · ", item->removed_us != NEVER ? "ending" : "waiting");
    }
    if (layer->speed != 1) {
        format_append(&detail, "%g× · ", layer->speed);
    }
    format_append(&detail, "priority %d", item->priority);
    paint_detail(panel, &row, detail.text);
    SDL_Point dot = box_centre(cut_left(&row, pixels(panel, 12)));
    paint_sprite(panel->fonts->painter, SPRITE_DISC, dot, pixels(panel, 8), COLOR_ACCENT,
                 0.15 + 0.85 * layer_opacity(layer, now_us));
    cut_left(&row, pixels(panel, 8));
    paint_text(panel, row, FONT_BODY, COLOR_TEXT, item->key.text);
}

static void paint_layers(struct panel *panel, const struct layer_stack *stack, int64_t now_us)
{
    size_t remaining = layer_stack_count(stack, now_us);
    paint_heading(panel, remaining > 0 ? "LAYERS, FROM THE TOP" : "NO LAYERS");
    SDL_Rect row;
    for (size_t i = stack->layers.count; i-- > 0;) {
        if (stack->layers.items[i].layer.end_us <= now_us) {
            continue;
        }
        if (!take_row(panel, 0, remaining--, &row)) {
            return;
        }
        paint_layer(panel, row, &stack->layers.items[i], now_us);
    }
}

void playlist_panel_paint(const struct fonts *fonts, SDL_Rect box,
                          const struct sequencer *sequencer, int64_t now_us)
{
    paint_box(fonts->painter, cut_left(&box, 1), COLOR_SEPARATOR);
    paint_box(fonts->painter, box, COLOR_PANEL);
    struct panel panel = {fonts, box_inset(box, painter_pixels(fonts->painter, MARGIN))};
    paint_show(&panel, sequencer, now_us);
    paint_keys(&panel, &sequencer->library->playlist);
    paint_layers(&panel, &sequencer->layers, now_us);
}
