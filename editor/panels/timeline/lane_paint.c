/*
 * Draws the cues in their lanes. A cue's colour bar shows its output, with time running across and
 * the target's pixels running down.
 */
#include <string.h>

#include "editor/actions/cue_actions.h"
#include "editor/actions/overlay.h"
#include "editor/model/cue_preview_colors.h"
#include "editor/panels/timeline/cue_handles.h"
#include "engine/show/patterns.h"

enum { MAX_STRIPES = 7, MAX_PLACED_SHOWN = 4000, SAMPLE_POINTS = 2 };

/* One row of a track's cues, drawn in `lane`. It has either the dragged cues or the stationary
 * ones. */
struct row {
    SDL_Rect area;
    size_t track;
    const struct lane *lane;
    int number, origin;
    bool is_dragged;
};

typedef void box_filler(struct row_buffer *buffer, SDL_Rect box, uint32_t color);

static void fill_stripe(struct timeline_state *timeline, const struct track *track,
                        const struct cue *cue, SDL_Rect bar, size_t pixel, box_filler *fill)
{
    struct row_buffer *row_buffer = &timeline->row_buffer;
    int pitch = px(timeline->ui, SAMPLE_POINTS);
    int end = MIN(bar.x + bar.w, row_buffer->box.x + row_buffer->box.w);
    for (int first = bar.x + MAX(0, row_buffer->box.x - bar.x) / pitch * pitch; first < end;
         first += SAMPLE_BLOCK_FRAMES * pitch) {
        double times_us[SAMPLE_BLOCK_FRAMES];
        uint32_t colors[SAMPLE_BLOCK_FRAMES];
        int count = MIN(SAMPLE_BLOCK_FRAMES, (end - first + pitch - 1) / pitch);
        for (int i = 0; i < count; i++) {
            double fraction = (first + i * pitch - bar.x + 0.5) / bar.w;
            times_us[i] = floor((double)cue_begin_us(cue) +
                                fraction * (double)(cue_end_us(cue) - cue_begin_us(cue)));
        }
        cue_preview_colors(timeline->session->outline.show, track, cue, pixel, times_us,
                           (size_t)count, true, colors);
        for (int i = 0; i < count; i++) {
            const int x = first + i * pitch;
            fill(row_buffer, (SDL_Rect){x, bar.y, MIN(pitch, end - x), bar.h}, colors[i]);
        }
    }
}

static void fill_color_bar(struct timeline_state *timeline, const struct track *track,
                           const struct cue *cue, SDL_Rect bar, box_filler *fill)
{
    bool is_uniform = !effect_of(cue) || effect_of(cue)->same_for_all_pixels || !track->target ||
                      bar.w < px(timeline->ui, PLAIN_BELOW_POINTS);
    size_t pixels = is_uniform ? 1 : MAX(1, track->target->pixel_count);
    int stripes = (int)MIN(pixels, MAX_STRIPES);
    for (int i = 0; i < stripes; i++) {
        int top = bar.h * i / stripes;
        fill_stripe(timeline, track, cue,
                    (SDL_Rect){bar.x, bar.y + top, bar.w, bar.h * (i + 1) / stripes - top},
                    pixels * (size_t)i / (size_t)stripes, fill);
    }
}

/* A pattern cue shows the cues that it expands to, and the brightest where they overlap. */
static void fill_pattern_bars(struct timeline_state *timeline, const struct track *track,
                              const struct cue *cue, SDL_Rect bar)
{
    double scale = bar.w / (double)MAX(1, cue->length.us);
    row_buffer_fill(&timeline->row_buffer, bar, 0);
    for (size_t i = 0; i < track->cues.count; i++) {
        const struct cue *placed = &track->cues.items[i];
        const struct cue *top = placed->placed_by;
        while (top && top->placed_by) {
            top = top->placed_by;
        }
        int left = (int)((double)(cue_begin_us(placed) - cue->start_us) * scale);
        if (top == cue) {
            fill_color_bar(
                timeline, track, placed,
                (SDL_Rect){bar.x + left, bar.y,
                           (int)((double)(cue_end_us(placed) - cue->start_us) * scale) - left,
                           bar.h},
                row_buffer_lighten);
        }
    }
}

static struct short_string title_of_cue(const struct session *session, const struct cue *cue)
{
    const struct effect *effect = effect_of(cue);
    if (pattern_name_of(cue)) {
        return format_text("Pattern · %s", pattern_name_of(cue));
    }
    struct short_string title = title_of(effect ? effect->schema.name : "?");
    if (node_find(cue->node, "text")) {
        format_append(&title, " · %s", field_text(cue->node, "text"));
    }
    if (effect && effect->blink && session_runs_on_chip(session, cue)) {
        format_append(&title, " · on chip");
    }
    return title;
}

