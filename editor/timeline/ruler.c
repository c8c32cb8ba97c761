/* The ruler with its marks, and the waveform under it. Here the playhead and the loop are set. */
#include <math.h>

#include "editor/draw/waveform_view.h"
#include "editor/panels/actions.h"
#include "editor/timeline/parts.h"

enum { SCALE_POINTS = 26, LABEL_PITCH_POINTS = 64, LINE_PITCH_POINTS = 12 };

/* The lines in view. Line n is at n steps, of beats or of microseconds. */
struct scale {
    bool in_bars;
    double step;
    int64_t lines_a_label, first;
};

static struct scale scale_of(const struct desk *desk)
{
    static const double seconds[][2] = {{0.01, 5}, {0.02, 5}, {0.1, 5}, {0.25, 4}, {0.5, 4},
                                        {1, 5},    {2, 5},    {10, 3},  {15, 4},   {60, 5},
                                        {300, 3},  {900, 4},  {3600, 4}};
    const struct show *show = desk->studio.outline.show;
    const struct time_view *view = &desk->view;
    double line_us = px(&desk->ui, LINE_PITCH_POINTS) * view->us_per_pixel;
    double label_us = px(&desk->ui, LABEL_PITCH_POINTS) * view->us_per_pixel;
    if (!view_is_in_bars(view, show)) {
        size_t i = 0;
        while (i + 1 < COUNT_OF(seconds) && seconds[i][0] * seconds[i][1] * 1e6 < label_us) {
            i++;
        }
        return (struct scale){false, seconds[i][0] * 1e6, (int64_t)seconds[i][1],
                              (int64_t)((double)view->from_us / (seconds[i][0] * 1e6))};
    }
    double beat_us = 60e6 / show->time_base.tempo.bpm;
    double bar = show->tempo.beats_per_bar;
    double labelled = bar * exp2(fmax(0, ceil(log2(label_us / 2 / (bar * beat_us)))));
    double step = beat_us >= 8 * line_us ? 0.25 : beat_us >= line_us ? 1 : fmax(bar, labelled / 2);
    return (struct scale){
        true, step, llround(labelled / step),
        (int64_t)fmax(0, floor(tempo_beat_at(&show->time_base.tempo, view->from_us) / step))};
}

static int line_x(const struct desk *desk, const struct scale *scale, int64_t line)
{
    double place = (double)line * scale->step;
    return view_x(&desk->view,
                  scale->in_bars ? tempo_time_us(&desk->studio.outline.show->time_base.tempo, place)
                                 : llround(place));
}

void ruler_paint_grid(struct desk *desk, SDL_Rect box)
{
    struct scale scale = scale_of(desk);
    int x;
    for (int64_t line = scale.first;
         (x = line_x(desk, &scale, line)) < box.x + box.w && line < scale.first + box.w; line++) {
        paint_box(desk->ui.painter, (SDL_Rect){x, box.y, 1, box.h},
                  line % scale.lines_a_label ? COLOR_GRID : COLOR_CONTROL);
    }
}

static struct short_string label_of(const struct desk *desk, const struct scale *scale,
                                    int64_t line)
{
    double place = (double)line * scale->step;
    if (scale->in_bars) {
        return format_text("%.0f", place / desk->studio.outline.show->tempo.beats_per_bar + 1);
    }
    double seconds = fmod(round(place / 1000), 60000) / 1000;
    return format_text("%.0f:%s%s", floor(place / 60e6), seconds < 10 ? "0" : "",
                       format_decimal(seconds).text);
}

static void paint_scale(struct desk *desk, SDL_Rect box)
{
    struct ui *ui = &desk->ui;
    struct scale scale = scale_of(desk);
    int x;
    for (int64_t line = scale.first - scale.first % scale.lines_a_label;
         (x = line_x(desk, &scale, line)) < box.x + box.w && line < scale.first + box.w;
         line += scale.lines_a_label) {
        paint_box(ui->painter, (SDL_Rect){x, box.y + box.h / 3, 1, box.h - box.h / 3},
                  COLOR_CONTROL);
        ui_label(ui, (SDL_Rect){x + px(ui, 5), box.y, px(ui, LABEL_PITCH_POINTS), box.h},
                 TYPE_SMALL, COLOR_TEXT_DIM, label_of(desk, &scale, line).text);
    }
}

static int64_t dragged_mark_us(const struct desk *desk, const struct mark *mark)
{
    const struct ui *ui = &desk->ui;
    return snapped_time(desk, view_time(&desk->view, view_x(&desk->view, mark->time_us) +
                                                         ui->pointer.x - ui->pressed_at.x));
}

