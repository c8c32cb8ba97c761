#include "editor/panels/timeline/cue_handles.h"

#include <math.h>

#include "editor/actions/overlay.h"
#include "editor/model/curve_edits.h"
#include "editor/model/key_edits.h"

enum { TITLE_POINTS = 22, FADE_POINTS = 4, MAX_LINE_POINTS = 512 };

static const uint32_t curve_colors[] = {0x7fd0ff, 0xff9ad5, 0x8be28b, 0xffe27a};

static const struct show *show_of(const struct cue_view *view)
{
    return view->timeline->session->outline.show;
}

static bool has_room(const struct cue_view *view)
{
    const struct ui *ui = view->timeline->ui;
    return view->box.w >= px(ui, PLAIN_BELOW_POINTS) && !view->timeline->has_compact_lanes;
}

/* The curves lie between the title and the colour bar. */
static SDL_Rect curve_box(const struct cue_view *view)
{
    const struct ui *ui = view->timeline->ui;
    int top = view->box.y + px(ui, TITLE_POINTS);
    return (SDL_Rect){view->box.x, top, view->box.w,
                      color_bar_box(ui, view->box).y - px(ui, 6) - top};
}

/* A field with a narrow range shows all of it. Any other has room above its largest key. */
static struct value_range range_of(const struct cue_view *view, const struct curve *curve)
{
    const struct lane_drag *drag = &view->timeline->drag;
    const struct field *field = curve->field;
    if (drag->is_moving && drag->key && drag->key->parent &&
        drag->key->parent->parent == curve->node) {
        return drag->range;
    }
    if (field->kind == FIELD_NUMBER && field->max - field->min <= 3) {
        return (struct value_range){field->min, field->max};
    }
    double largest = field->kind == FIELD_LENGTH ? 2e5 : 1;
    for (size_t i = 0; i < curve->keys.count; i++) {
        largest = fmax(largest, fabs(curve->keys.items[i].value));
    }
    double high = exp2(ceil(log2(1.5 * largest)));
    return (struct value_range){field->min < 0 ? -high : 0, high};
}

static int value_y(const struct cue_view *view, struct value_range range, double value)
{
    SDL_Rect box = curve_box(view);
    return box.y + (int)lround((range.high - value) / (range.high - range.low) * box.h);
}

static int curve_y(const struct cue_view *view, const struct curve *curve, struct value_range range,
                   int x)
{
    int64_t time_us = view_time(&view->timeline->view, x);
    return value_y(
        view, range,
        curve_value(curve, &show_of(view)->time_base.tempo, view->cue->origin_us, time_us));
}

/* Returns false for a key in a part that has been trimmed off. One on an edge moves just inside. */
static bool key_x(const struct cue_view *view, const struct node *key, int *x)
{
    int reach = px(view->timeline->ui, KEY_POINTS + 3);
    int exact = view_x(&view->timeline->view, key_time_us(show_of(view), view->cue, key));
    *x = MAX(view->box.x + reach, MIN(exact, view->box.x + view->box.w - reach));
    return exact >= view->box.x - 1 && exact <= view->box.x + view->box.w + 2;
}

static struct node *first_color_key(const struct cue_view *view)
{
    const struct node *keys = node_find(view->cue->node, "keys");
    return keys && view->box.w >= px(view->timeline->ui, 2 * PLAIN_BELOW_POINTS) ? keys->first_child
                                                                                 : NULL;
}

/* `direction` is 1 for the fade in, and -1 for the fade out. */
static SDL_Point fade_point(const struct cue_view *view, int direction)
{
    const struct cue *cue = view->cue;
    const int reach = px(view->timeline->ui, FADE_POINTS + 1);
    int64_t edge_us = direction > 0 ? cue->start_us : cue_end_us(cue);
    int64_t time_us = tempo_after(&show_of(view)->time_base.tempo, edge_us,
                                  direction > 0 ? cue->fade_in : cue->fade_out, direction);
    int x = view_x(&view->timeline->view, time_us);
    return (SDL_Point){MAX(view->box.x + reach, MIN(x, view->box.x + view->box.w - reach)),
                       view->box.y + px(view->timeline->ui, 2)};
}

static bool has_fade_handles(const struct cue_view *view)
{
    const struct selection *selection = &view->timeline->session->selection;
    return selection->nodes.count == 1 && selection->primary == view->cue->node;
}

static void paint_marker(const struct cue_view *view, const struct node *key,
                         enum sprite_shape shape, SDL_Point at, uint32_t color)
{
    struct ui *ui = view->timeline->ui;
    const int radius = shape == SPRITE_DISC ? KEY_POINTS - 2 : KEY_POINTS - 1;
    const bool is_selected = selection_has(&view->timeline->session->selection, key);
    paint_sprite(ui->painter, shape, at, 2 * px(ui, radius + 2),
                 is_selected ? 0xffffff : COLOR_STAGE, 1);
    paint_sprite(ui->painter, shape, at, 2 * px(ui, radius), is_selected ? COLOR_ACCENT : color, 1);
}

