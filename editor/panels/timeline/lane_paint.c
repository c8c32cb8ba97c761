/*
 * Draws the cues in their lanes. A cue's colour bar shows its output, with time running across and
 * the target's pixels running down. The bars of a row are assembled in memory, and drawn with one
 * copy.
 */
#include <string.h>

#include "editor/actions/edit_actions.h"
#include "editor/actions/overlay.h"
#include "editor/model/cue_preview_colors.h"
#include "editor/model/key_edits.h"
#include "editor/panels/timeline/parts.h"

enum { MAX_STRIPES = 7, MAX_PLACED_SHOWN = 4000, SAMPLE_POINTS = 2, PLAIN_BELOW_POINTS = 24 };

#define OPAQUE 0xff000000U

/* One row of a lane, drawn at `top`. It has either the dragged cues or the stationary ones. */
struct row {
    SDL_Rect area;
    size_t track;
    int number, top;
    bool is_dragged;
};

static bool prepare_row_buffer(struct ui *ui, struct row_buffer *row_buffer, int width)
{
    int height = color_bar_box(ui, (SDL_Rect){0}).h;
    if (row_buffer->width != width || row_buffer->height != height) {
        row_buffer_free(row_buffer);
        *row_buffer = (struct row_buffer){
            array_new((size_t)width * (size_t)height, sizeof *row_buffer->pixels),
            SDL_CreateTexture(ui->painter->renderer, SDL_PIXELFORMAT_ARGB8888,
                              SDL_TEXTUREACCESS_STREAMING, width, height),
            width, height};
    }
    return row_buffer->pixels && row_buffer->texture &&
           SDL_SetTextureBlendMode(row_buffer->texture, SDL_BLENDMODE_BLEND) == 0;
}

void row_buffer_free(struct row_buffer *row_buffer)
{
    if (row_buffer->texture) {
        SDL_DestroyTexture(row_buffer->texture);
    }
    free(row_buffer->pixels);
    *row_buffer = (struct row_buffer){0};
}

/* `bar` is in the row buffer's coordinates, and may extend outside the buffer. */
static void fill_stripe(struct timeline_state *timeline, const struct track *track,
                        const struct cue *cue, SDL_Rect bar, size_t pixel)
{
    struct row_buffer *row_buffer = &timeline->row_buffer;
    int pitch = px(timeline->ui, SAMPLE_POINTS);
    int end = MIN(bar.x + bar.w, row_buffer->width);
    for (int first = bar.x + MAX(0, -bar.x) / pitch * pitch; first < end;
         first += SAMPLE_BLOCK_FRAMES * pitch) {
        double times_us[SAMPLE_BLOCK_FRAMES];
        uint32_t colors[SAMPLE_BLOCK_FRAMES];
        int count = MIN(SAMPLE_BLOCK_FRAMES, (end - first + pitch - 1) / pitch);
        for (int i = 0; i < count; i++) {
            double fraction = (first + i * pitch - bar.x + 0.5) / bar.w;
            times_us[i] = floor((double)cue->start_us + fraction * (double)cue->length.us);
        }
        cue_preview_colors(timeline->session->outline.show, track, cue, pixel, times_us,
                           (size_t)count, true, colors);
        for (int x = MAX(0, first); x < MIN(end, first + count * pitch); x++) {
            for (int y = bar.y; y < bar.y + bar.h; y++) {
                row_buffer->pixels[y * row_buffer->width + x] =
                    OPAQUE | colors[(x - first) / pitch];
            }
        }
    }
}

static void fill_color_bar(struct timeline_state *timeline, const struct track *track,
                           const struct cue *cue, SDL_Rect bar)
{
    bool is_uniform = !effect_of(cue) || effect_of(cue)->same_for_all_pixels || !track->target ||
                      bar.w < px(timeline->ui, PLAIN_BELOW_POINTS);
    size_t pixels = is_uniform ? 1 : MAX(1, track->target->pixel_count);
    int stripes = (int)MIN(pixels, MAX_STRIPES);
    for (int i = 0; i < stripes; i++) {
        int top = bar.h * i / stripes;
        fill_stripe(timeline, track, cue,
                    (SDL_Rect){bar.x, top, bar.w, bar.h * (i + 1) / stripes - top},
                    pixels * (size_t)i / (size_t)stripes);
    }
}

/*
 * A pattern cue shows the cues that it expands to, unless there are too many to visit in every
 * frame.
 */
static void fill_pattern_bars(struct timeline_state *timeline, const struct track *track,
                              const struct cue *cue, SDL_Rect bar)
{
    double scale = bar.w / (double)MAX(1, cue->length.us);
    for (size_t i = 0; track->cues.count <= MAX_PLACED_SHOWN && i < track->cues.count; i++) {
        const struct cue *placed = &track->cues.items[i];
        const struct cue *top = placed;
        while (top->placed_by) {
            top = top->placed_by;
        }
        int left = (int)((double)(placed->start_us - cue->start_us) * scale);
        if (top == cue && placed != cue && placed->cut_us == 0) {
            fill_color_bar(
                timeline, track, placed,
                (SDL_Rect){bar.x + left, 0,
                           (int)((double)(cue_end_us(placed) - cue->start_us) * scale) - left,
                           bar.h});
        }
    }
}