static void fill_cue(struct timeline_state *timeline, const struct track *track,
                     const struct cue *cue, SDL_Rect box, bool is_selected)
{
    struct ui *ui = timeline->ui;
    const uint32_t border = is_selected      ? COLOR_ACCENT
                            : cue->is_faulty ? COLOR_ERROR
                                             : COLOR_BORDER;
    const bool is_plain = box.w < px(ui, PLAIN_BELOW_POINTS);
    if (is_plain) {
        row_buffer_fill(&timeline->row_buffer, box, border);
    } else {
        row_buffer_frame(&timeline->row_buffer, box, px(ui, 4), is_selected ? px(ui, 2) : 1, border,
                         COLOR_CONTROL, COLOR_PANEL);
    }
    if (!is_plain && pattern_name_of(cue) && track->cues.count <= MAX_PLACED_SHOWN) {
        fill_pattern_bars(timeline, track, cue, color_bar_box(ui, box));
    } else {
        fill_color_bar(timeline, track, cue, color_bar_box(ui, box), row_buffer_fill);
    }
}

/* A title that is too long is cut to its first word, or left out. */
static void paint_title(struct timeline_state *timeline, const struct cue *cue, SDL_Rect box)
{
    struct ui *ui = timeline->ui;
    const int left = MAX(box.x, ui->clip.x) + px(ui, 7);
    const SDL_Rect line = {left, box.y + px(ui, 2), box.x + box.w - left - px(ui, 3), px(ui, 17)};
    struct short_string title = title_of_cue(timeline->session, cue);
    const struct label label = {title.text, FONT_SMALL, COLOR_TEXT};
    if (label_width(ui->fonts, label) > line.w) {
        title.text[strcspn(title.text, " ")] = '\0';
    }
    if (label_width(ui->fonts, label) <= line.w) {
        paint_label(ui->fonts, label, line, ALIGN_LEFT);
    }
}

/* Returns the times of the cues that may be in view. A drag widens it, generously if in beats. */
static struct span span_in_view(const struct timeline_state *timeline, const struct row *row)
{
    const struct shift *shift = &timeline->drag.shift;
    const int64_t margin_us = row->is_dragged ? 2 * llabs(shift->to_us - shift->from_us) : 0;
    return (struct span){timeline->view.from_us - margin_us,
                         timeline->view.from_us + view_span_us(&timeline->view) + margin_us};
}

/* Draws the boxes, or the titles and handles over them. Returns whether any box has room for those.
 * Of cues narrower than a pixel, only one is drawn per column. */
static bool paint_cues(struct timeline_state *timeline, const struct row *row, bool are_details)
{
    const struct session *session = timeline->session;
    const struct show *show = session->outline.show;
    const struct lane *lane = &session->outline.lanes[row->track];
    const struct lane_drag *drag = &timeline->drag;
    const bool is_moving = drag->is_moving && drag->kind == DRAG_CUES && !drag->shift.copies;
    int covered_to = row->area.x;
    bool has_details = false;
    const struct span in_view = span_in_view(timeline, row);
    for (const struct lane_cue *entry = lane->cues.items;
         entry < lane->cues.items + lane->cues.count; entry++) {
        const struct cue *cue = entry->cue;
        /* This skips the search of the selection, and the shift, for what is out of view. */
        if (cue->start_us > in_view.end_us || cue_end_us(cue) < in_view.start_us) {
            continue;
        }
        bool is_selected =
            entry->row == row->number && selection_has(&session->selection, cue->node);
        if (entry->row != row->number ||
            (row->is_dragged ? !is_selected : is_moving && is_selected)) {
            continue;
        }
        struct span span =
            row->is_dragged ? span_shifted(show, cue, &timeline->drag.shift) : span_of_cue(cue);
        SDL_Rect box =
            cue_box(timeline, row->origin, row->lane, MIN(row->number, row->lane->rows - 1), span);
        if (box.x >= row->area.x + row->area.w ||
            box.x + box.w <= (box.w > 2 ? row->area.x : covered_to + 1 - is_selected)) {
            continue;
        }
        covered_to = box.x + box.w;

        if (!are_details) {
            fill_cue(timeline, &show->tracks.items[row->track], cue, box, is_selected);
        } else if (box.w >= px(timeline->ui, PLAIN_BELOW_POINTS)) {
            paint_title(timeline, cue, box);
            if (!row->is_dragged) {
                cue_handles_paint(&(struct cue_view){timeline, cue, box});
            }
        }
        has_details |= box.w >= px(timeline->ui, PLAIN_BELOW_POINTS);
    }
    return has_details && !timeline->has_compact_lanes;
}

static void paint_row(struct timeline_state *timeline, const struct row *row)
{
    struct painter *painter = timeline->ui->painter;
    SDL_Rect box = cue_box(timeline, row->origin, row->lane, MIN(row->number, row->lane->rows - 1),
                           (struct span){0, 0});
    box.x = row->area.x;
    box.w = row->area.w;
    if (SDL_HasIntersection(&box, &row->area) &&
        row_buffer_begin(&timeline->row_buffer, painter, box)) {
        const bool has_details = paint_cues(timeline, row, false);
        row_buffer_end(&timeline->row_buffer, painter);
        if (has_details) {
            paint_cues(timeline, row, true);
        }
    }
}

