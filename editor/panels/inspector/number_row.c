#include "editor/panels/inspector/number_row.h"

#include <math.h>
#include <string.h>

#include "editor/model/curve_edits.h"

enum { TEXT_POINTS = 56, CURVE_BUTTON_POINTS = 24, STEP_POINTS = 4, MAX_SLIDER_RANGE = 3 };

/* The numbers that set currents, clocks and addresses are only ever typed. */
static bool can_be_dragged(struct field_ref ref)
{
    return field_takes_curve(field_ref_field(ref)) && strcmp(ref.name, "at") != 0 &&
           (node_enclosing(ref.object, "cue") || node_enclosing(ref.object, "place") ||
            node_is_a(ref.object, "photo"));
}

/* Returns a length in seconds, or in beats if it is written so. A period that is not set is "for".
 */
static double value_of(const struct session *session, struct field_ref ref, bool *in_beats)
{
    const struct field *field = field_ref_field(ref);
    const char *text = field_text(ref.object, ref.name);
    struct length length = {0};
    struct error error;
    if (field->kind != FIELD_LENGTH) {
        *in_beats = false;
        return field_number(ref.object, ref.name);
    }
    length_parse(!text[0] && field->min > 0 ? field_text(ref.object, "for") : text,
                 &session->outline.show->time_base.tempo, &length, &error);
    *in_beats = length.in_beats;
    return length.in_beats ? length.beats : (double)length.us / 1e6;
}

static double step_of(const struct field *field, double value, bool in_beats)
{
    if (in_beats || field->kind == FIELD_INTEGER) {
        return in_beats ? 0.125 : 1;
    }
    const bool is_coordinate = field->min < -100;
    return is_coordinate || fabs(value) >= 20 ? 1 : fabs(value) >= 2 ? 0.1 : 0.01;
}

/* Each frame replaces the pending edit, so that the whole drag is one undo step. */
static void apply_drag(struct editor_ui *editor, struct field_ref ref, double value,
                       bool is_dropped)
{
    struct session *session = &editor->session;
    const struct field *field = field_ref_field(ref);
    bool in_beats;
    value_of(session, ref, &in_beats);
    const double step = step_of(field, editor->number_drag.start, in_beats);
    const bool is_length = field->kind == FIELD_LENGTH;
    value = fmax(round(value / step) * step,
                 is_length ? step * (field->min > 0 || field->required) : field->min);
    struct short_string text =
        format_text("%s%s", format_decimal(is_length ? value : fmin(value, field->max)).text,
                    in_beats ? "b" : "");
    struct error error;
    if (strcmp(text.text, editor->number_drag.applied.text) != 0 &&
        field_ref_validate(session, ref, text.text, &error)) {
        editor->number_drag.applied = text;
        document_revert_pending(&session->document);
        field_ref_edit(session, ref, text.text);
    }
    if (is_dropped) {
        session_commit(session, "Change");
    }
}

static struct ui_response interact(struct editor_ui *editor, struct field_ref ref, ui_id part,
                                   SDL_Rect box)
{
    struct ui_response response = ui_interact(&editor->ui, field_ref_id(ref) + part, box);
    if (response.pressed) {
        editor->number_drag =
            (struct number_drag){.start = value_of(&editor->session, ref, &(bool){false})};
    }
    return response;
}

static void run_label(struct editor_ui *editor, struct field_ref ref, SDL_Rect label)
{
    struct ui *ui = &editor->ui;
    struct ui_response response = interact(editor, ref, 4, label);
    ui->cursor = response.hovered || response.held ? SDL_SYSTEM_CURSOR_SIZEWE : ui->cursor;
    if (response.dragging) {
        bool in_beats;
        value_of(&editor->session, ref, &in_beats);
        double start = editor->number_drag.start;
        double steps = (double)(ui->pointer.x - ui->pressed_at.x) / px(ui, STEP_POINTS);
        apply_drag(editor, ref, start + steps * step_of(field_ref_field(ref), start, in_beats),
                   response.dropped);
    }
}