static struct short_string title_of_cue(const struct session *session, const struct cue *cue)
{
    const struct effect *effect = effect_of(cue);
    if (effect && effect->pattern && effect->pattern(cue, &(const char *){0})) {
        return format_text("Pattern · %s", effect->pattern(cue, &(const char *){0}));
    }
    struct short_string title = title_of(effect ? effect->schema.name : "?");
    if (effect && effect->blink && session_runs_on_chip(session, cue)) {
        format_append(&title, " · on chip");
    }
    return title;
}

static void paint_body(struct timeline_state *timeline, const struct row *row,
                       const struct cue *cue, SDL_Rect box, bool is_selected)
{
    struct ui *ui = timeline->ui;
    uint32_t border = is_selected ? COLOR_ACCENT : cue->is_faulty ? COLOR_ERROR : COLOR_BORDER;
    int margin = px(ui, 8);
    if (box.w < px(ui, PLAIN_BELOW_POINTS)) {
        paint_box(ui->painter, box, border);
        return;
    }
    SDL_Rect near = {row->area.x - margin, box.y, row->area.w + 2 * margin, box.h};
    SDL_IntersectRect(&near, &(SDL_Rect){box.x, box.y, box.w, box.h}, &box);
    paint_framed_box(ui->painter, box, px(ui, 4), is_selected ? px(ui, 2) : 1, border,
                     COLOR_CONTROL);
    int left = MAX(box.x, row->area.x) + px(ui, 7);
    SDL_Rect line = {left, box.y + px(ui, 2), box.x + box.w - left - px(ui, 3), px(ui, 17)};
    struct short_string title = title_of_cue(timeline->session, cue);
    if (label_width(ui->fonts, (struct label){title.text, FONT_SMALL, 0}) > line.w) {
        title.text[strcspn(title.text, " ")] = '\0';
    }
    if (label_width(ui->fonts, (struct label){title.text, FONT_SMALL, 0}) <= line.w) {
        ui_label(ui, line, FONT_SMALL, COLOR_TEXT, title.text);
    }
}

static void paint_keys(struct timeline_state *timeline, const struct cue *cue, SDL_Rect box,
                       int64_t moved_us)
{
    struct ui *ui = timeline->ui;
    const struct node *keys = box.w >= px(ui, 2 * PLAIN_BELOW_POINTS) ? cue_keys(cue->node) : NULL;
    int last_x = INT32_MIN;
    for (const struct node *key = keys ? keys->first_child : NULL; key; key = key->next) {
        SDL_Point at = key_point(timeline, color_bar_box(ui, box),
                                 key_time_us(timeline->session->outline.show, cue, key) + moved_us);
        if (at.x > last_x + px(ui, KEY_POINTS) && at.x >= ui->clip.x &&
            at.x < ui->clip.x + ui->clip.w) {
            paint_sprite(ui->painter, SPRITE_DIAMOND, at, 2 * px(ui, KEY_POINTS + 1), COLOR_STAGE,
                         1);
            paint_sprite(ui->painter, SPRITE_DIAMOND, at, 2 * px(ui, KEY_POINTS - 1), 0xffffff, 1);
            last_x = at.x;
        }
    }
}

/* Of cues narrower than a pixel, only one is drawn per column. */
static void paint_cues(struct timeline_state *timeline, const struct row *row, bool are_keys)
{
    const struct session *session = timeline->session;
    const struct show *show = session->outline.show;
    const struct lane *lane = &session->outline.lanes[row->track];
    bool is_dragging = timeline->drag.is_moving && timeline->drag.kind == DRAG_CUES;
    int covered_to = row->area.x;
    for (const struct lane_cue *entry = lane->cues.items;
         entry < lane->cues.items + lane->cues.count; entry++) {
        const struct cue *cue = entry->cue;
        bool is_selected =
            entry->row == row->number && selection_has(&session->selection, cue->node);
        if (entry->row != row->number || row->is_dragged != (is_dragging && is_selected)) {
            continue;
        }
        struct span span = row->is_dragged ? span_shifted(show, cue, &timeline->drag.shift)
                                           : (struct span){cue->start_us, cue_end_us(cue)};
        SDL_Rect box = cue_box(timeline, row->top, row->number, span);
        if (box.x >= row->area.x + row->area.w ||
            box.x + box.w <= (box.w > 2 ? row->area.x : covered_to + 1 - is_selected)) {
            continue;
        }
        covered_to = box.x + box.w;
        if (are_keys) {
            paint_keys(timeline, cue, box, span.start_us - cue->start_us);
        } else {
            SDL_Rect bar = color_bar_box(timeline->ui, box);
            bar.x -= row->area.x;
            paint_body(timeline, row, cue, box, is_selected);
            fill_color_bar(timeline, &show->tracks.items[row->track], cue, bar);
            if (effect_of(cue) && effect_of(cue)->pattern &&
                box.w >= px(timeline->ui, PLAIN_BELOW_POINTS)) {
                fill_pattern_bars(timeline, &show->tracks.items[row->track], cue, bar);
            }
        }
    }
}