static void run_mark(struct desk *desk, const struct mark *mark, SDL_Rect tag)
{
    struct ui *ui = &desk->ui;
    struct studio *studio = &desk->studio;
    struct touch touch = ui_touch(ui, ui_id_of(mark->node, "tag"), tag);
    if (touch.pressed || touch.asked_menu) {
        selection_only(&studio->selection, mark->node);
    }
    if (touch.asked_menu) {
        actions_open_context_menu(desk);
    }
    if (touch.dropped) {
        edit_position(&studio->document, studio->outline.show, editable(mark->node), "at",
                      dragged_mark_us(desk, mark));
        studio_commit(studio, "Move mark");
    }
    tag.x = touch.dragging ? view_x(&desk->view, dragged_mark_us(desk, mark)) : tag.x;
    bool is_selected = selection_has(&studio->selection, mark->node);
    paint_rounded_box(ui->painter, tag, px(ui, 3),
                      is_selected     ? COLOR_ACCENT
                      : touch.hovered ? COLOR_CHOSEN
                                      : COLOR_RIM);
    paint_label(ui->type,
                (struct label){mark->name ? mark->name : "", TYPE_SMALL,
                               is_selected ? COLOR_ON_ACCENT : COLOR_TEXT},
                tag, ALIGN_CENTRE);
    ui_tip(ui, tag, mark->name);
}

/* A tag gives way to the next one. Where marks crowd, some are left out and none has a line. */
static void run_marks(struct desk *desk, SDL_Rect scale, SDL_Rect wave)
{
    struct ui *ui = &desk->ui;
    const struct show *show = desk->studio.outline.show;
    int free_x = INT_MIN;
    for (size_t i = 0; i < show->marks.count; i++) {
        const struct mark *mark = &show->marks.items[i];
        int x = view_x(&desk->view, mark->time_us);
        int room =
            i + 1 < show->marks.count ? view_x(&desk->view, mark[1].time_us) - x - 1 : scale.w;
        if (x > scale.x + scale.w || x + room < scale.x ||
            ((room < 0 || x < free_x) && !selection_has(&desk->studio.selection, mark->node))) {
            continue;
        }
        int width =
            label_width(ui->type, (struct label){mark->name ? mark->name : "", TYPE_SMALL, 0}) +
            px(ui, 14);
        free_x = x + px(ui, 8);
        paint_box(ui->painter,
                  (SDL_Rect){x, scale.y + px(ui, 8), 1,
                             room < px(ui, 8) ? 0 : scale.h + wave.h - px(ui, 8)},
                  COLOR_CHOSEN);
        run_mark(desk, mark,
                 (SDL_Rect){x, scale.y + px(ui, 4), MAX(px(ui, 6), MIN(width, room)), px(ui, 18)});
    }
}

static void run_scale(struct desk *desk, SDL_Rect box)
{
    struct studio *studio = &desk->studio;
    struct touch touch = ui_touch(&desk->ui, ui_id_of(&desk->view, "scale"), box);
    int64_t time_us = view_time(&desk->view, desk->ui.pointer.x);
    time_us = touch.dragging  ? time_us
              : touch.pressed ? snapped_time(desk, time_us)
                              : studio->playhead.time_us;
    if (time_us != studio->playhead.time_us) {
        playhead_seek(&studio->playhead, time_us);
    }
    if (touch.doubled) {
        struct editing editing = studio_editing(studio);
        edit_add_mark(&editing, time_us, view_is_in_bars(&desk->view, editing.show));
        studio_commit(studio, "Add mark");
    }
}

/* A drag makes a region to loop. A click clears it, and moves the playhead. */
static void run_wave(struct desk *desk, SDL_Rect box)
{
    struct ui *ui = &desk->ui;
    struct studio *studio = &desk->studio;
    struct touch touch = ui_touch(ui, ui_id_of(&desk->view, "wave"), box);
    int64_t time_us = touch.held ? snapped_time(desk, view_time(&desk->view, ui->pointer.x)) : 0;
    desk->ruler_pressed_us = touch.pressed ? time_us : desk->ruler_pressed_us;
    if (touch.dragging) {
        studio->region = (struct span){MIN(time_us, desk->ruler_pressed_us),
                                       MAX(time_us, desk->ruler_pressed_us)};
        studio->loops = true;
    }
    if (touch.clicked && studio->region.end_us > studio->region.start_us) {
        studio->region = (struct span){0, 0};
        studio->loops = false;
    }
    if (touch.clicked || touch.dropped) {
        playhead_seek(&studio->playhead, MIN(time_us, desk->ruler_pressed_us));
    }
    int left = view_x(&desk->view, studio->region.start_us);
    paint_veil(ui->painter,
               (SDL_Rect){left, box.y, view_x(&desk->view, studio->region.end_us) - left, box.h},
               COLOR_ACCENT, studio->loops ? 0.2 : 0.08);
}

void ruler_run(struct desk *desk, SDL_Rect box)
{
    struct ui *ui = &desk->ui;
    SDL_Rect before = ui_clip(ui, box);
    SDL_Rect scale = cut_top(&box, px(ui, SCALE_POINTS));
    ruler_paint_grid(desk, box);
    waveform_paint(ui->painter, desk->studio.sound.waveform,
                   box_within(box, box.w, box.h - px(ui, 6)), desk->view.from_us,
                   view_span_us(&desk->view));
    paint_scale(desk, scale);
    run_marks(desk, scale, box);
    run_scale(desk, scale);
    run_wave(desk, box);
    ui_unclip(ui, before);
}