static void run_slider(struct editor_ui *editor, struct field_ref ref, SDL_Rect box)
{
    struct ui *ui = &editor->ui;
    const struct field *field = field_ref_field(ref);
    struct ui_response response = interact(editor, ref, 6, box);
    SDL_Rect rail = box_centred(box, box.w - px(ui, 14), px(ui, 4));
    if (response.held) {
        double fraction = (double)(ui->pointer.x - rail.x) / rail.w;
        apply_drag(editor, ref, field->min + fraction * (field->max - field->min),
                   ui->events.released);
    }
    double shown = (field_number(ref.object, ref.name) - field->min) / (field->max - field->min);
    paint_rounded_box(ui->painter, rail, px(ui, 2), COLOR_CONTROL_HOVER);
    if (!field_ref_is_mixed(editor, ref)) {
        rail.w = (int)lround(rail.w * fmax(0, fmin(shown, 1)));
        paint_rounded_box(ui->painter, rail, px(ui, 2), COLOR_TEXT_DIM);
        paint_sprite(ui->painter, SPRITE_DISC, (SDL_Point){rail.x + rail.w, box_centre(rail).y},
                     2 * px(ui, 6), response.hovered || response.held ? COLOR_ACCENT : COLOR_TEXT,
                     1);
    }
}

/* Gives a curve to each selected cue that has the field, or takes it from each. */
static void toggle_curves(struct editor_ui *editor, const char *name, bool adds)
{
    struct edit_context context = session_edit_context(&editor->session);
    for (struct cue_iterator iterator = {0}; next_selected_cue(&context, &iterator);) {
        const struct field *field = node_field(iterator.cue->node, name);
        struct node *curve = find_curve(iterator.cue->node, name);
        if (adds && !curve && field && field_takes_curve(field)) {
            edit_add_curve(&context, iterator.cue, name);
        } else if (!adds && curve) {
            edit_remove_curve(context.document, curve);
        }
    }
    editor->timeline.has_compact_lanes &= !adds;
    editor->timeline.wants_reveal = true;
    session_commit(&editor->session, adds ? "Add curve" : "Remove curve");
}

static void run_curve_button(struct editor_ui *editor, struct field_ref ref, SDL_Rect box,
                             bool is_on)
{
    struct ui *ui = &editor->ui;
    if (ui_button(ui, field_ref_field(ref), box, is_on ? BUTTON_ACCENT : BUTTON_QUIET, "",
                  is_on ? "Remove the curve" : "Change it over time, by a curve on the cue")) {
        toggle_curves(editor, ref.name, !is_on);
    }
    const SDL_Point centre = box_centre(box);
    const uint32_t color = is_on ? COLOR_ON_ACCENT : COLOR_TEXT_DIM;
    const SDL_Point line[] = {{centre.x - px(ui, 6), centre.y + px(ui, 4)},
                              {centre.x - px(ui, 1), centre.y - px(ui, 4)},
                              {centre.x + px(ui, 6), centre.y + px(ui, 1)}};
    paint_lines(ui->painter, line, COUNT_OF(line), color);
    for (size_t i = 0; i < COUNT_OF(line); i++) {
        paint_sprite(ui->painter, SPRITE_DISC, line[i], 2 * px(ui, 2), color, 1);
    }
}

bool number_row_run(struct editor_ui *editor, struct field_ref ref, SDL_Rect label, SDL_Rect *box)
{
    struct ui *ui = &editor->ui;
    const struct field *field = field_ref_field(ref);
    if (!can_be_dragged(ref)) {
        return true;
    }
    const bool is_opacity = strcmp(ref.name, "opacity") == 0;
    if (node_is_a(ref.object, "cue") &&
        (is_opacity || !schema_field(node_schema(ref.object), NULL, ref.name))) {
        const bool has_curve = find_curve(ref.object, ref.name);
        run_curve_button(editor, ref, cut_right(box, px(ui, CURVE_BUTTON_POINTS)), has_curve);
        cut_right(box, px(ui, 4));
        if (has_curve && !is_opacity) {
            ui_label(ui, *box, FONT_SMALL, COLOR_TEXT_DIM, "Set by its curve");
            return false;
        }
    }
    run_label(editor, ref, label);
    if (field->kind == FIELD_NUMBER && field->max - field->min <= MAX_SLIDER_RANGE) {
        run_slider(editor, ref, cut_left(box, box->w - px(ui, TEXT_POINTS)));
    }
    return true;
}