static void paint_row(struct timeline_state *timeline, const struct row *row)
{
    struct painter *painter = timeline->ui->painter;
    struct row_buffer *row_buffer = &timeline->row_buffer;
    SDL_Rect cues = cue_box(timeline, row->top, row->number, (struct span){0, 0});
    if (cues.y + cues.h < row->area.y || cues.y > row->area.y + row->area.h) {
        return;
    }
    memset(row_buffer->pixels, 0,
           (size_t)row_buffer->width * (size_t)row_buffer->height * sizeof *row_buffer->pixels);
    paint_cues(timeline, row, false);
    SDL_Rect place = {row->area.x, color_bar_box(timeline->ui, cues).y, row_buffer->width,
                      row_buffer->height};
    painter->failed |=
        SDL_UpdateTexture(row_buffer->texture, NULL, row_buffer->pixels,
                          row_buffer->width * (int)sizeof *row_buffer->pixels) != 0 ||
        SDL_RenderCopy(painter->renderer, row_buffer->texture, NULL, &place) != 0;
    paint_cues(timeline, row, true);
}

static void paint_lane(struct timeline_state *timeline, SDL_Rect area, size_t track,
                       size_t shown_in, bool is_dragged)
{
    const struct outline *outline = &timeline->session->outline;
    struct row row = {area, track, 0,
                      area.y - timeline->lane_scroll.offset + lane_top(timeline, shown_in),
                      is_dragged};
    SDL_Rect lane = {area.x, row.top, area.w,
                     lane_top(timeline, track + 1) - lane_top(timeline, track)};
    for (; row.number < outline->lanes[track].rows; row.number++) {
        paint_row(timeline, &row);
    }
    if (is_dragged) {
        return;
    }
    paint_translucent_box(timeline->ui->painter,
                          outline->show->tracks.items[track].is_silenced ? lane : (SDL_Rect){0},
                          COLOR_PANEL, 0.65);
    paint_box(timeline->ui->painter, cut_bottom(&lane, 1), COLOR_SEPARATOR);
    if (outline->lanes[track].cues.count == 0) {
        cut_left(&lane, px(timeline->ui, MARGIN_POINTS));
        ui_label(timeline->ui, lane, FONT_SMALL, COLOR_TEXT_FAINT,
                 "Drag or double-click here to add a cue");
    }
}

/* Highlights the box being dragged, or the span of the cue that the open menu would add. */
static void paint_drawn_span(struct editor_ui *editor, SDL_Rect area)
{
    struct ui *ui = &editor->ui;
    if (editor->timeline.drag.is_moving && editor->timeline.drag.kind == DRAG_BOX) {
        SDL_Point start = {view_x(&editor->timeline.view, editor->timeline.drag.pressed_us),
                           area.y - editor->timeline.lane_scroll.offset +
                               editor->timeline.drag.pressed_y};
        SDL_Rect dragged = box_between(start, ui->pointer);
        dragged.h = MAX(dragged.h, px(ui, 4));
        paint_translucent_box(ui->painter, dragged, COLOR_ACCENT, 0.25);
    }
    if (editor->overlay.shows_span) {
        int top = area.y - editor->timeline.lane_scroll.offset +
                  lane_top(&editor->timeline, current_track_index(&editor->timeline));
        paint_translucent_box(ui->painter, cue_box(&editor->timeline, top, 0, editor->overlay.span),
                              COLOR_ACCENT, 0.25);
    }
}

void lanes_paint(struct editor_ui *editor, SDL_Rect box)
{
    size_t count = editor->session.outline.show->tracks.count;
    size_t first = lane_at(&editor->timeline, editor->timeline.lane_scroll.offset);
    size_t end =
        MIN(count, lane_at(&editor->timeline, editor->timeline.lane_scroll.offset + box.h) + 1);
    if (box.w <= 0 || !prepare_row_buffer(&editor->ui, &editor->timeline.row_buffer, box.w)) {
        editor->ui.painter->failed |= box.w > 0;
        return;
    }
    for (size_t track = first; track < end; track++) {
        paint_lane(&editor->timeline, box, track, track, false);
    }
    for (size_t track = first;
         editor->timeline.drag.is_moving && editor->timeline.drag.kind == DRAG_CUES && track < end;
         track++) {
        size_t from = track - (size_t)editor->timeline.drag.shift.tracks;
        if (from < count) {
            paint_lane(&editor->timeline, box, from, track, true);
        }
    }
    paint_drawn_span(editor, box);
}