static void paint_rows(struct timeline_state *timeline, struct row row)
{
    for (; row.number < timeline->session->outline.lanes[row.track].rows; row.number++) {
        paint_row(timeline, &row);
    }
}

static void paint_lane(struct timeline_state *timeline, SDL_Rect area, size_t track)
{
    struct ui *ui = timeline->ui;
    const struct outline *outline = &timeline->session->outline;
    const struct lane *lane = &outline->lanes[track];
    const int origin = area.y - timeline->lane_scroll.offset;
    SDL_Rect box = {area.x, origin + lane->top, area.w, lane->height};
    paint_box(
        ui->painter,
        (SDL_Rect){area.x, origin + lane->folder_top, area.w, lane->top - lane->folder_top - 1},
        COLOR_POPUP);
    if (lane->is_hidden) {
        return;
    }
    paint_rows(timeline, (struct row){area, track, lane, 0, origin, false});
    if (outline->show->tracks.items[track].is_silenced) {
        paint_translucent_box(ui->painter, box, COLOR_PANEL, 0.65);
    }
    paint_box(ui->painter, cut_bottom(&box, 1), COLOR_SEPARATOR);
    if (lane->cues.count == 0 && !timeline->has_compact_lanes) {
        cut_left(&box, px(ui, MARGIN_POINTS));
        ui_label(ui, box, FONT_SMALL, COLOR_TEXT_FAINT, "Drag or double-click here to add a cue");
    }
}

/* Draws the selected cues that would land in this track. */
static void paint_dragged_cues(struct timeline_state *timeline, SDL_Rect area, size_t track)
{
    const struct outline *outline = &timeline->session->outline;
    const int steps = timeline->drag.shift.tracks;
    const size_t from = track_shifted(outline, track, -steps);
    if (!outline->lanes[track].is_hidden && track_shifted(outline, from, steps) == track) {
        paint_rows(timeline, (struct row){area, from, &outline->lanes[track], 0,
                                          area.y - timeline->lane_scroll.offset, true});
    }
}

/* Highlights the box being dragged, or the span of the cue that the open menu would add. */
static void paint_drawn_span(struct editor_ui *editor, SDL_Rect area)
{
    struct ui *ui = &editor->ui;
    const struct timeline_state *timeline = &editor->timeline;
    const int origin = area.y - timeline->lane_scroll.offset;
    if (timeline->drag.is_moving && timeline->drag.kind == DRAG_BOX) {
        SDL_Point start = {view_x(&timeline->view, timeline->drag.pressed_us),
                           origin + timeline->drag.pressed_y};
        SDL_Rect dragged = box_between(start, ui->pointer);
        dragged.h = MAX(dragged.h, px(ui, 4));
        paint_translucent_box(ui->painter, dragged, COLOR_ACCENT, 0.25);
    }
    if (editor->overlay.shows_span) {
        const struct lane *lane = &editor->session.outline.lanes[current_track_index(timeline)];
        paint_translucent_box(ui->painter, cue_box(timeline, origin, lane, 0, editor->overlay.span),
                              COLOR_ACCENT, 0.25);
    }
}

/* Darkens the time before and after the repeat of the open pattern. */
static void paint_pattern_bounds(struct timeline_state *timeline, SDL_Rect area)
{
    const struct open_pattern *open = &timeline->session->outline.open;
    const int start = MIN(view_x(&timeline->view, open->start_us) - area.x, area.w);
    const int end = MAX(view_x(&timeline->view, open->end_us) - area.x, 0);
    paint_translucent_box(timeline->ui->painter, (SDL_Rect){area.x, area.y, start, area.h}, 0,
                          0.45);
    paint_translucent_box(timeline->ui->painter,
                          (SDL_Rect){area.x + end, area.y, area.w - end, area.h}, 0, 0.45);
}

void lanes_paint(struct editor_ui *editor, SDL_Rect box)
{
    struct timeline_state *timeline = &editor->timeline;
    const size_t count = box.w > 0 ? editor->session.outline.show->tracks.count : 0;
    const size_t first = lane_at(timeline, timeline->lane_scroll.offset);
    const size_t end = MIN(count, lane_at(timeline, timeline->lane_scroll.offset + box.h) + 1);
    for (size_t track = first; track < end; track++) {
        paint_lane(timeline, box, track);
    }
    for (size_t track = first;
         timeline->drag.is_moving && timeline->drag.kind == DRAG_CUES && track < end; track++) {
        paint_dragged_cues(timeline, box, track);
    }
    if (editor->session.outline.open.placer) {
        paint_pattern_bounds(timeline, box);
    }
    paint_drawn_span(editor, box);
}
