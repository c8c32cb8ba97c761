#include "editor/preview/bars.h"

#include <math.h>

#include "base/path.h"
#include "editor/ui/draw/load_view.h"
#include "editor/ui/draw/theme.h"
#include "editor/ui/draw/transport_icons.h"

/* In points. */
enum {
    MARGIN = 16,
    GAP = 6,
    BUTTON_HEIGHT = 26,
    TOP_HEIGHT = 44,
    SCRUBBER_HEIGHT = 76,
    STATUS_HEIGHT = 28
};

struct window_layout window_layout_of(const struct painter *painter, int width, int height)
{
    int margin = painter_pixels(painter, MARGIN);
    int gap = painter_pixels(painter, GAP);
    int button = painter_pixels(painter, BUTTON_HEIGHT);
    int status = painter_pixels(painter, STATUS_HEIGHT);
    int scrubber = painter_pixels(painter, SCRUBBER_HEIGHT);
    struct window_layout layout = {.top = {0, 0, width, painter_pixels(painter, TOP_HEIGHT)}};
    layout.status = (SDL_Rect){0, height - status, width, status};
    layout.bottom = (SDL_Rect){0, layout.status.y - scrubber, width, scrubber};
    layout.stage = (SDL_Rect){0, layout.top.h, width, MAX(1, layout.bottom.y - layout.top.h)};

    SDL_Rect *controls = layout.controls;
    int y = (layout.top.h - button) / 2;
    int x = width / 2 - painter_pixels(painter, 120);
    controls[CONTROL_REWIND] = (SDL_Rect){x, y, painter_pixels(painter, 34), button};
    controls[CONTROL_PLAY] =
        (SDL_Rect){x + controls[CONTROL_REWIND].w + gap, y, painter_pixels(painter, 44), button};
    int toggle = painter_pixels(painter, 70);
    controls[CONTROL_DRIFT] = (SDL_Rect){width - margin - toggle, y, toggle, button};
    controls[CONTROL_LOOP] =
        (SDL_Rect){controls[CONTROL_DRIFT].x - gap - toggle, y, toggle, button};
    controls[CONTROL_SCRUBBER] = layout.bottom;
    return layout;
}

enum control control_at(const struct window_layout *layout, SDL_Point point)
{
    enum control control = 0;
    while (control < CONTROL_NONE && !SDL_PointInRect(&point, &layout->controls[control])) {
        control++;
    }
    return control;
}

/* Returns the part of the scrubber that spans the show. Its margins match the top bar's. */
static SDL_Rect track_of(const struct window_layout *layout)
{
    const SDL_Rect *last = &layout->controls[CONTROL_DRIFT];
    int margin = layout->top.w - last->x - last->w;
    return (SDL_Rect){margin, layout->bottom.y, MAX(1, layout->bottom.w - 2 * margin),
                      layout->bottom.h};
}

int64_t scrubber_time_us(const struct window_layout *layout, const struct playhead *playhead, int x)
{
    SDL_Rect track = track_of(layout);
    return (x - track.x) * playhead->duration_us / track.w;
}

static int x_of(SDL_Rect track, const struct playhead *playhead, int64_t time_us)
{
    return track.x + (int)(time_us * track.w / MAX(1, playhead->duration_us));
}

static void paint_transport(struct painter *painter, const struct window_layout *layout,
                            bool playing)
{
    paint_rewind_icon(painter, box_centre(layout->controls[CONTROL_REWIND]));
    paint_rounded_box(painter, layout->controls[CONTROL_PLAY], painter_pixels(painter, 5),
                      COLOR_ACCENT);
    paint_play_icon(painter, box_centre(layout->controls[CONTROL_PLAY]), playing);
}

static void paint_toggle(const struct fonts *fonts, SDL_Rect box, const char *text, bool on)
{
    struct painter *painter = fonts->painter;
    SDL_Point indicator = {box.x + painter_pixels(painter, 15), box_centre(box).y};
    paint_sprite(painter, SPRITE_DISC, indicator, 2 * painter_pixels(painter, 4),
                 on ? COLOR_ACCENT : COLOR_TEXT_DIM, on ? 1 : 0.5);
    box.x += painter_pixels(painter, 27);
    paint_label(fonts, (struct label){text, FONT_BODY, COLOR_TEXT}, box, ALIGN_LEFT);
}

static struct short_string position_of(const struct show *show, int64_t time_us)
{
    const struct tempo *tempo = &show->time_base.tempo;
    struct short_string text =
        format_text("frame %s", format_count((uint64_t)frame_showing(show->rate, time_us)).text);
    if (tempo->bpm > 0 && time_us >= tempo->first_beat_us) {
        format_append(&text, " · beat %.0f", floor(tempo_beat_at(tempo, time_us)));
    }
    return text;
}