static void paint_curve(const struct cue_view *view, const struct curve *curve, uint32_t color)
{
    struct ui *ui = view->timeline->ui;
    const struct value_range range = range_of(view, curve);
    const int left = MAX(view->box.x + 2, ui->clip.x);
    const int right = MIN(view->box.x + view->box.w - 3, ui->clip.x + ui->clip.w);
    const int count = MIN(MAX_LINE_POINTS, (right - left) / 2 + 2);
    SDL_Point points[MAX_LINE_POINTS];
    for (int i = 0; left < right && i < count; i++) {
        points[i].x = left + (right - left) * i / (count - 1);
        points[i].y = curve_y(view, curve, range, points[i].x);
    }
    paint_lines(ui->painter, points, left < right ? count : 0, color);
    for (const struct curve_key *key = curve->keys.items;
         key < curve->keys.items + curve->keys.count; key++) {
        SDL_Point at = {0, value_y(view, range, key->value)};
        if (key_x(view, key->node, &at.x)) {
            paint_marker(view, key->node, SPRITE_DISC, at, color);
            ui_tooltip(ui, box_inset((SDL_Rect){at.x, at.y, 0, 0}, -px(ui, KEY_POINTS)),
                       format_text("%s: %s", title_of(curve->name).text, key->text).text);
        }
    }
}

/* Each curve's name stands at the right of the title, in its colour, if there is room. */
static void paint_curves(const struct cue_view *view)
{
    struct ui *ui = view->timeline->ui;
    SDL_Rect names = {view->box.x, view->box.y + px(ui, 2), 0, px(ui, 17)};
    names.w = MIN(view->box.w, ui->clip.x + ui->clip.w - view->box.x) - px(ui, 10);
    cut_left(&names, px(ui, 72));
    for (size_t i = 0; i < view->cue->curves.count; i++) {
        const struct curve *curve = &view->cue->curves.items[i];
        if (curve->field) {
            struct short_string name = title_of(curve->name);
            struct label label = {name.text, FONT_SMALL, curve_colors[i % COUNT_OF(curve_colors)]};
            SDL_Rect place = cut_right(&names, label_width(ui->fonts, label) + px(ui, 8));
            paint_curve(view, curve, label.color);
            if (names.w >= 0) {
                paint_label(ui->fonts, label, place, ALIGN_RIGHT);
            }
        }
    }
}

static void paint_fade(const struct cue_view *view, int direction)
{
    struct ui *ui = view->timeline->ui;
    const SDL_Point top = fade_point(view, direction);
    const SDL_Point line[] = {{direction > 0 ? view->box.x + 1 : view->box.x + view->box.w - 2,
                               color_bar_box(ui, view->box).y - 1},
                              top};
    if ((direction > 0 ? view->cue->fade_in : view->cue->fade_out).us > 0) {
        paint_lines(ui->painter, line, 2, COLOR_TEXT_DIM);
    }
    if (has_fade_handles(view)) {
        SDL_Rect handle = box_inset((SDL_Rect){top.x, top.y, 0, 0}, -px(ui, FADE_POINTS));
        paint_framed_box(ui->painter, handle, 0, 1, COLOR_STAGE, 0xffffff);
        ui_tooltip(ui, handle, direction > 0 ? "Drag to fade in" : "Drag to fade out");
    }
}

void cue_handles_paint(const struct cue_view *view)
{
    struct ui *ui = view->timeline->ui;
    if (!has_room(view)) {
        return;
    }
    paint_fade(view, 1);
    paint_fade(view, -1);
    paint_curves(view);
    SDL_Point at = box_centre(color_bar_box(ui, view->box));
    int free_x = ui->clip.x;
    for (const struct node *key = first_color_key(view); key && free_x < ui->clip.x + ui->clip.w;
         key = key->next) {
        if (key_x(view, key, &at.x) && at.x >= free_x) {
            paint_marker(view, key, SPRITE_DIAMOND, at, 0xffffff);
            free_x = at.x + px(ui, KEY_POINTS);
        }
    }
}

static bool is_near_pointer(const struct ui *ui, SDL_Point at)
{
    return abs(at.x - ui->pointer.x) + abs(at.y - ui->pointer.y) <= px(ui, KEY_POINTS + 3);
}