static void paint_top(const struct fonts *fonts, const struct window_layout *layout,
                      const struct preview *preview, enum control hovered)
{
    struct painter *painter = fonts->painter;
    const struct show *show = preview->stage.playable.show;
    const SDL_Rect *controls = layout->controls;
    int margin = painter_pixels(painter, MARGIN);
    paint_box(painter, layout->top, COLOR_PANEL);
    paint_box(painter, (SDL_Rect){0, layout->top.h - 1, layout->top.w, 1}, COLOR_SEPARATOR);
    for (enum control control = 0; control < CONTROL_SCRUBBER; control++) {
        paint_rounded_box(painter, controls[control], painter_pixels(painter, 5),
                          control == hovered ? COLOR_CONTROL_HOVER : COLOR_CONTROL);
    }
    paint_transport(painter, layout, preview->playhead.playing);
    paint_toggle(fonts, controls[CONTROL_LOOP], "Loop", preview->playhead.looping);
    paint_toggle(fonts, controls[CONTROL_DRIFT], "Drift", preview->drift_seed != 0);

    SDL_Rect text = {margin, 0, controls[CONTROL_REWIND].x - 2 * margin, layout->top.h};
    paint_label(fonts, (struct label){show_title(show), FONT_BOLD, COLOR_TEXT}, text, ALIGN_LEFT);
    text.x = controls[CONTROL_PLAY].x + controls[CONTROL_PLAY].w + margin;
    struct short_string clock = format_time(preview->playhead.time_us);
    text.x = paint_fixed_digits(fonts, (struct label){clock.text, FONT_LARGE, COLOR_TEXT}, text) +
             margin;
    text.w = controls[CONTROL_LOOP].x - margin - text.x;
    struct short_string position = position_of(show, preview->playhead.time_us);
    paint_label(fonts, (struct label){position.text, FONT_SMALL, COLOR_TEXT_DIM}, text, ALIGN_LEFT);
}

static void paint_marks(const struct fonts *fonts, SDL_Rect track, const struct preview *preview)
{
    struct painter *painter = fonts->painter;
    const struct show *show = preview->stage.playable.show;
    int pad = painter_pixels(painter, GAP);
    int free_x = 0;
    for (size_t i = 0; i < show->marks.count; i++) {
        struct label label = {show->marks.items[i].name, FONT_SMALL, COLOR_TEXT};
        SDL_Rect tag = {
            x_of(track, &preview->playhead, MIN(show->marks.items[i].time_us, show->duration_us)),
            track.y + pad, 0, painter_pixels(painter, 17)};
        if (tag.x >= free_x) {
            tag.w = label_width(fonts, label) + 2 * pad;
            tag.x = MIN(tag.x, track.x + track.w - tag.w);
            paint_rounded_box(painter, tag, painter_pixels(painter, 3), COLOR_CONTROL);
            paint_label(fonts, label, tag, ALIGN_CENTRE);
            free_x = tag.x + tag.w + pad;
        }
    }
}

static void paint_scrubber(const struct fonts *fonts, const struct window_layout *layout,
                           const struct preview *preview, const struct waveform *waveform)
{
    struct painter *painter = fonts->painter;
    SDL_Rect track = track_of(layout);
    int x = x_of(track, &preview->playhead, preview->playhead.time_us);
    int stroke = 2 * painter_pixels(painter, 1);
    paint_box(painter, layout->bottom, COLOR_PANEL);
    paint_box(painter, (SDL_Rect){0, track.y, layout->bottom.w, 1}, COLOR_SEPARATOR);
    SDL_Rect lane = {track.x, track.y + painter_pixels(painter, 25), track.w,
                     painter_pixels(painter, 26)};
    waveform_paint(painter, waveform, lane, 0, preview->playhead.duration_us);
    lane.y += waveform ? lane.h : 0;
    lane.h = track.y + track.h - painter_pixels(painter, GAP) - lane.y;
    const struct compile_result *compiled = &preview->stage.compiled;
    if (compiled->loads) {
        loads_paint(painter, compiled->loads, compiled->playable.show, lane, 0,
                    preview->playhead.duration_us);
    }
    paint_marks(fonts, track, preview);
    paint_box(painter, (SDL_Rect){x - stroke / 2, track.y, stroke, track.h}, COLOR_ACCENT);
    paint_sprite(painter, SPRITE_DISC, (SDL_Point){x, track.y}, 5 * stroke, COLOR_ACCENT, 1);
}

static const char *hint_for(enum control control)
{
    static const char *const hints[] = {
        [CONTROL_REWIND] = "Go to start (Home)",
        [CONTROL_PLAY] = "Play or pause (Space)",
        [CONTROL_LOOP] = "Restart when the show ends (L)",
        [CONTROL_DRIFT] =
            "Give each chip's oscillator its own error and phase, as real chips have (D)",
        [CONTROL_SCRUBBER] = "Drag to scrub. The bars show the load on the busiest bus",
        [CONTROL_NONE] =
            "Space plays · ← → step · L loops · D drifts · point at an LED for its registers",
    };
    return hints[control];
}

static void paint_status(const struct fonts *fonts, const struct window_layout *layout,
                         const struct preview *preview, enum control hovered)
{
    struct short_string summary = format_text("%s · %s", path_name(preview->path),
                                              format_time(preview->playhead.duration_us).text);
    if (preview->stage.is_compiling) {
        format_append(&summary, " · compiling %d %%", preview->stage.percent_done);
    } else if (preview->stage.compiled.loads && preview->stage.playable.has_cues) {
        format_append(
            &summary, " · %s bus bytes",
            format_count(report_total(&preview->stage.compiled.playable.report).bytes).text);
    }
    int margin = painter_pixels(fonts->painter, MARGIN);
    SDL_Rect box = {margin, layout->status.y, layout->status.w - 2 * margin, layout->status.h};
    struct label label = {summary.text, FONT_SMALL, COLOR_TEXT_DIM};
    paint_box(fonts->painter, layout->status, COLOR_STAGE);
    paint_label(fonts, label, box, ALIGN_RIGHT);
    box.w -= label_width(fonts, label) + margin;
    paint_label(fonts, (struct label){hint_for(hovered), FONT_SMALL, COLOR_TEXT_DIM}, box,
                ALIGN_LEFT);
}

void bars_paint(const struct fonts *fonts, const struct window_layout *layout,
                const struct preview *preview, const struct waveform *waveform,
                enum control hovered)
{
    paint_top(fonts, layout, preview, hovered);
    paint_scrubber(fonts, layout, preview, waveform);
    paint_status(fonts, layout, preview, hovered);
}