static void find_key_at_pointer(const struct cue_view *view, struct lane_drag *drag)
{
    const struct ui *ui = view->timeline->ui;
    SDL_Point at = box_centre(color_bar_box(ui, view->box));
    for (struct node *key = first_color_key(view); key; key = key->next) {
        drag->key = key_x(view, key, &at.x) && is_near_pointer(ui, at) ? key : drag->key;
    }
    for (size_t i = 0; i < view->cue->curves.count; i++) {
        const struct curve *curve = &view->cue->curves.items[i];
        const struct value_range range = curve->field ? range_of(view, curve) : drag->range;
        for (size_t j = 0; curve->field && j < curve->keys.count; j++) {
            at.y = value_y(view, range, curve->keys.items[j].value);
            if (key_x(view, curve->keys.items[j].node, &at.x) && is_near_pointer(ui, at)) {
                drag->key = editable(curve->keys.items[j].node);
                drag->range = range;
            }
        }
    }
}

bool cue_handle_at_pointer(const struct cue_view *view, struct lane_drag *drag)
{
    const struct ui *ui = view->timeline->ui;
    if (!has_room(view)) {
        return false;
    }
    find_key_at_pointer(view, drag);
    if (drag->key) {
        drag->kind = DRAG_KEY;
    } else if (has_fade_handles(view) && is_near_pointer(ui, fade_point(view, 1))) {
        drag->kind = DRAG_FADE_IN;
    } else if (has_fade_handles(view) && is_near_pointer(ui, fade_point(view, -1))) {
        drag->kind = DRAG_FADE_OUT;
    } else {
        return false;
    }
    return true;
}

static double value_at_pointer(const struct cue_view *view, struct value_range range)
{
    const SDL_Rect box = curve_box(view);
    double down = fmax(0, fmin((double)(view->timeline->ui->pointer.y - box.y) / box.h, 1));
    return range.high - down * (range.high - range.low);
}

static void drag_key(const struct cue_view *view, int64_t time_us)
{
    const struct ui *ui = view->timeline->ui;
    const struct lane_drag *drag = &view->timeline->drag;
    struct edit_context context = session_edit_context(view->timeline->session);
    if (abs(ui->pointer.x - ui->pressed_at.x) > px(ui, KEY_POINTS)) {
        edit_move_key(&context, view->cue, drag->key, time_us);
    }
    for (size_t i = 0;
         abs(ui->pointer.y - ui->pressed_at.y) > px(ui, 2) && i < view->cue->curves.count; i++) {
        const struct curve *curve = &view->cue->curves.items[i];
        if (curve->field && curve->node == drag->key->parent->parent) {
            edit_curve_value(&context, curve, drag->key, value_at_pointer(view, drag->range));
        }
    }
}

void cue_handle_drag(const struct cue_view *view)
{
    struct timeline_state *timeline = view->timeline;
    struct document *document = &timeline->session->document;
    const struct span span = span_of_cue(view->cue);
    int64_t time_us = snapped_time(timeline, view_time(&timeline->view, timeline->ui->pointer.x));
    time_us = MAX(span.start_us, MIN(time_us, span.end_us));
    if (timeline->drag.kind == DRAG_KEY) {
        drag_key(view, time_us);
        return;
    }
    const bool is_in = timeline->drag.kind == DRAG_FADE_IN;
    const char *name = is_in ? "fade_in" : "fade_out";
    const struct span fade = {is_in ? span.start_us : time_us, is_in ? time_us : span.end_us};
    if (fade.end_us > fade.start_us) {
        edit_length(document, show_of(view), timeline->drag.cue, name, fade.start_us, fade.end_us);
    } else {
        edit_field(document, timeline->drag.cue, name, NULL);
    }
}

struct node *cue_add_key_at_pointer(const struct cue_view *view, size_t track)
{
    const SDL_Point pointer = view->timeline->ui->pointer;
    struct edit_context context = session_edit_context(view->timeline->session);
    int64_t time_us = snapped_time(view->timeline, view_time(&view->timeline->view, pointer.x));
    time_us = MAX(view->cue->start_us, MIN(time_us, cue_end_us(view->cue) - 1));
    const struct curve *nearest = NULL;
    int min_distance = INT32_MAX;
    const bool is_on_curves =
        has_room(view) && pointer.y < color_bar_box(view->timeline->ui, view->box).y;
    for (size_t i = 0; is_on_curves && i < view->cue->curves.count; i++) {
        const struct curve *curve = &view->cue->curves.items[i];
        int distance = curve->field
                           ? abs(curve_y(view, curve, range_of(view, curve), pointer.x) - pointer.y)
                           : INT32_MAX;
        nearest = distance < min_distance ? curve : nearest;
        min_distance = MIN(min_distance, distance);
    }
    return nearest ? edit_add_curve_key(&context, view->cue, nearest, time_us)
                   : edit_add_color_key(&context, view->cue, track, time_us);
}
